;;; defcustom-ls-org-src.el --- The edit buffers of Org's Lisp blocks  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; The server reads an Org file whole.  To the server, a block's edit buffer is
;; a copy of that file in which the block has the buffer's text, so the block
;; keeps its place among the others.

;;; Code:

(require 'defcustom-ls-sync)

(declare-function org-escape-code-in-string "org-src")
(declare-function org-src-edit-buffer-p "org-src")
(declare-function org-src-source-buffer "org-src")

(defun defcustom-ls--edited-buffer ()
  "Return the Org buffer, if this buffer edits one of its Lisp blocks."
  (and (bound-and-true-p org-src-mode)
       (derived-mode-p 'emacs-lisp-mode)
       (org-src-edit-buffer-p)
       (ignore-errors (org-src-source-buffer))))

(defun defcustom-ls--around-block (org-buffer)
  "Return the text of ORG-BUFFER before and after the block that this buffer edits."
  (let ((editing (current-buffer)))
    (with-current-buffer org-buffer
      (save-restriction
        (widen)
        (when-let* ((block (seq-find (lambda (overlay) (eq (overlay-get overlay 'edit-buffer) editing))
                                     (overlays-in (point-min) (point-max)))))
          (cons (buffer-substring-no-properties (point-min) (overlay-start block))
                (buffer-substring-no-properties (overlay-end block) (point-max))))))))

(defun defcustom-ls--as-block-lines (code)
  "Return CODE as whole lines of a block."
  (concat (org-escape-code-in-string code) (and (string-match-p "[^\n]\\'" code) "\n")))

(defun defcustom-ls--open-edit-buffer ()
  "Serve this edit buffer, if its Org buffer is served."
  (when-let* (((not defcustom-ls--document))
              (org-buffer (defcustom-ls--edited-buffer))
              (original (buffer-local-value 'defcustom-ls--document org-buffer))
              (around (defcustom-ls--around-block org-buffer))
              (line (seq-count (apply-partially #'eq ?\n) (car around))))
    (defcustom-ls--open
     (defcustom-ls--make-document
      :client (defcustom-ls--document-client original) :owner (defcustom-ls--document-owner original)
      :uri (format "org-src:%s?%d" (string-remove-prefix "file:" (defcustom-ls--document-uri original)) line)
      :first-line line :escaped "[ \t]*,*\\(?:\\*\\|#\\+\\)"
      :copy (defcustom-ls--make-copy :language "org" :before (car around) :after (cdr around)
                                     :encode #'defcustom-ls--as-block-lines)))))

(defun defcustom-ls--in-edit-buffers (function)
  "Call FUNCTION in each edit buffer of this buffer's Lisp blocks."
  (when (derived-mode-p 'org-mode)
    (let ((owner (current-buffer)))
      (dolist (buffer (buffer-list))
        (when (buffer-live-p buffer)
          (with-current-buffer buffer
            (when-let* ((edited (defcustom-ls--edited-buffer))
                        ((eq (or (buffer-base-buffer edited) edited) owner)))
              (funcall function))))))))

(defun defcustom-ls--open-edit-buffers ()
  "Serve the edit buffers that this Org buffer already has."
  (defcustom-ls--in-edit-buffers #'defcustom-ls--open-edit-buffer))

(defun defcustom-ls--leave-edit-buffers ()
  "Leave the edit buffers together with this Org buffer."
  (defcustom-ls--in-edit-buffers #'defcustom-ls--leave))

(add-hook 'defcustom-ls--join-hook #'defcustom-ls--open-edit-buffers)
(add-hook 'defcustom-ls--leave-hook #'defcustom-ls--leave-edit-buffers)

(provide 'defcustom-ls-org-src)
;;; defcustom-ls-org-src.el ends here
