;;; defcustom-ls-check.el --- Check a project, and explain a rule  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; The commands that run the server's program, and so work with the mode off.

;;; Code:

(require 'compile)
(require 'defcustom-ls-server)
(eval-and-compile (defcustom-ls--require 'defcustom-ls-findings))
(require 'defcustom-ls-program)
(require 'project)

(defun defcustom-ls--targets ()
  "Return the files and folders that this buffer belongs with."
  (let ((root (when-let* ((project (project-current))) (project-root project))))
    (cond ((or (file-in-directory-p default-directory user-emacs-directory)
               (and buffer-file-name user-init-file (file-equal-p buffer-file-name user-init-file)))
           (if (and root (file-in-directory-p root user-emacs-directory) (not (file-equal-p root user-emacs-directory)))
               (list root)
             (defcustom-ls--configuration)))
          ((and root (not (file-equal-p root "~"))) (list root))
          ((and buffer-file-name (or defcustom-ls--document (derived-mode-p 'lisp-data-mode))) (list buffer-file-name))
          (t (defcustom-ls--configuration)))))

;;;###autoload
(defun defcustom-ls-check (&optional configuration)
  "Check this project, and list the findings for \\[next-error].
In your configuration or outside any project, or with the prefix
argument CONFIGURATION, check your whole configuration.  A Lisp file
that belongs to neither is checked alone."
  (interactive "P")
  (let* ((targets (mapcar #'expand-file-name (or (if configuration (defcustom-ls--configuration) (defcustom-ls--targets))
                                                 (user-error "There is no configuration in %s" user-emacs-directory))))
         (default-directory (file-name-directory (car targets))))
    (when (file-remote-p default-directory)
      (user-error "Cannot check a remote project"))
    (defcustom-ls--offer-to-save targets)
    (compilation-start (mapconcat #'shell-quote-argument (apply #'defcustom-ls--command-line "check" targets) " ")
                       #'defcustom-ls-check-mode)))

(defun defcustom-ls--requote-output ()
  "Give Emacs's quotes to the lines of output that have just become whole."
  (let ((start (save-excursion (goto-char compilation-filter-start) (line-beginning-position)))
        (end (line-beginning-position)))
    (save-excursion
      (goto-char end)
      (insert-before-markers (defcustom-ls--requote (delete-and-extract-region start end))))))

(define-derived-mode defcustom-ls-check-mode compilation-mode "Defcustom-LS-Check"
  "Major mode for the findings of `defcustom-ls-check'."
  :interactive nil
  (add-hook 'compilation-filter-hook #'defcustom-ls--requote-output nil t)
  (setq-local compilation-error-regexp-alist
              '(("^\\(.+?\\):\\([0-9]+\\):\\([0-9]+\\): \\(?:error\\|\\(warning\\)\\|\\(information\\|hint\\|note\\)\\): " 1 2 3 (4 . 5)))
              compilation-error-screen-columns nil
              ;; A terminal would get colours and progress.
              process-connection-type nil
              process-environment (defcustom-ls--environment)
              compilation-exit-message-function
              (lambda (_status code message)
                (cons (pcase code (0 "found no problems\n") (1 "found problems\n") (_ message)) code))))

(defun defcustom-ls--output (&rest args)
  "Return what the server's program prints, given ARGS."
  (let ((command (apply #'defcustom-ls--command-line args))
        (default-directory temporary-file-directory)
        (coding-system-for-read 'utf-8))
    (with-temp-buffer
      (unless (eql 0 (apply #'call-process (car command) nil t nil (cdr command)))
        (user-error "%s" (string-trim (buffer-string))))
      (buffer-string))))

(defun defcustom-ls--code-at-point ()
  "Return the code of the finding at point, in a file or in a list of findings."
  (if-let* ((finding (defcustom-ls--finding-at-point)))
      (defcustom-ls--finding-code finding)
    (save-excursion
      (forward-line 0)
      (and (derived-mode-p 'defcustom-ls-check-mode 'flymake-diagnostics-buffer-mode)
           (looking-at ".*\\[\\([a-z-]+\\)\\] *$")
           (match-string-no-properties 1)))))

;;;###autoload
(defun defcustom-ls-explain (code)
  "Explain the rule CODE: by default, that of the finding at point."
  (interactive
   (list (or (defcustom-ls--code-at-point)
             (completing-read "Explain rule: "
                              (mapcar (lambda (line) (car (split-string line)))
                                      (split-string (defcustom-ls--output "explain") "\n" t))
                              nil t))))
  (let ((text (defcustom-ls--output "explain" code)))
    (help-setup-xref (list #'defcustom-ls-explain code) (called-interactively-p 'interactive))
    (with-help-window (help-buffer)
      ;; The examples are indented, and their backquotes are Lisp's.
      (princ (replace-regexp-in-string "^[^ \n].*" (lambda (line) (save-match-data (defcustom-ls--requote line))) text t t))
      (with-current-buffer standard-output (visual-line-mode 1)))))

(provide 'defcustom-ls-check)
;;; defcustom-ls-check.el ends here
