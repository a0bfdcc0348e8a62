;;; org.el --- An option with choices  -*- lexical-binding: t -*-
;; Package-Requires: ((emacs "26.1"))
(defcustom org-log-done nil "What to note on finishing a task."
  :type '(choice (const :tag "Nothing" nil) (const :tag "When" time) (const :tag "A remark" note))
  :group 'tools)

(define-derived-mode org-mode nil "Org")

(provide 'org)

(require 'calendar)

(defcustom org-replace-disputed-keys nil "Use other keys.  It must be set before Org is loaded."
  :type 'boolean
  :group 'tools)
