;;; drive.el --- Uses defcustom-ls as a person would, in a daemon  -*- lexical-binding: t -*-

;; The other files here are scenarios.  Each check prints a line that starts with "ok: ".

(require 'cl-lib)
(require 'find-func)
(require 'imenu)
(require 'package)
(require 'subr-x)

(setq-default trusted-content :all)
(setq eglot-confirm-server-edits nil
      enable-local-variables :safe
      make-backup-files nil
      create-lockfiles nil
      auto-save-default nil
      lsp-auto-guess-root t
      lsp-client-packages nil
      lsp-enable-snippet nil
      lsp-restart 'ignore
      package-directory-list (split-string (or (getenv "DRIVE_PACKAGES") "") path-separator t))
(package-initialize)
;; A folder with another version of Eglot.
(when (getenv "DRIVE_EGLOT") (push (getenv "DRIVE_EGLOT") load-path))

(defun drive-print (format &rest args)
  (princ (concat (apply #'format format args) "\n") #'external-debugging-output))

(defun drive-run (scenario)
  "Load SCENARIO once the daemon is up, and exit."
  (run-at-time 0 nil (lambda ()
                       (condition-case failure
                           (progn (load scenario nil t) (kill-emacs 0))
                         (error (drive-print "failed: %S" failure) (kill-emacs 1))))))

(defun drive-said-count (regexp)
  (with-current-buffer (messages-buffer) (how-many regexp 1 (point-max))))

(defun drive-pause (seconds)
  "Be idle for SECONDS, as when waiting for a key."
  (catch 'drive-pause
    (letrec ((end (lambda ()
                    ;; Timers also run while another waits to write, and that must not be cut short.
                    (if (seq-some (lambda (frame) (eq (cadr frame) 'process-send-string)) (backtrace-frames))
                        (run-at-time 0.01 nil end)
                      (throw 'drive-pause nil)))))
      (run-at-time seconds nil end))
    (while t (read-event))))

(defun drive-end-idleness ()
  "Only real input does that, and a signal is the only input that a daemon gets."
  (define-key special-event-map [sigusr1] nil)
  (signal-process (emacs-pid) 'sigusr1)
  (with-timeout (5 (error "No signal came")) (read-event)))

(defmacro drive-wait (what &rest condition)
  "Let Emacs run until CONDITION holds; print WHAT then."
  (declare (indent 1))
  `(let ((deadline (+ (float-time) (string-to-number (or (getenv "DRIVE_PATIENCE") "120")))))
     (while (not (progn ,@condition))
       (when (> (float-time) deadline) (error "Timed out: %s, with %S" ,what (drive-messages)))
       (drive-pause 0.02))
     (drive-print "ok: %s" ,what)))

(defun drive-equal (what actual expected)
  (unless (equal actual expected) (error "%s: expected %S, got %S" what expected actual))
  (drive-print "ok: %s" what))

(defun drive-own-p ()
  (eq defcustom-ls-client 'own))

(defun drive-served-p ()
  (and defcustom-ls--document (defcustom-ls--call #'defcustom-ls--client-ready-p) t))

(defun drive-servers ()
  (seq-filter (lambda (process) (string-match-p "\\`\\(defcustom-ls\\|EGLOT\\)" (process-name process))) (process-list)))

(defun drive-visit (file)
  (find-file file)
  (unless (drive-own-p) (run-hooks 'post-command-hook))
  (drive-pause 0.01))

(defun drive-open (file)
  (drive-visit file)
  (drive-wait (concat "connected in " (file-name-nondirectory file)) (drive-served-p)))

(defun drive-messages ()
  "The findings of every checker, as Flymake or Flycheck has them."
  (append (mapcar #'flymake-diagnostic-text (and (bound-and-true-p flymake-mode) (flymake-diagnostics)))
          (mapcar #'flycheck-error-format-message-and-id (bound-and-true-p flycheck-current-errors))))

(defun drive-count (regexp)
  (cl-count regexp (drive-messages) :test #'string-match-p))

(defun drive-option (name type)
  (format "(defcustom %s nil \"An option.\" :type '%s :group 'tools)\n" name type))

(defun drive-to (text)
  (goto-char (point-min))
  (search-forward text))

(defun drive-type (keys)
  "Run KEYS as the command loop would."
  (switch-to-buffer (current-buffer))
  (execute-kbd-macro keys)
  (drive-end-idleness))

(defun drive-typed (keys)
  "Return what KEYS leave on a new line at point, with | for point; then take it out."
  (let ((start (point))
        (end (copy-marker (point) t)))
    (drive-type keys)
    (completion-in-region-mode -1)
    (prog1 (concat (buffer-substring-no-properties start (point)) "|" (buffer-substring-no-properties (point) end))
      (delete-region start end))))

(defun drive-candidates ()
  "All that completion has at point, in the order of the list."
  (pcase (cdr (run-hook-wrapped 'completion-at-point-functions #'completion--capf-wrapper 'all))
    (`(,start ,end ,table . ,properties)
     (let ((all (completion-all-completions (buffer-substring-no-properties start end) table
                                            (plist-get properties :predicate) (- (point) start))))
       (when all (setcdr (last all) nil))
       all))))

(defun drive-echo ()
  "The lines that ElDoc has for the echo area at point."
  (let* ((shown nil)
         (eldoc-display-functions (list (lambda (docs _) (setq shown docs)))))
    (eldoc-print-current-symbol-info t)
    ;; The server answers in order.
    (defcustom-ls--request "textDocument/hover" (defcustom-ls--at-point))
    (drive-pause 0.05)
    (if (< emacs-major-version 30)
        (mapcar #'car shown)
      (with-temp-buffer
        (eldoc--echo-area-render shown)
        (split-string (buffer-substring-no-properties 1 (point-max)) "\n" t)))))

(defun drive-jump (text)
  "Return the file that \\[xref-find-definitions] goes to from TEXT."
  (drive-to text)
  (save-window-excursion
    (save-current-buffer
      (let ((this-command 'xref-find-definitions))
        (call-interactively #'xref-find-definitions))
      (file-truename buffer-file-name))))

(defun drive-choose (command &optional choose)
  "Run COMMAND; answer its prompt with what CHOOSE picks from the list, or with the first."
  (let ((last-nonmenu-event ?\r)
        (completing-read-function
         (lambda (_prompt table &rest _)
           (funcall (or choose #'car) (all-completions "" table)))))
    (call-interactively command)))

(defun drive-refusal (function)
  (condition-case refusal (progn (funcall function) "no refusal")
    (user-error (error-message-string refusal))))

(defun drive-quick-fix ()
  (pcase defcustom-ls-client
    ('own (drive-choose #'defcustom-ls-fix))
    ('eglot (drive-choose (lambda () (interactive) (eglot-code-actions (point) nil "quickfix" t))))
    (_ (lsp-execute-code-action (seq-first (lsp-code-actions-at-point))))))

(defun drive-rename (name)
  (funcall (pcase defcustom-ls-client ('own #'defcustom-ls-rename) ('eglot #'eglot-rename) (_ #'lsp-rename)) name))

(defun drive-leftovers ()
  "What is still there of the mode: processes, timers, buffers, overlays, advice, and functions in any variable."
  (let (left)
    (cl-labels ((ours-p (thing) (and (symbolp thing) (string-prefix-p "defcustom-ls" (symbol-name thing)) (fboundp thing)))
                (look (name value)
                  (when (and (proper-list-p value) (not (string-prefix-p "defcustom-ls" (symbol-name name)))
                             (string-match-p "-\\(hook\\|functions\\|programs\\)\\'\\|\\`auto-mode" (symbol-name name))
                             (seq-some (lambda (entry) (or (ours-p entry) (ours-p (cdr-safe entry)))) value))
                    (push name left))))
      (mapatoms (lambda (name)
                  (when (default-boundp name) (look name (default-value name)))
                  (when (fboundp name) (advice-mapc (lambda (advice _) (when (ours-p advice) (push name left))) name))))
      (dolist (buffer (buffer-list))
        (with-current-buffer buffer
          (dolist (local (buffer-local-variables)) (when (consp local) (look (car local) (cdr local))))
          (dolist (overlay (overlays-in (point-min) (point-max)))
            (when (where-is-internal 'defcustom-ls-fix-at-mouse (list (or (overlay-get overlay 'keymap) (make-sparse-keymap))))
              (push overlay left)))
          (when (string-match-p "defcustom-ls \\(sent\\|events\\|stderr\\)" (buffer-name)) (push buffer left))))
      (append left (drive-servers) (get-variable-watchers 'load-path)
              (seq-filter #'ours-p (mapcar #'timer--function (append timer-list timer-idle-list)))))))

(defun drive-start ()
  (require 'defcustom-ls)
  (when (getenv "DRIVE_CLIENT") (setq defcustom-ls-client (intern (getenv "DRIVE_CLIENT"))))
  (defcustom-ls-mode 1)
  ;; Other tests may keep the machine busy.
  (with-eval-after-load 'defcustom-ls-protocol (setq defcustom-ls--patience 60)))
