;;; client.el --- What the Emacs package costs  -*- lexical-binding: t -*-

;; usage: emacs -Q --batch -l client.el FILE...      with the package installed in ~/.emacs.d
;; Prints JSON: the milliseconds of processor time for Emacs's start, for turning the mode on and for taking on the
;; first file.  With several files it adds the server's status from /proc, once that has indexed and checked them.

(defun client-now ()
  (* 1000 (float-time (current-cpu-time))))

(defmacro client-milliseconds (&rest body)
  `(let ((start (client-now))) ,@body (- (client-now) start)))

(let* ((start (client-now))
       (files (prog1 command-line-args-left (setq command-line-args-left nil)))
       (buffers (mapcar #'find-file-noselect files))
       (mode (progn (package-activate-all) (client-milliseconds (defcustom-ls-mode 1))))
       (first (with-current-buffer (car buffers) (client-milliseconds (defcustom-ls--start))))
       (quiet-since (float-time)))
  (when (cdr files)
    (while (< (- (float-time) quiet-since) 5)
      (accept-process-output nil 0.1)
      (when defcustom-ls--status (setq quiet-since (float-time)))
      (when (stringp defcustom-ls--status) (error "%s" defcustom-ls--status)))
    ;; This waits until each file has been checked.
    (dolist (buffer buffers)
      (with-current-buffer buffer (defcustom-ls--request "textDocument/diagnostic" (defcustom-ls--identifier)))))
  (princ (json-serialize
          (list :start start :mode mode :first first
                :status (when (cdr files)
                          (with-temp-buffer
                            (insert-file-contents (format "/proc/%d/status" (process-id defcustom-ls--process)))
                            (buffer-string)))))))
