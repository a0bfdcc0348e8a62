;;; defcustom-ls-flymake.el --- Show findings in Flymake  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Flymake runs Emacs's own checks only for someone who turned it on
;; themselves.  For them, a backend of ours runs the byte compiler's, and leaves
;; out what only repeats a finding.

;;; Code:

(require 'defcustom-ls-findings)
(require 'flymake)

(defvar-local defcustom-ls--report nil
  "The function through which Flymake takes our findings.")

(defvar-local defcustom-ls--compiler-report nil
  "A function that repeats the compiler's last report, less what we have found.")

(defvar-local defcustom-ls--in-flymake nil
  "Non-nil if the findings go to Flymake: `alone' while it is only on for us.")

(defvar-local defcustom-ls--idle-backends nil
  "The backends that Flymake had when we turned it on.")

(defun defcustom-ls--flymake-diagnostic (finding)
  "Return FINDING as a Flymake diagnostic."
  (flymake-make-diagnostic
   (current-buffer)
   (marker-position (defcustom-ls--finding-start finding)) (marker-position (defcustom-ls--finding-end finding))
   (pcase (defcustom-ls--finding-level finding) ('error :error) ('warning :warning) (_ :note))
   (format "%s [%s]" (defcustom-ls--finding-message finding) (defcustom-ls--finding-code finding))
   nil defcustom-ls--click-properties))

(defun defcustom-ls--replace-report (report diagnostics)
  "Have the Flymake function REPORT show DIAGNOSTICS, and drop earlier ones."
  (save-restriction
    (widen)
    (funcall report diagnostics :force t :region (cons (point-min) (point-max)))))

(defun defcustom-ls-flymake (report &rest _)
  "Give the findings of defcustom-ls to the Flymake function REPORT."
  (setq defcustom-ls--report report)
  (defcustom-ls--replace-report
   report (mapcar #'defcustom-ls--flymake-diagnostic
                  ;; The text of some may have been deleted since.
                  (seq-filter (lambda (finding) (< (defcustom-ls--finding-start finding) (defcustom-ls--finding-end finding)))
                              defcustom-ls--findings))))

(defun defcustom-ls-flymake-byte-compile (report &rest args)
  "Run `elisp-flymake-byte-compile' with ARGS; give REPORT what we have not found."
  (setq defcustom-ls--compiler-report nil)
  (let ((buffer (current-buffer))
        (tick (buffer-chars-modified-tick)))
    (apply #'elisp-flymake-byte-compile
           (lambda (diagnostics &rest more)
             (with-current-buffer buffer
               (if (not (and (listp diagnostics) defcustom-ls--in-flymake))
                   (when defcustom-ls--in-flymake (apply report diagnostics more))
                 ;; Ours may come later.
                 (setq defcustom-ls--compiler-report
                       (lambda ()
                         (when (= tick (buffer-chars-modified-tick))
                           (defcustom-ls--replace-report
                            report
                            (seq-remove (lambda (diagnostic)
                                          (defcustom-ls--repeat-p (flymake-diagnostic-text diagnostic)
                                                                  (flymake-diagnostic-beg diagnostic)))
                                        diagnostics)))))
                 (funcall defcustom-ls--compiler-report))))
           args)))

(defun defcustom-ls--run-backend (backend)
  "Have Flymake run BACKEND now, and no other."
  (let ((flymake-diagnostic-functions (list backend)))
    (flymake-start)))

(defun defcustom-ls--swap-backend (old new)
  "Put the backend NEW in the place of OLD.  Return non-nil if OLD was running."
  (when (memq old flymake-diagnostic-functions)
    (setq-local flymake-diagnostic-functions (seq-uniq (cl-substitute new old flymake-diagnostic-functions)))
    (when (and flymake-mode (memq old (flymake-running-backends)))
      (defcustom-ls--replace-report (flymake-make-report-fn old) nil)
      t)))

(defun defcustom-ls--filter-compiler ()
  "Have the compiler run through us, unless Flymake has disabled it."
  (when (and (not (and flymake-mode (memq #'elisp-flymake-byte-compile (flymake-disabled-backends))))
             (defcustom-ls--swap-backend #'elisp-flymake-byte-compile #'defcustom-ls-flymake-byte-compile))
    (defcustom-ls--run-backend #'defcustom-ls-flymake-byte-compile)))

(defun defcustom-ls--restore-compiler ()
  "Have the compiler run by itself again, if this buffer lives on."
  (when (defcustom-ls--swap-backend #'defcustom-ls-flymake-byte-compile #'elisp-flymake-byte-compile)
    (defcustom-ls--run-in-buffer 0 (lambda () (when flymake-mode (flymake-start '(on-display)))))))

(defun defcustom-ls--stay-in-flymake ()
  "Be among Flymake's backends, whoever has set those since."
  (when defcustom-ls--in-flymake
    (add-hook 'flymake-diagnostic-functions #'defcustom-ls-flymake nil t)
    (defcustom-ls--filter-compiler)
    ;; Flymake itself may put its first check off until after the next command.
    (when (and flymake-mode (not defcustom-ls--report))
      (defcustom-ls--run-backend #'defcustom-ls-flymake))))

(defun defcustom-ls--refresh-flymake (&rest _)
  "Have Flymake show the findings as they now are."
  (when (and flymake-mode defcustom-ls--report)
    (defcustom-ls-flymake defcustom-ls--report)
    (when defcustom-ls--compiler-report (funcall defcustom-ls--compiler-report))))

(defun defcustom-ls--wake-backends ()
  "Give Flymake the backends back that it had, unless someone has set others."
  (when (and defcustom-ls--idle-backends (memq #'defcustom-ls-flymake flymake-diagnostic-functions))
    (setq-local flymake-diagnostic-functions (seq-union flymake-diagnostic-functions defcustom-ls--idle-backends))
    (setq defcustom-ls--idle-backends nil)
    t))

(defun defcustom-ls--flymake-toggled ()
  "Follow Flymake, of which the user or another client has taken charge."
  (setq defcustom-ls--in-flymake t
        defcustom-ls--report nil
        defcustom-ls--compiler-report nil)
  (let ((woken (defcustom-ls--wake-backends)))
    (defcustom-ls--stay-in-flymake)
    (when (and woken flymake-mode) (flymake-start t))))

(defun defcustom-ls--turn-on-flymake ()
  "Start Flymake afresh, for our own sake."
  (remove-hook 'flymake-mode-hook #'defcustom-ls--flymake-toggled t)
  (let ((flymake-start-on-flymake-mode nil))
    (flymake-mode 1))
  (setq defcustom-ls--report nil
        defcustom-ls--compiler-report nil)
  (defcustom-ls--join-flymake))

(defun defcustom-ls--join-flymake ()
  "Show the findings in Flymake."
  (cond (flymake-mode
         (setq defcustom-ls--in-flymake (or defcustom-ls--in-flymake t))
         (add-hook 'flymake-mode-hook #'defcustom-ls--flymake-toggled nil t)
         (defcustom-ls--stay-in-flymake))
        ((not defcustom-ls--in-flymake)
         (setq defcustom-ls--in-flymake 'alone
               defcustom-ls--idle-backends flymake-diagnostic-functions)
         (setq-local flymake-diagnostic-functions (list #'defcustom-ls-flymake))
         (defcustom-ls--turn-on-flymake))))

(defun defcustom-ls--leave-flymake ()
  "Leave Flymake as it was."
  (when defcustom-ls--in-flymake
    (let ((defcustom-ls--findings nil)) (defcustom-ls--refresh-flymake))
    (remove-hook 'flymake-mode-hook #'defcustom-ls--flymake-toggled t)
    (when (eq defcustom-ls--in-flymake 'alone) (flymake-mode -1))
    (defcustom-ls--wake-backends)
    (remove-hook 'flymake-diagnostic-functions #'defcustom-ls-flymake t)
    (defcustom-ls--restore-compiler)
    (setq defcustom-ls--in-flymake nil
          defcustom-ls--report nil
          defcustom-ls--compiler-report nil)))

(add-hook 'defcustom-ls--findings-hook #'defcustom-ls--refresh-flymake)

(provide 'defcustom-ls-flymake)
;;; defcustom-ls-flymake.el ends here
