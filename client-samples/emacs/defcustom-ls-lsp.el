;;; defcustom-ls-lsp.el --- Run the server through lsp-mode  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; The package lsp-mode runs the server and keeps its text up to date.  Its
;; commands, such as `lsp-rename' and `lsp-execute-code-action', work as usual.

;;; Code:

(require 'defcustom-ls-foreign)

(defvar lsp-clients)
(defvar lsp-language-id-configuration)
(declare-function lsp "ext:lsp-mode")
(declare-function lsp--buffer-uri "ext:lsp-mode")
(declare-function lsp--on-diagnostics "ext:lsp-mode")
(declare-function lsp--render-on-hover-content "ext:lsp-mode")
(declare-function lsp-disconnect "ext:lsp-mode")
(declare-function lsp-notify "ext:lsp-mode")
(declare-function lsp-register-client "ext:lsp-mode")
(declare-function lsp-request-async "ext:lsp-mode")
(declare-function lsp-stdio-connection "ext:lsp-mode")
(declare-function lsp-workspace-shutdown "ext:lsp-mode")
(declare-function lsp--client-server-id "ext:lsp-mode")
(declare-function lsp--workspace-client "ext:lsp-mode")
(declare-function make-lsp-client "ext:lsp-mode")

(defvar lsp--buffer-workspaces)
(defvar lsp--cur-workspace)

(defvar defcustom-ls--lsp-workspaces nil)

(defconst defcustom-ls--lsp-languages
  `(,@(mapcar (lambda (mode) (cons mode "emacs-lisp")) defcustom-ls--lisp-modes) (org-mode . "org")))

(defun defcustom-ls--lsp-workspace ()
  "Return our workspace of this buffer."
  (seq-find (lambda (workspace) (eq (lsp--client-server-id (lsp--workspace-client workspace)) 'defcustom-ls))
            lsp--buffer-workspaces))

(defun defcustom-ls--lsp-managed ()
  "Set up a buffer that lsp-mode has just taken on."
  (when (defcustom-ls--lsp-workspace)
    ;; This shuts out the ElDoc functions of Emacs.
    (remove-function (local 'eldoc-documentation-function) 'lsp-eldoc-function)
    (remove-hook 'eldoc-documentation-functions 'lsp-eldoc-function t)
    (add-hook 'lsp-unconfigure-hook #'defcustom-ls--leave nil t)
    (defcustom-ls--join-managed 'lsp-mode (lsp--buffer-uri) 'lsp-mode)))

(defun defcustom-ls--lsp-diagnostics (workspace params)
  "Show the diagnostics in PARAMS, which come from WORKSPACE."
  ;; The mode line and the lists of lsp-mode have their own store.
  (when (string-prefix-p "file:" (defcustom-ls--get params :uri)) (lsp--on-diagnostics workspace params))
  (defcustom-ls--receive params))

(defun defcustom-ls--lsp-register ()
  "Tell lsp-mode of the server."
  (setq lsp-language-id-configuration (append lsp-language-id-configuration defcustom-ls--lsp-languages))
  (let ((handlers (make-hash-table :test #'equal)))
    (puthash "textDocument/publishDiagnostics" #'defcustom-ls--lsp-diagnostics handlers)
    (lsp-register-client
     (make-lsp-client :server-id 'defcustom-ls
                      :activation-fn (lambda (&rest _) defcustom-ls--wanted)
                      :initialized-fn (lambda (workspace) (push workspace defcustom-ls--lsp-workspaces))
                      :new-connection (lsp-stdio-connection #'defcustom-ls--command)
                      :initialization-options #'defcustom-ls--initialization-options
                      :notification-handlers handlers)))
  (add-hook 'lsp-configure-hook #'defcustom-ls--lsp-managed 90))

(cl-defmethod defcustom-ls--client-start ((_client (eql lsp-mode)))
  "Have lsp-mode serve this buffer."
  (require 'lsp-mode)
  (require 'lsp-diagnostics)
  (unless (memq #'defcustom-ls--lsp-managed (default-value 'lsp-configure-hook))
    (defcustom-ls--lsp-register))
  (defcustom-ls--override 'lsp-diagnostics-provider :none)
  (dolist (variable '(lsp-completion-enable lsp-enable-imenu lsp-enable-xref lsp-headerline-breadcrumb-enable))
    (defcustom-ls--override variable nil))
  (lsp))

(defun defcustom-ls--stop-lsp ()
  "Shut down all our servers, and have lsp-mode forget them."
  (when (featurep 'lsp-mode)
    (let ((buffers (seq-filter (lambda (buffer) (with-current-buffer buffer (defcustom-ls--lsp-workspace))) (buffer-list))))
      (while defcustom-ls--lsp-workspaces
        (ignore-errors (lsp-workspace-shutdown (pop defcustom-ls--lsp-workspaces))))
      (dolist (buffer (seq-filter #'buffer-live-p buffers))
        (with-current-buffer buffer
          (remove-hook 'lsp-unconfigure-hook #'defcustom-ls--leave t)
          (unless (remq (defcustom-ls--lsp-workspace) lsp--buffer-workspaces) (lsp-disconnect)))))
    (remhash 'defcustom-ls lsp-clients)
    (setq lsp-language-id-configuration (seq-difference lsp-language-id-configuration defcustom-ls--lsp-languages #'eq))
    (remove-hook 'lsp-configure-hook #'defcustom-ls--lsp-managed)))

(cl-defmethod defcustom-ls--client-request ((_client (eql lsp-mode)) method params callback)
  "Request METHOD with PARAMS through lsp-mode, for CALLBACK."
  (let ((lsp--cur-workspace (defcustom-ls--lsp-workspace)))
    (lsp-request-async method params callback :mode 'detached :error-handler (apply-partially callback nil))))

(cl-defmethod defcustom-ls--client-notify ((_client (eql lsp-mode)) method params)
  "Send METHOD with PARAMS through lsp-mode."
  (let ((lsp--cur-workspace (defcustom-ls--lsp-workspace)))
    (lsp-notify method params)))

(cl-defmethod defcustom-ls--client-render ((_client (eql lsp-mode)) markup)
  "Render MARKUP through lsp-mode."
  (lsp--render-on-hover-content markup t))

(add-hook 'defcustom-ls--stop-hook #'defcustom-ls--stop-lsp -50)

(provide 'defcustom-ls-lsp)
;;; defcustom-ls-lsp.el ends here
