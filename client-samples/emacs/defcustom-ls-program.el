;;; defcustom-ls-program.el --- Run the server's command line  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; What the commands that work with the mode off have in common.

;;; Code:

(require 'defcustom-ls-server)
(require 'subr-x)

(defun defcustom-ls--command-line (&rest args)
  "Return the command line of the server's program with ARGS."
  (append (remove "--stdio" (defcustom-ls--command)) args))

(defun defcustom-ls--environment ()
  "Return an environment in which the program takes this Emacs's libraries."
  `(,(concat "DEFCUSTOM_LS_EMACS=" (or (getenv "DEFCUSTOM_LS_EMACS") (defcustom-ls--lisp-directory)))
    ,(concat "EMACSLOADPATH=" (string-join (defcustom-ls--load-path) path-separator))
    "FORCE_COLOR" "NO_COLOR=1"
    ,@process-environment))

(defun defcustom-ls--init-file ()
  "Return the source of the init file that this Emacs has loaded, if there is one."
  (when-let* ((user-init-file)
              (source (expand-file-name (replace-regexp-in-string "\\.elc\\'" ".el" user-init-file)))
              ((file-exists-p source)))
    source))

(defun defcustom-ls--configuration ()
  "Return the user's configuration: its folder, and any init file outside that."
  (let ((folder (expand-file-name user-emacs-directory))
        (init (defcustom-ls--init-file)))
    (seq-filter #'file-exists-p (cons folder (and init (not (file-in-directory-p init folder)) (list init))))))

(defun defcustom-ls--offer-to-save (targets)
  "Offer to save the buffers of the files and folders in TARGETS."
  (save-some-buffers nil (lambda ()
                           (and buffer-file-name
                                (seq-some (apply-partially #'file-in-directory-p buffer-file-name)
                                          (mapcar #'file-name-directory targets))))))

(defun defcustom-ls--run (args callback)
  "Start the program with ARGS, in place of any that this buffer is waiting for.
At its end, CALLBACK gets its output and its complaints in this buffer."
  (when-let* ((former (get-buffer-process (current-buffer))))
    (process-put former 'defcustom-ls--replaced t)
    (delete-process former))
  (let* ((buffer (current-buffer))
         (command (apply #'defcustom-ls--command-line args))
         (process-environment (defcustom-ls--environment))
         (output nil)
         (complaints nil)
         (stderr (make-pipe-process :name "defcustom-ls show stderr" :buffer buffer :noquery t :coding 'utf-8
                                    :sentinel #'ignore :filter (lambda (_ text) (push text complaints)))))
    (set-process-buffer stderr nil)
    (make-process :name "defcustom-ls show" :buffer buffer :command command :connection-type 'pipe :coding 'utf-8
                  :noquery t :stderr stderr :filter (lambda (_ text) (push text output))
                  :sentinel (lambda (process _)
                              (unless (process-live-p process)
                                (defcustom-ls--drain stderr)
                                (when (and (buffer-live-p buffer) (not (process-get process 'defcustom-ls--replaced)))
                                  (with-current-buffer buffer
                                    (funcall callback (string-join (nreverse output))
                                             (string-trim (string-join (nreverse complaints)))))))))))

(provide 'defcustom-ls-program)
;;; defcustom-ls-program.el ends here
