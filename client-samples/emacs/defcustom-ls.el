;;; defcustom-ls.el --- Check and complete options, hooks, keys and faces  -*- lexical-binding: t -*-

;; Version: 0.1.0
;; Package-Requires: ((emacs "29.1"))
;; Keywords: lisp, tools
;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Turn on `defcustom-ls-mode' to run the defcustom-ls language server in
;; your own Emacs Lisp files and Org configurations, through Eglot or
;; lsp-mode.  The server needs Node.js 20.15 or later.  It only adds to
;; what Emacs does: completion, ElDoc, xref, Imenu and your checkers stay.
;;
;; `defcustom-ls-check' lists the findings in a whole project or
;; configuration.  `defcustom-ls-explain' explains the one at point, and
;; `defcustom-ls-fix' mends it.

;;; Code:

;; This file may be loaded by its name or through a link, from outside
;; `load-path'.  A lone copy of it takes the rest from the server on PATH.
(eval-and-compile
  (unless (locate-library "defcustom-ls-server")
    (let* ((source (concat (file-name-sans-extension (or (macroexp-file-name) buffer-file-name "")) ".el"))
           (program (executable-find "defcustom-ls"))
           (server (locate-file "defcustom-ls-server.el"
                                (cons (file-name-directory (file-truename source))
                                      (and program
                                           (list (expand-file-name "../../client-samples/emacs" (file-truename program))))))))
      (unless server
        (error "The rest of defcustom-ls is missing; put client-samples/emacs of its clone on `load-path'"))
      (add-to-list 'load-path (directory-file-name (file-name-directory server))))))

(require 'defcustom-ls-buffer)
(require 'defcustom-ls-commands)
(require 'defcustom-ls-org)
(require 'defcustom-ls-server)

(defcustom defcustom-ls-client 'eglot
  "The LSP client to use.  Set it before you turn on `defcustom-ls-mode'."
  :type '(choice (const :tag "Eglot" eglot) (const :tag "lsp-mode" lsp-mode))
  :group 'defcustom-ls)

(defcustom defcustom-ls-library-regexp
  (rx "/" (or "elpa" "elpa-src" "straight" "elpaca" "share/emacs" ".cask" ".eask") "/")
  "Files whose names match this are libraries, and start no server."
  :type 'regexp
  :group 'defcustom-ls)

(define-derived-mode defcustom-ls-dir-locals-mode lisp-data-mode "Dir-Locals"
  "Major mode for .dir-locals.el.
It keeps the server apart from Common Lisp, whose mode also derives
from `lisp-data-mode'.")

(defconst defcustom-ls--dir-locals-entry
  '("/[._]dir-locals\\(?:-2\\)?\\.el\\'" . defcustom-ls-dir-locals-mode))

(defun defcustom-ls--own-file-p ()
  "Return non-nil if this buffer visits a file that the user works on."
  (and buffer-file-name
       (not (file-remote-p buffer-file-name))
       (not (string-suffix-p ".gz" buffer-file-name))
       ;; A checkout that is linked among the packages is the user's own.
       (not (and (string-match-p defcustom-ls-library-regexp buffer-file-name)
                 (string-match-p defcustom-ls-library-regexp (file-truename buffer-file-name))))
       (not (file-in-directory-p buffer-file-name lisp-directory))
       ;; The server's copies of compressed sources have no write bit.
       (/= 0 (logand #o222 (or (file-modes buffer-file-name) #o222)))))

(defun defcustom-ls--load-client ()
  "Load our side of the client that `defcustom-ls-client' names."
  (let ((feature (if (eq defcustom-ls-client 'lsp-mode) 'defcustom-ls-lsp 'defcustom-ls-eglot)))
    ;; Our folder may have been on `load-path' only while this file was loaded.
    (or (require feature nil t)
        (require feature (expand-file-name (symbol-name feature) defcustom-ls--directory)))))

(defun defcustom-ls--start ()
  "Start the server for this buffer, if it is Lisp of the user's own."
  (when (and (bound-and-true-p defcustom-ls-mode)
             (not defcustom-ls--document)
             (or (seq-some #'derived-mode-p defcustom-ls--lisp-modes) (derived-mode-p 'org-mode))
             (defcustom-ls--own-file-p)
             (or (not (derived-mode-p 'org-mode)) (defcustom-ls--org-is-lisp-p)))
    (condition-case missing
        (progn
          (defcustom-ls--command)
          (defcustom-ls--load-client)
          (defcustom-ls--client-start defcustom-ls-client))
      (user-error (message "%s" (error-message-string missing))))))

(defun defcustom-ls--start-in-org ()
  "Serve this Org buffer if it is Lisp, or once it is saved as such."
  (add-hook 'after-save-hook #'defcustom-ls--start nil t)
  (defcustom-ls--start))

;;;###autoload
(define-minor-mode defcustom-ls-mode
  "Run defcustom-ls in your own Emacs Lisp files and Org configurations."
  :global t
  :group 'defcustom-ls
  (let ((change-hook (if defcustom-ls-mode #'add-hook #'remove-hook)))
    (funcall change-hook 'emacs-lisp-mode-hook #'defcustom-ls--start)
    (funcall change-hook 'defcustom-ls-dir-locals-mode-hook #'defcustom-ls--start)
    (funcall change-hook 'org-mode-hook #'defcustom-ls--start-in-org)
    (funcall change-hook 'org-src-mode-hook #'defcustom-ls--open-copy-soon))
  (setq auto-mode-alist (remove defcustom-ls--dir-locals-entry auto-mode-alist))
  (when defcustom-ls-mode
    (push defcustom-ls--dir-locals-entry auto-mode-alist))
  (dolist (buffer (seq-filter #'buffer-file-name (buffer-list)))
    (when (buffer-live-p buffer)
      (with-current-buffer buffer
        (cond ((and defcustom-ls-mode (derived-mode-p 'org-mode)) (defcustom-ls--start-in-org))
              (defcustom-ls-mode (defcustom-ls--start))
              (defcustom-ls--document (defcustom-ls--call #'defcustom-ls--client-stop)))))))

(provide 'defcustom-ls)
;;; defcustom-ls.el ends here
