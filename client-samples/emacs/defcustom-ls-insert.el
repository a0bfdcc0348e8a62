;;; defcustom-ls-insert.el --- Insert a completion, with its placeholder  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Snippets would need yasnippet, so we fill in the server's templates
;; ourselves.

;;; Code:

(require 'defcustom-ls-protocol)

(defvar-local defcustom-ls--placeholder nil
  "The overlay on text that the next thing typed will replace.")

(defun defcustom-ls--keep-placeholder (&optional now)
  "Make the placeholder ordinary text, NOW or once point has left its start."
  (when (and defcustom-ls--placeholder (or now (not (eql (point) (overlay-start defcustom-ls--placeholder)))))
    (delete-overlay defcustom-ls--placeholder)
    (setq defcustom-ls--placeholder nil)
    (remove-hook 'pre-command-hook #'defcustom-ls--replace-placeholder t)
    (remove-hook 'post-command-hook #'defcustom-ls--keep-placeholder t)))

(defun defcustom-ls--replace-placeholder ()
  "Delete the placeholder, if the command that is about to run types in its place."
  (when (and (eql (point) (overlay-start defcustom-ls--placeholder))
             (or (memq this-command '(yank completion-at-point complete-symbol company-complete))
                 ;; Packages that pair brackets bind them to commands of their own.
                 (and (characterp last-command-event)
                      (<= ?\s last-command-event)
                      (not (memq last-command-event '(?\) ?\] ?\d)))
                      (= (length (this-single-command-keys)) 1)
                      (memq (bound-and-true-p evil-state) '(nil insert emacs)))))
    (delete-region (point) (overlay-end defcustom-ls--placeholder))))

(defun defcustom-ls--insert (label item)
  "Replace LABEL, which is before point, with the text of ITEM."
  (let ((template (append (defcustom-ls--get item :data :template) nil))
        (text (defcustom-ls--get item :textEdit :newText)))
    (unless (and (not template) (equal text label))
      (delete-region (- (point) (length label)) (point))
      (insert (or (car template) text))
      (when template
        (save-excursion (insert (nth 1 template) (nth 2 template)))
        (defcustom-ls--keep-placeholder t)
        (setq defcustom-ls--placeholder (make-overlay (point) (+ (point) (length (nth 1 template))) nil t))
        (overlay-put defcustom-ls--placeholder 'face 'highlight)
        (overlay-put defcustom-ls--placeholder 'evaporate t)
        (add-hook 'pre-command-hook #'defcustom-ls--replace-placeholder nil t)
        (add-hook 'post-command-hook #'defcustom-ls--keep-placeholder nil t)))))

(provide 'defcustom-ls-insert)
;;; defcustom-ls-insert.el ends here
