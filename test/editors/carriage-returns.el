;;; carriage-returns.el --- Type, fix and rename without our package  -*- lexical-binding: t -*-

(defvar server (list "node" (getenv "SERVER") "--stdio"))
(defvar eglot-p (equal (getenv "CLIENT") "eglot"))

(defun retry (action)
  "Call ACTION until the server is ready for it."
  (with-timeout (120 (error "Timed out"))
    (while (not (ignore-errors (funcall action) t))
      (accept-process-output nil 0.2))))

(setq make-backup-files nil)
(find-file "foo.el")
(if eglot-p
    (progn
      (require 'eglot)
      (setq eglot-sync-connect 120 eglot-confirm-server-edits nil eglot-confirm-server-initiated-edits nil)
      (eglot '(emacs-lisp-mode) (eglot--current-project) 'eglot-lsp-server server
             (if (fboundp 'eglot--languages) '("emacs-lisp") "emacs-lisp"))
      (eglot--maybe-activate-editing-mode))
  (dolist (folder (directory-files (getenv "PACKAGES") t "\\`[^.]")) (push folder load-path))
  (require 'lsp-mode)
  (setq lsp-auto-guess-root t lsp-client-packages nil lsp-enable-snippet nil lsp-auto-configure nil
        lsp-enable-file-watchers nil lsp-response-timeout 120 lsp-restart 'ignore)
  (push '(emacs-lisp-mode . "emacs-lisp") lsp-language-id-configuration)
  (lsp-register-client
   (make-lsp-client :server-id 'plain :major-modes '(emacs-lisp-mode) :new-connection (lsp-stdio-connection server)))
  (lsp)
  (retry (lambda () (cl-assert (bound-and-true-p lsp-managed-mode)))))

(search-forward "\"Width")
(backward-char 5)
(insert "The \r")
(if eglot-p
    (eglot-code-actions (point) (point) "source.fixAll" t)
  (lsp-execute-code-action-by-kind "source.fixAll"))
(goto-char (point-min))
(search-forward "foo-wid")
(retry (lambda () (if eglot-p (eglot-rename "foo-size") (lsp-rename "foo-size"))))
(save-some-buffers t)
