;;; simple.el --- Stands in for Emacs's library in tests  -*- lexical-binding: t -*-

(defgroup tools nil "Tools." :group 'emacs)
(defgroup convenience nil "Conveniences." :group 'emacs)

(define-obsolete-variable-alias 'x-select-enable-clipboard 'select-enable-clipboard "25.1")
(defcustom select-enable-clipboard t "Whether to use the clipboard." :type 'boolean)

(define-minor-mode indent-tabs-mode "Indent with tabs.")
(define-minor-mode auto-fill-mode "Break long lines.")
(define-minor-mode column-number-mode "Show the column." :global t)
(define-minor-mode blink-cursor-mode "Blink." :global t :init-value t (redisplay))
(define-derived-mode text-mode nil "Text")
(define-derived-mode python-mode nil "Python")

(defmacro when (test &rest body) (list 'if test (cons 'progn body)))
(defun previous-line (&optional _count) (interactive))
(defun next-line (&optional _count) (interactive))

(provide 'simple)
(defcustom tab-bar-format '(tab-bar-format-tabs) "The parts of the tab bar." :type 'hook :group 'convenience)
(defcustom tab-bar-new-button-show t "Whether a button adds a tab." :type 'boolean :group 'convenience)
(make-obsolete-variable 'tab-bar-new-button-show 'tab-bar-format "28.1")
(defface button '((t :inherit link)) "A button.")
(provide 'text-mode)
(defun add-to-list (_list _element))
