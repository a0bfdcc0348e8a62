;;; defcustom-ls-buffer.el --- Add the server to what a buffer does  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; An LSP client normally takes over completion, ElDoc, xref and Flymake.
;; Emacs is good at those for its own Lisp, so here the server only adds to
;; them.

;;; Code:

(require 'defcustom-ls-complete)
(require 'defcustom-ls-eldoc)
(require 'defcustom-ls-flycheck)
(require 'defcustom-ls-flymake)
(require 'defcustom-ls-protocol)
(require 'defcustom-ls-xref)

(defvar defcustom-ls--join-hook nil
  "Run in a buffer that the server has just taken on.")

(defvar defcustom-ls--leave-hook nil
  "Run in a buffer that the server is about to leave.")

(defconst defcustom-ls--buffer-hooks
  '((completion-at-point-functions defcustom-ls--complete . -90)
    (xref-backend-functions defcustom-ls--xref-backend . -90)
    (eldoc-documentation-functions . defcustom-ls--eldoc)
    (flycheck-mode-hook . defcustom-ls--show-findings)
    (clone-indirect-buffer-hook . defcustom-ls--join-clone)
    (pre-command-hook . defcustom-ls--stay)))

(defun defcustom-ls--stay ()
  "Put our functions on this buffer's hooks.
Another LSP client, or the user's hook for it, may have replaced those."
  (defcustom-ls--set-hooks defcustom-ls--buffer-hooks t)
  (defcustom-ls--stay-in-flymake))

(defun defcustom-ls--show-findings ()
  "Show the findings in Flycheck if that is on, and else in Flymake."
  (if (not (bound-and-true-p flycheck-mode))
      (defcustom-ls--join-flymake)
    (defcustom-ls--leave-flymake)
    (defcustom-ls--join-flycheck)))

(defun defcustom-ls--join (document)
  "Add the server, which knows this buffer as DOCUMENT, to what Emacs does in it."
  (unless defcustom-ls--document
    (setq defcustom-ls--document document)
    (defcustom-ls--set-hooks defcustom-ls--buffer-hooks t)
    (defcustom-ls--join-eldoc)
    (defcustom-ls--show-findings)
    (run-hooks 'defcustom-ls--join-hook)))

(defun defcustom-ls--join-clone ()
  "Keep Flymake in this new clone from sharing its state with the base buffer."
  (when flymake-mode (defcustom-ls--turn-on-flymake)))

(defun defcustom-ls--leave ()
  "Undo `defcustom-ls--join'."
  (when-let* ((document defcustom-ls--document))
    (run-hooks 'defcustom-ls--leave-hook)
    (setq defcustom-ls--document nil
          defcustom-ls--findings nil)
    (defcustom-ls--set-hooks defcustom-ls--buffer-hooks nil)
    (defcustom-ls--keep-placeholder t)
    (defcustom-ls--leave-eldoc)
    (defcustom-ls--leave-flymake)
    (defcustom-ls--leave-flycheck)
    (when (eq (defcustom-ls--document-buffer document) (current-buffer))
      (defcustom-ls--in-buffers (lambda () (when (eq defcustom-ls--document document) (defcustom-ls--leave)))))))

(defun defcustom-ls--leave-everywhere ()
  "Leave all buffers."
  (defcustom-ls--in-buffers #'defcustom-ls--leave))

(add-hook 'defcustom-ls--stop-hook #'defcustom-ls--leave-everywhere)

(provide 'defcustom-ls-buffer)
;;; defcustom-ls-buffer.el ends here
