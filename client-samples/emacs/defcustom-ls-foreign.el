;;; defcustom-ls-foreign.el --- What running under Eglot and lsp-mode has in common  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Both take over more of a buffer than we want, and are held back by
;; variables that are local to it.

;;; Code:

(require 'defcustom-ls-buffer)
(require 'defcustom-ls-org-src)

(defvar-local defcustom-ls--overridden nil
  "The variables that we have set here, as (VARIABLE WAS-LOCAL OLD-VALUE).")

(defun defcustom-ls--override (variable value)
  "Set VARIABLE to VALUE in this buffer, until the mode is turned off."
  (unless (assq variable defcustom-ls--overridden)
    (push (list variable (local-variable-p variable) (and (boundp variable) (symbol-value variable))) defcustom-ls--overridden))
  (set (make-local-variable variable) value))

(defun defcustom-ls--restore-variables ()
  "Undo `defcustom-ls--override' in all buffers."
  (dolist (buffer (buffer-list))
    (with-current-buffer buffer
      (pcase-dolist (`(,variable ,was-local ,value) defcustom-ls--overridden)
        (if was-local (set variable value) (kill-local-variable variable)))
      (kill-local-variable 'defcustom-ls--overridden))))

(defun defcustom-ls--join-managed (client uri mode)
  "Join this buffer, which CLIENT manages as URI with the minor mode MODE.
In an Org buffer, the keys of MODE are put out of action."
  (when (derived-mode-p 'org-mode)
    (defcustom-ls--override 'minor-mode-overriding-map-alist
                            (cons (cons mode (make-sparse-keymap)) minor-mode-overriding-map-alist)))
  (defcustom-ls--join (defcustom-ls--make-document :client client :uri uri)))

(add-hook 'defcustom-ls--stop-hook #'defcustom-ls--restore-variables 50)

(provide 'defcustom-ls-foreign)
;;; defcustom-ls-foreign.el ends here
