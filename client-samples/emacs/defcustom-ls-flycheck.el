;;; defcustom-ls-flycheck.el --- Show findings in Flycheck  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Our checker runs first, and after it the one that would have run.  Where
;; another is selected, as by lsp-mode, ours adds its findings at the end.

;;; Code:

(require 'defcustom-ls-findings)

(defvar flycheck-checker)
(defvar flycheck-checkers)
(defvar flycheck-current-errors)
(declare-function flycheck-buffer-automatically "ext:flycheck")
(declare-function flycheck-define-generic-checker "ext:flycheck")
(declare-function flycheck-error-checker "ext:flycheck")
(declare-function flycheck-error-line "ext:flycheck")
(declare-function flycheck-error-list-refresh "ext:flycheck")
(declare-function flycheck-error-message "ext:flycheck")
(declare-function flycheck-error-new-at "ext:flycheck")
(declare-function flycheck-may-use-checker "ext:flycheck")
(declare-function flycheck-report-current-errors "ext:flycheck")
(declare-function flycheck-report-status "ext:flycheck")
(declare-function flycheck-stop "ext:flycheck")

(defun defcustom-ls--flycheck-error (finding)
  "Return FINDING as a Flycheck error."
  (cl-flet ((column (place) (save-excursion (goto-char place) (- (point) (line-beginning-position) -1))))
    (let ((start (defcustom-ls--finding-start finding))
          (end (defcustom-ls--finding-end finding)))
      (flycheck-error-new-at (line-number-at-pos start) (column start)
                             (defcustom-ls--finding-level finding) (defcustom-ls--finding-message finding)
                             :end-line (line-number-at-pos end) :end-column (column end)
                             :id (defcustom-ls--finding-code finding) :checker 'defcustom-ls))))

(defun defcustom-ls--flycheck-errors ()
  "Return the findings as Flycheck errors."
  (save-restriction
    (widen)
    (mapcar #'defcustom-ls--flycheck-error defcustom-ls--findings)))

(defun defcustom-ls--drop-flycheck-repeat (error)
  "Drop Flycheck's ERROR and return t, if in it the compiler repeats a finding."
  (when (and (eq (flycheck-error-checker error) 'emacs-lisp)
             (defcustom-ls--repeat-p (or (flycheck-error-message error) "")
                                     (save-excursion
                                       (save-restriction
                                         (widen)
                                         (goto-char (point-min))
                                         (forward-line (1- (or (flycheck-error-line error) 1)))
                                         (min (1+ (point)) (line-end-position))))))
    (setq flycheck-current-errors (remq error flycheck-current-errors))
    t))

(defun defcustom-ls--after-flycheck ()
  "Add the findings if another checker is selected, and make them clickable."
  (when (and (not (memq flycheck-checker '(nil defcustom-ls))) (flycheck-may-use-checker 'defcustom-ls))
    (flycheck-report-current-errors (defcustom-ls--flycheck-errors))
    (flycheck-report-status 'finished)
    (flycheck-error-list-refresh))
  (dolist (overlay (save-restriction (widen) (overlays-in (point-min) (point-max))))
    (when-let* ((shown (overlay-get overlay 'flycheck-error))
                ((eq (flycheck-error-checker shown) 'defcustom-ls)))
      (pcase-dolist (`(,property . ,value) defcustom-ls--click-properties)
        (overlay-put overlay property value)))))

(defconst defcustom-ls--flycheck-hooks
  '((flycheck-process-error-functions defcustom-ls--drop-flycheck-repeat . -90)
    (flycheck-after-syntax-check-hook defcustom-ls--after-flycheck . -90)))

(defun defcustom-ls--join-flycheck ()
  "Run our checker in Flycheck, and after it the one that would have run."
  (flycheck-define-generic-checker 'defcustom-ls
    "The findings of the defcustom-ls language server."
    :start (lambda (_checker callback) (funcall callback 'finished (defcustom-ls--flycheck-errors)))
    :modes (delete-dups (cons major-mode (copy-sequence (get 'defcustom-ls 'flycheck-modes))))
    :predicate (lambda () defcustom-ls--document)
    :next-checkers (remq 'defcustom-ls flycheck-checkers))
  (add-to-list 'flycheck-checkers 'defcustom-ls)
  (defcustom-ls--set-hooks defcustom-ls--flycheck-hooks t)
  (defcustom-ls--refresh-flycheck))

(defun defcustom-ls--leave-flycheck ()
  "Take the findings out of Flycheck, and our checker after the last buffer."
  (when (featurep 'flycheck)
    (defcustom-ls--set-hooks defcustom-ls--flycheck-hooks nil)
    (unless (defcustom-ls--buffers) (setq flycheck-checkers (remq 'defcustom-ls flycheck-checkers)))
    (defcustom-ls--refresh-flycheck)))

(defvar-local defcustom-ls--flycheck-timer nil)

(defun defcustom-ls--refresh-flycheck (&optional same)
  "Have Flycheck check again once the user pauses, unless all is the SAME."
  (when (and (bound-and-true-p flycheck-mode) (not same))
    (when defcustom-ls--flycheck-timer (cancel-timer defcustom-ls--flycheck-timer))
    (setq defcustom-ls--flycheck-timer
          (defcustom-ls--run-in-buffer
           0.4 (lambda ()
                 (when (and (bound-and-true-p flycheck-mode) (defcustom-ls--flycheck-due-p))
                   (flycheck-stop)
                   (flycheck-buffer-automatically)))))))

(defun defcustom-ls--flycheck-due-p ()
  "Return non-nil unless the user only has Flycheck check what is saved."
  (or (not (buffer-modified-p)) (memq 'idle-change (bound-and-true-p flycheck-check-syntax-automatically))))

(add-hook 'defcustom-ls--findings-hook #'defcustom-ls--refresh-flycheck)

(provide 'defcustom-ls-flycheck)
;;; defcustom-ls-flycheck.el ends here
