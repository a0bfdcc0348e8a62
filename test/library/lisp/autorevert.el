;;; autorevert.el --- An option with a setter  -*- lexical-binding: t -*-

(defcustom auto-revert-interval 5 "Seconds between looks at the disk."
  :type 'number
  :group 'tools
  :set (lambda (symbol seconds) (set-default symbol seconds) (message "Every %s s" seconds)))

;;;###autoload
(define-minor-mode global-auto-revert-mode "Follow the disk." :global t (redisplay))

(define-minor-mode auto-revert-mode "Follow the disk in this buffer.")
(define-minor-mode auto-revert-tail-mode "Follow the end of a file." :lighter " Tail")

(provide 'autorevert)
