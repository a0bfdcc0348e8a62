;;; defcustom-ls-sync.el --- Keep the server's copy of a buffer  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; A hidden buffer holds what the server has, and the lines that differ from
;; it are sent.  So nothing rests on change hooks, which Lisp may bind away.

;;; Code:

(require 'defcustom-ls-buffer)
(require 'defcustom-ls-protocol)

(cl-defstruct (defcustom-ls--copy (:constructor defcustom-ls--make-copy) (:copier nil))
  "The server's copy of a buffer."
  (language "emacs-lisp")
  (before "" :documentation "What the document has before the buffer's text.")
  (after "" :documentation "What it has after it.")
  (encode #'identity :documentation "Turns lines of the buffer into those of the document.")
  (sent nil :documentation "The hidden buffer, while the server has the document.")
  (tick nil :documentation "The buffer's tick when it was sent.")
  (version nil))

(defvar defcustom-ls--last-version 0
  "Versions are never reused, so that none fits a file that is opened again.")

(defvar defcustom-ls--flush-timer nil)

(defun defcustom-ls--own-copy ()
  "Return the copy of this buffer, if we keep one and the buffer is no clone."
  (and defcustom-ls--document
       (eq (defcustom-ls--document-buffer defcustom-ls--document) (current-buffer))
       (defcustom-ls--document-copy defcustom-ls--document)))

(defun defcustom-ls--difference (new)
  "Return the lines in which this buffer differs from the buffer NEW.
The value is (START END NEW-END).  From END and NEW-END on, the two agree."
  (let* ((case-fold-search nil)
         (growth (- (buffer-size new) (buffer-size)))
         (first (abs (compare-buffer-substrings nil nil nil new nil nil)))
         (start (progn (goto-char (max 1 first)) (line-beginning-position)))
         (end (max (point) (- (point) growth)))
         (step 1))
    (while (not (zerop (compare-buffer-substrings nil end nil new (+ end growth) nil)))
      (setq end (min (point-max) (+ end step))
            step (* 2 step)))
    (goto-char end)
    (forward-line 1)
    (list start (point) (+ (point) growth))))

(defun defcustom-ls--sendable (text)
  "Return TEXT with a stand-in for each character that JSON cannot hold."
  (replace-regexp-in-string defcustom-ls--unsendable "\ufffd" text t t))

(defun defcustom-ls--take-change (copy)
  "Bring the hidden buffer of COPY up to date, and return that as an LSP change."
  (let ((buffer (current-buffer))
        (first-line (defcustom-ls--document-first-line defcustom-ls--document)))
    (save-restriction
      (widen)
      (with-current-buffer (defcustom-ls--copy-sent copy)
        (pcase-let* ((`(,start ,end ,new-end) (defcustom-ls--difference buffer))
                     (start-line (+ first-line (1- (line-number-at-pos start))))
                     (end-line (+ start-line (count-lines start end))))
          (delete-region start end)
          (insert-buffer-substring-no-properties buffer start new-end)
          `(:range (:start (:line ,start-line :character 0) :end (:line ,end-line :character 0))
                   :text ,(defcustom-ls--sendable
                           (funcall (defcustom-ls--copy-encode copy) (buffer-substring start new-end)))))))))

(defun defcustom-ls--send-copy (copy)
  "Open this buffer's COPY in the server, or send the change to it."
  (let* ((opening (unless (defcustom-ls--copy-sent copy)
                    (setf (defcustom-ls--copy-sent copy) (generate-new-buffer " *defcustom-ls sent*" t))))
         (change (defcustom-ls--take-change copy))
         (name (list :uri (defcustom-ls--document-uri defcustom-ls--document)
                     :version (setf (defcustom-ls--copy-version copy) (cl-incf defcustom-ls--last-version)))))
    (setf (defcustom-ls--copy-tick copy) (buffer-chars-modified-tick))
    (if (not opening)
        (defcustom-ls--call #'defcustom-ls--client-notify "textDocument/didChange"
                            `(:textDocument ,name :contentChanges [,change]))
      (defcustom-ls--call
       #'defcustom-ls--client-notify "textDocument/didOpen"
       `(:textDocument (,@name :languageId ,(defcustom-ls--copy-language copy)
                               :text ,(concat (defcustom-ls--sendable (defcustom-ls--copy-before copy))
                                              (plist-get change :text)
                                              (defcustom-ls--sendable (defcustom-ls--copy-after copy)))))))))

(defun defcustom-ls--flush-buffer ()
  "Send what is new in this buffer, if the server is ready for it."
  (when-let* ((copy (defcustom-ls--own-copy))
              ((not (eql (defcustom-ls--copy-tick copy) (buffer-chars-modified-tick))))
              ((defcustom-ls--call #'defcustom-ls--client-ready-p)))
    (let (done)
      (unwind-protect
          (progn (defcustom-ls--send-copy copy) (setq done t))
        ;; After a quit, or a key under `while-no-input', nobody knows what the server has.
        (unless done (defcustom-ls--forget-sent))))))

(defun defcustom-ls--flush-buffers ()
  "Send what is new in all buffers."
  (defcustom-ls--in-buffers #'defcustom-ls--flush-buffer))

(defun defcustom-ls--flush-soon (&rest _)
  "Send what is new in a moment.
The server tells typing from pasting by how much comes at once."
  (unless defcustom-ls--flush-timer
    (setq defcustom-ls--flush-timer
          (run-at-time 0.1 nil (lambda ()
                                 (setq defcustom-ls--flush-timer nil)
                                 (run-hooks 'defcustom-ls--flush-hook))))))

(defun defcustom-ls--current-p (version)
  "Return non-nil unless this buffer is known to have changed since VERSION."
  (let ((copy (defcustom-ls--own-copy)))
    (or (not copy)
        (and (eql version (defcustom-ls--copy-version copy))
             (eql (defcustom-ls--copy-tick copy) (buffer-chars-modified-tick))))))

(defun defcustom-ls--receive (params)
  "Show the diagnostics in PARAMS, unless newer ones are to come."
  (let ((uri (defcustom-ls--get params :uri)))
    (if (seq-every-p (lambda (buffer) (with-current-buffer buffer (defcustom-ls--current-p (defcustom-ls--get params :version))))
                     (defcustom-ls--buffers uri))
        (defcustom-ls--in-buffers (lambda () (defcustom-ls--take-findings (defcustom-ls--get params :diagnostics))) uri)
      (defcustom-ls--flush-soon))))

(defun defcustom-ls--forget-sent ()
  "Note that the server does not have this buffer's text.  Return t if it had."
  (when-let* ((copy (defcustom-ls--own-copy))
              (sent (defcustom-ls--copy-sent copy)))
    (setf (defcustom-ls--copy-sent copy) nil
          (defcustom-ls--copy-tick copy) nil)
    (kill-buffer sent)))

(defconst defcustom-ls--sync-hooks
  '((after-change-functions . defcustom-ls--flush-soon)
    (post-command-hook . defcustom-ls--flush-soon)
    (change-major-mode-hook . defcustom-ls--leave)
    (kill-buffer-hook . defcustom-ls--leave)
    (defcustom-ls--leave-hook . defcustom-ls--close)))

(defun defcustom-ls--open (document)
  "Have the server know this buffer as DOCUMENT, whose copy we keep."
  (defcustom-ls--set-hooks defcustom-ls--sync-hooks t)
  (defcustom-ls--join document)
  (defcustom-ls--flush-soon))

(defun defcustom-ls--close ()
  "Have the server forget this buffer."
  (defcustom-ls--set-hooks defcustom-ls--sync-hooks nil)
  (when (defcustom-ls--forget-sent)
    ;; The server may have gone first.
    (ignore-errors (defcustom-ls--call #'defcustom-ls--client-notify "textDocument/didClose" (defcustom-ls--identifier))))
  (defcustom-ls--flush-soon))

(defun defcustom-ls--stop-flushing ()
  "Cancel the next flush."
  (when defcustom-ls--flush-timer (cancel-timer defcustom-ls--flush-timer))
  (setq defcustom-ls--flush-timer nil))

(add-hook 'defcustom-ls--flush-hook #'defcustom-ls--flush-buffers 50)
(add-hook 'defcustom-ls--stop-hook #'defcustom-ls--stop-flushing 90)

(provide 'defcustom-ls-sync)
;;; defcustom-ls-sync.el ends here
