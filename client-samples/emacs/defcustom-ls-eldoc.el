;;; defcustom-ls-eldoc.el --- Add a line to ElDoc  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; The echo area gets one line of the server's hover, and ElDoc's own buffer
;; all of it.

;;; Code:

(require 'defcustom-ls-protocol)

(declare-function flymake-diagnostics "flymake")

(defconst defcustom-ls--undone "\\`\\(?:Replaced by .*\\|Removed\\) at .+:[0-9]"
  "Matches the line of a hover which says that a later line undoes this one.")

(defun defcustom-ls--echo-line (text)
  "Return the line of the hover TEXT for the echo area.
It has nothing of what Emacs says of the variable at point."
  (let* ((own (and (derived-mode-p 'emacs-lisp-mode) (elisp-eldoc-var-docstring (lambda (line &rest _) line))))
         (lines (split-string text "\n" t "[ \t]+"))
         (first (car lines))
         (case-fold-search nil))
    (cl-flet ((letters (line) (replace-regexp-in-string "[^[:alnum:]]+" "" line))
              (line-like (regexp) (seq-find (apply-partially #'string-match-p regexp) (seq-take lines 7))))
      (cond ((line-like defcustom-ls--undone))
            ((not (string-prefix-p "Type: " first)) (if (and own (string-suffix-p (letters own) (letters first))) "" first))
            (own first)
            (t (string-join (remq nil (list first (line-like "\\`[^ A-Z][^ ]*: "))) " — "))))))

(defun defcustom-ls--show-hover (hover callback)
  "Pass the server's HOVER to ElDoc's CALLBACK."
  (let* ((text (and hover defcustom-ls--document
                    (defcustom-ls--call #'defcustom-ls--client-render (defcustom-ls--get hover :contents))))
         (line (cond ((not text) nil)
                     ;; There the finding is our one line.
                     ((and (bound-and-true-p flymake-mode) (flymake-diagnostics (point))) "")
                     (t (truncate-string-to-width (defcustom-ls--echo-line text)
                                                  (1- (window-width (minibuffer-window))) nil nil t)))))
    ;; Before Emacs 30, the echo area shows all that ElDoc gets.
    (funcall callback (if (< emacs-major-version 30) line text) :echo (if (equal line "") 'skip line))))

(defun defcustom-ls--eldoc (callback &rest _)
  "Pass the server's hover at point to ElDoc's CALLBACK."
  (let ((buffer (current-buffer))
        (place (point)))
    (and defcustom-ls--document
         (defcustom-ls--request-async
          "textDocument/hover" (defcustom-ls--at-point)
          (lambda (hover &rest _)
            (when (buffer-live-p buffer)
              (with-current-buffer buffer
                (when (= place (point)) (defcustom-ls--show-hover hover callback)))))))))

(defun defcustom-ls--eldoc-beside-first ()
  "Show what the first of ElDoc's functions has, with Flymake's line and ours.
This is a value for `eldoc-documentation-strategy'."
  (let* ((added '(flymake-eldoc-function defcustom-ls--eldoc))
         (all eldoc-documentation-functions)
         (others (seq-difference (if (memq t all) (append (remq t all) (default-value 'eldoc-documentation-functions)) all)
                                 added))
         (eldoc-documentation-functions
          (cons (lambda (callback &rest _) (seq-some (lambda (function) (funcall function callback)) others))
                (seq-intersection added all))))
    (eldoc-documentation-compose-eagerly)))

(defvar-local defcustom-ls--eldoc-strategy nil
  "The strategy that we replaced, and whether it was local to this buffer.")

(defun defcustom-ls--join-eldoc ()
  "Have ElDoc show our line beside its own."
  ;; These stop at the first function that answers.
  (when (memq eldoc-documentation-strategy '(eldoc-documentation-default eldoc-documentation-enthusiast))
    (setq defcustom-ls--eldoc-strategy (cons eldoc-documentation-strategy (local-variable-p 'eldoc-documentation-strategy)))
    (setq-local eldoc-documentation-strategy #'defcustom-ls--eldoc-beside-first))
  ;; In Org it had nothing to show until now.
  (when (and global-eldoc-mode (derived-mode-p 'org-mode)) (eldoc-mode 1)))

(defun defcustom-ls--leave-eldoc ()
  "Give ElDoc its strategy back."
  (when (and defcustom-ls--eldoc-strategy (eq eldoc-documentation-strategy #'defcustom-ls--eldoc-beside-first))
    (if (cdr defcustom-ls--eldoc-strategy)
        (setq-local eldoc-documentation-strategy (car defcustom-ls--eldoc-strategy))
      (kill-local-variable 'eldoc-documentation-strategy)))
  (kill-local-variable 'defcustom-ls--eldoc-strategy))

(provide 'defcustom-ls-eldoc)
;;; defcustom-ls-eldoc.el ends here
