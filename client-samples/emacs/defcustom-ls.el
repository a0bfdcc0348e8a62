;;; defcustom-ls.el --- Check and complete options through defcustom-ls  -*- lexical-binding: t -*-

;; Version: 0.1.0
;; Package-Requires: ((emacs "29.1"))
;; Keywords: lisp, tools
;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Turn on `defcustom-ls-mode' to run the defcustom-ls language server in
;; your own Emacs Lisp files, through Eglot or lsp-mode.
;;
;; An LSP client normally takes over completion, xref, Imenu and Flymake.
;; Emacs is good at those for its own Lisp, so here the server only adds to
;; them.

;;; Code:

(require 'flymake)
(require 'seq)
(require 'xref)

(defvar eglot-server-programs)
(defvar eglot-stay-out-of)
(defvar lsp-completion-enable)
(defvar lsp-enable-imenu)
(defvar lsp-enable-xref)
(defvar lsp-headerline-breadcrumb-enable)
(defvar lsp-language-id-configuration)
(defvar lsp-managed-mode)
(declare-function eglot-completion-at-point "eglot")
(declare-function eglot-flymake-backend "eglot")
(declare-function eglot-managed-p "eglot")
(declare-function flycheck-add-next-checker "ext:flycheck")
(declare-function flycheck-valid-checker-p "ext:flycheck")
(declare-function lsp "ext:lsp-mode")
(declare-function lsp-completion-at-point "ext:lsp-completion")
(declare-function lsp--render-on-hover-content "ext:lsp-mode")
(declare-function lsp--text-document-position-params "ext:lsp-mode")
(declare-function lsp-get "ext:lsp-protocol")
(declare-function lsp-register-client "ext:lsp-mode")
(declare-function lsp-request-async "ext:lsp-mode")
(declare-function lsp-stdio-connection "ext:lsp-mode")
(declare-function make-lsp-client "ext:lsp-mode")

(defgroup defcustom-ls nil
  "Check and complete options through the defcustom-ls language server."
  :group 'lisp
  :prefix "defcustom-ls-")

(defcustom defcustom-ls-client 'eglot
  "The LSP client to use.  Set it before you turn on `defcustom-ls-mode'."
  :type '(choice (const :tag "Eglot" eglot) (const :tag "lsp-mode" lsp-mode)))

(defcustom defcustom-ls-command '("defcustom-ls" "--stdio")
  "The program that runs the server, and its arguments."
  :type '(repeat string)
  :risky t)

(defcustom defcustom-ls-library-regexp
  (rx "/" (or "elpa" "elpa-src" "straight" "elpaca" "share/emacs" ".cask" ".eask") "/")
  "Files whose names match this are libraries, and start no server."
  :type 'regexp)

(define-derived-mode defcustom-ls-dir-locals-mode lisp-data-mode "Dir-Locals"
  "Major mode for .dir-locals.el.
It keeps the server apart from Common Lisp, whose mode also derives
from `lisp-data-mode'.")

(defconst defcustom-ls--modes '(emacs-lisp-mode defcustom-ls-dir-locals-mode))

(defconst defcustom-ls--dir-locals-entry
  '("/[._]dir-locals\\(?:-2\\)?\\.el\\'" . defcustom-ls-dir-locals-mode))

(defun defcustom-ls--own-file-p ()
  "Return non-nil if this buffer visits a file that the user works on."
  (and buffer-file-name
       (not (file-remote-p buffer-file-name))
       (not (string-suffix-p ".gz" buffer-file-name))
       (not (string-match-p defcustom-ls-library-regexp buffer-file-name))
       (not (file-in-directory-p buffer-file-name lisp-directory))
       ;; The server's copies of compressed sources have no write bit.
       (/= 0 (logand #o222 (or (file-modes buffer-file-name) #o222)))))

(defun defcustom-ls--complete ()
  "Offer the server's completions, and give way to Emacs's own if none fits."
  (when-let* ((found (cond ((bound-and-true-p lsp-managed-mode) (lsp-completion-at-point))
                           ((and (featurep 'eglot) (eglot-managed-p)) (eglot-completion-at-point)))))
    (when (all-completions (buffer-substring-no-properties (car found) (point)) (nth 2 found))
      found)))

(defun defcustom-ls--xref-backend ()
  "Ask the server for a definition that this Emacs has not loaded."
  (when-let* (((string-prefix-p "xref-find-definitions" (format "%s" this-command)))
              (name (xref-backend-identifier-at-point 'elisp))
              ((not (xref-backend-definitions 'elisp name))))
    (cond ((bound-and-true-p lsp-managed-mode) 'xref-lsp)
          ((and (featurep 'eglot) (eglot-managed-p)) 'eglot))))

(defun defcustom-ls--join ()
  "Add the server to what Emacs already does in this buffer."
  (add-hook 'completion-at-point-functions #'defcustom-ls--complete nil t)
  (add-hook 'xref-backend-functions #'defcustom-ls--xref-backend nil t))

;;;; Eglot

(defun defcustom-ls--eglot-managed ()
  "Set up a Lisp buffer that Eglot has just taken on."
  (when (and (seq-some #'derived-mode-p defcustom-ls--modes) (eglot-managed-p))
    (remove-hook 'completion-at-point-functions #'eglot-completion-at-point t)
    (defcustom-ls--join)
    (add-hook 'flymake-diagnostic-functions #'eglot-flymake-backend nil t)
    (flymake-mode 1)))

(defun defcustom-ls--eglot-start ()
  "Have Eglot serve this buffer."
  (require 'eglot)
  (add-to-list 'eglot-server-programs
               (cons defcustom-ls--modes (lambda (&rest _) defcustom-ls-command)))
  (eglot-ensure))

;;;; lsp-mode

(defun defcustom-ls--lsp-eldoc (callback)
  "Pass the server's hover at point to ElDoc's CALLBACK."
  (when (bound-and-true-p lsp-managed-mode)
    (lsp-request-async "textDocument/hover" (lsp--text-document-position-params)
                       (lambda (hover)
                         (funcall callback (when hover
                                             (lsp--render-on-hover-content (lsp-get hover :contents) nil))))
                       :error-handler (lambda (_) (funcall callback nil)))
    t))

(defun defcustom-ls--lsp-managed ()
  "Set up a Lisp buffer that lsp-mode has just taken on."
  (when (seq-some #'derived-mode-p defcustom-ls--modes)
    (defcustom-ls--join)
    ;; lsp-mode's own ElDoc function shuts out those of Emacs.
    (remove-function (local 'eldoc-documentation-function) 'lsp-eldoc-function)
    (remove-hook 'eldoc-documentation-functions 'lsp-eldoc-function t)
    (add-hook 'eldoc-documentation-functions #'defcustom-ls--lsp-eldoc nil t)
    (setq-local eldoc-documentation-strategy #'eldoc-documentation-compose)
    (when (and (featurep 'flycheck) (flycheck-valid-checker-p 'lsp))
      (flycheck-add-next-checker 'lsp 'emacs-lisp 'append))))

(defun defcustom-ls--lsp-start ()
  "Have lsp-mode serve this buffer."
  (require 'lsp-mode)
  (require 'lsp-completion)
  (dolist (mode defcustom-ls--modes)
    (add-to-list 'lsp-language-id-configuration (cons mode "emacs-lisp")))
  (lsp-register-client
   (make-lsp-client :server-id 'defcustom-ls
                    :major-modes defcustom-ls--modes
                    :new-connection (lsp-stdio-connection (lambda () defcustom-ls-command))))
  (setq-local lsp-completion-enable nil
              lsp-enable-imenu nil
              lsp-enable-xref nil
              lsp-headerline-breadcrumb-enable nil)
  (add-hook 'lsp-configure-hook #'defcustom-ls--lsp-managed 90)
  (lsp))

;;;; The mode

(defun defcustom-ls--start ()
  "Start the server for this buffer, if it is one of the user's own files."
  ;; Eglot also takes on the other Lisp files of a project that has a server.
  (setq-local eglot-stay-out-of
              (append '(xref flymake imenu company) (bound-and-true-p eglot-stay-out-of)))
  (cond ((not (defcustom-ls--own-file-p)))
        ((not (executable-find (car defcustom-ls-command)))
         (message "Cannot find %s; see `defcustom-ls-command'" (car defcustom-ls-command)))
        ((eq defcustom-ls-client 'lsp-mode) (defcustom-ls--lsp-start))
        (t (defcustom-ls--eglot-start))))

;;;###autoload
(define-minor-mode defcustom-ls-mode
  "Run defcustom-ls in the Emacs Lisp files that you open from now on."
  :global t
  (let ((change-hook (if defcustom-ls-mode #'add-hook #'remove-hook)))
    (funcall change-hook 'emacs-lisp-mode-hook #'defcustom-ls--start)
    (funcall change-hook 'defcustom-ls-dir-locals-mode-hook #'defcustom-ls--start)
    (funcall change-hook 'eglot-managed-mode-hook #'defcustom-ls--eglot-managed))
  (setq auto-mode-alist (remove defcustom-ls--dir-locals-entry auto-mode-alist))
  (when defcustom-ls-mode
    (push defcustom-ls--dir-locals-entry auto-mode-alist)))

(provide 'defcustom-ls)
;;; defcustom-ls.el ends here
