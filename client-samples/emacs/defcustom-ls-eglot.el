;;; defcustom-ls-eglot.el --- Run the server through Eglot  -*- lexical-binding: t; no-byte-compile: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Eglot runs the server and keeps its text up to date.  Its commands, such as
;; `eglot-rename' and `eglot-code-actions', work as usual.  This file is not
;; compiled, as Emacs 28 has no Eglot to compile it against.

;;; Code:

(require 'defcustom-ls-commands)
(require 'defcustom-ls-foreign)
(require 'defcustom-ls-org)
(require 'eglot)

(defclass defcustom-ls-eglot-server (eglot-lsp-server) ()
  :documentation "A connection to defcustom-ls.")

(cl-defmethod eglot-initialization-options ((_server defcustom-ls-eglot-server))
  "Describe this Emacs."
  (defcustom-ls--initialization-options))

(cl-defmethod eglot-workspace-folders ((_server defcustom-ls-eglot-server))
  "Name the project alone: its external roots are all of `load-path'."
  (seq-take (cl-call-next-method) 1))

(cl-defmethod eglot-client-capabilities ((server defcustom-ls-eglot-server))
  "Have SERVER push its findings, write plain text, and only watch a real project.
To watch the folder of ~/.emacs, Eglot would list all the user's files."
  (let ((capabilities (copy-tree (cl-call-next-method))))
    (cl-remf (plist-get capabilities :textDocument) :diagnostic)
    (cl-remf (plist-get capabilities :textDocument) :hover)
    (cl-remf (plist-get capabilities :textDocument) :completion)
    (when (eq (car-safe (eglot--project server)) 'transient)
      (cl-remf (plist-get capabilities :workspace) :didChangeWatchedFiles))
    capabilities))

(cl-defmethod eglot-handle-notification ((_server defcustom-ls-eglot-server)
                                         (_method (eql textDocument/publishDiagnostics))
                                         &rest params)
  "Show the diagnostics in PARAMS."
  (defcustom-ls--receive params))

(defvar defcustom-ls--eglot-servers nil)

(defun defcustom-ls--eglot-note-server (server)
  "Remember SERVER, if it is ours."
  (when (cl-typep server 'defcustom-ls-eglot-server) (push server defcustom-ls--eglot-servers)))

(defun defcustom-ls--eglot-server ()
  "Return the server that Eglot has for this buffer, if it is ours."
  (let ((server (eglot-current-server)))
    (and (cl-typep server 'defcustom-ls-eglot-server) server)))

(defun defcustom-ls--eglot-may-manage-p ()
  "Prepare this buffer for Eglot; return nil if Eglot is to leave it alone.
Eglot takes on every file of a project whose mode has a server there."
  (cond ((or (not buffer-file-name) (eglot-managed-p) (not (defcustom-ls--eglot-server))))
        ((and (derived-mode-p 'org-mode) (not (defcustom-ls--org-has-lisp-p)))
         (setq eglot--cached-server nil))
        (t (defcustom-ls--override 'eglot-stay-out-of (seq-union '(company eldoc flymake imenu xref) eglot-stay-out-of))
           t)))

(defvar-local defcustom-ls--eglot-file nil
  "The file that this buffer visited when Eglot took it on.")

(defun defcustom-ls--eglot-follow-file ()
  "Have Eglot take on this buffer anew, if it now visits another file.
Some versions keep the old name, and would send edits to the old file."
  (when (and defcustom-ls--document (not (equal buffer-file-name defcustom-ls--eglot-file)))
    (defcustom-ls--call #'defcustom-ls--client-notify "textDocument/didClose" (defcustom-ls--identifier))
    (let ((eglot-autoshutdown nil))
      (eglot--managed-mode -1))
    (eglot--maybe-activate-editing-mode)))

(defconst defcustom-ls--eglot-hooks
  '((after-set-visited-file-name-hook defcustom-ls--eglot-follow-file . 90)
    ;; Eglot 1.12 runs its public hook only on the way in.
    (eglot--managed-mode-off-hook . defcustom-ls--leave)
    (defcustom-ls--leave-hook . defcustom-ls--eglot-leave)))

(defun defcustom-ls--eglot-leave ()
  "Take our functions off this buffer's hooks."
  (defcustom-ls--set-hooks defcustom-ls--eglot-hooks nil))

(defun defcustom-ls--eglot-managed ()
  "Follow Eglot into this buffer, if it has our server there."
  (when (and (eglot-managed-p) (defcustom-ls--eglot-server))
    ;; The server tells typing from pasting by how much comes at once.
    (defcustom-ls--override 'eglot-send-changes-idle-time (min eglot-send-changes-idle-time 0.1))
    (setq defcustom-ls--eglot-file buffer-file-name)
    (defcustom-ls--set-hooks defcustom-ls--eglot-hooks t)
    (remove-hook 'completion-at-point-functions #'eglot-completion-at-point t)
    (defcustom-ls--join-managed 'eglot (plist-get (eglot--TextDocumentIdentifier) :uri) 'eglot--managed-mode)))

(defun defcustom-ls--eglot-code-actions (&optional _start _end _kind interactive)
  "If INTERACTIVE, stand in for `eglot-code-actions' in an Org block's edit buffer."
  (when (and interactive defcustom-ls--document (not (eglot-managed-p)))
    (defcustom-ls-fix)
    t))

(defun defcustom-ls--eglot-contact (&rest _)
  "Return the server's class and command."
  (cons 'defcustom-ls-eglot-server (defcustom-ls--command)))

(defun defcustom-ls--eglot-contact-for (mode)
  "Return what `eglot-server-programs' has for MODE."
  (cdr (seq-find (lambda (entry)
                   (seq-some (lambda (name) (and (symbolp name) (provided-mode-derived-p mode name)))
                             (flatten-tree (car entry))))
                 eglot-server-programs)))

(defun defcustom-ls--eglot-install (on)
  "Make the server known to Eglot if ON, and else unknown."
  (setq eglot-server-programs (rassq-delete-all #'defcustom-ls--eglot-contact eglot-server-programs))
  (when on
    ;; Eglot runs one server in a buffer, and the user's own for Org has the first claim.
    (push (cons (append defcustom-ls--lisp-modes (unless (defcustom-ls--eglot-contact-for 'org-mode) '(org-mode)))
                #'defcustom-ls--eglot-contact)
          eglot-server-programs))
  (pcase-dolist (`(,function ,how ,advice) '((eglot--maybe-activate-editing-mode :before-while defcustom-ls--eglot-may-manage-p)
                                             (eglot-code-actions :before-until defcustom-ls--eglot-code-actions)))
    (if on (advice-add function how advice) (advice-remove function advice)))
  (let ((change-hook (if on #'add-hook #'remove-hook)))
    (funcall change-hook 'eglot-managed-mode-hook #'defcustom-ls--eglot-managed)
    (funcall change-hook 'eglot-server-initialized-hook #'defcustom-ls--eglot-note-server)))

(cl-defmethod defcustom-ls--client-start ((_client (eql eglot)))
  "Have Eglot serve this buffer."
  (defcustom-ls--eglot-install t)
  (cond ((not (eq (defcustom-ls--eglot-contact-for major-mode) #'defcustom-ls--eglot-contact)))
        ((and (derived-mode-p 'org-mode) (defcustom-ls--eglot-server)) (eglot--maybe-activate-editing-mode))
        (t (eglot-ensure))))

(defun defcustom-ls--stop-eglot ()
  "Shut down all our servers, also those that have no buffers left."
  (while defcustom-ls--eglot-servers
    (let ((server (pop defcustom-ls--eglot-servers)))
      (when (jsonrpc-running-p server) (ignore-errors (eglot-shutdown server)))))
  (defcustom-ls--eglot-install nil))

(cl-defmethod defcustom-ls--client-request ((_client (eql eglot)) method params callback)
  "Request METHOD with PARAMS through Eglot, for CALLBACK."
  (defcustom-ls--in-buffers (lambda () (when (eglot-managed-p) (eglot--signal-textDocument/didChange))))
  (jsonrpc-async-request (eglot-current-server) (intern (concat ":" method)) params
                         :success-fn callback :error-fn (apply-partially callback nil) :timeout nil))

(cl-defmethod defcustom-ls--client-notify ((_client (eql eglot)) method params)
  "Send METHOD with PARAMS through Eglot."
  (jsonrpc-notify (eglot-current-server) (intern (concat ":" method)) params))

(add-hook 'defcustom-ls--stop-hook #'defcustom-ls--stop-eglot -50)

(provide 'defcustom-ls-eglot)
;;; defcustom-ls-eglot.el ends here
