;;; drive.el --- Uses defcustom-ls.el as a person would, in the demo's folder  -*- lexical-binding: t -*-

(require 'cl-lib)
(require 'find-func)
(require 'imenu)
(require 'defcustom-ls)

(defun drive-wait (what condition)
  "Let Emacs run until CONDITION returns non-nil; print WHAT then."
  (let ((deadline (+ (float-time) 40)))
    (while (not (funcall condition))
      (when (> (float-time) deadline) (error "Timed out: %s" what))
      (accept-process-output nil 0.05)
      ;; Batch mode is never idle.
      (dolist (timer (copy-sequence timer-idle-list)) (timer-event-handler timer))))
  (princ (format "ok: %s\n" what)))

(defun drive-visit (file)
  (find-file file)
  (run-hooks 'post-command-hook))

(defun drive-served-p ()
  (or (bound-and-true-p lsp-managed-mode) (and (featurep 'eglot) (eglot-managed-p))))

(defun drive-diagnostic-p (text)
  (cl-some (lambda (diagnostic) (string-search text (flymake-diagnostic-text diagnostic))) (flymake-diagnostics)))

(defun drive-to (text)
  (goto-char (point-min))
  (search-forward text))

(defun drive-complete (after typed expected)
  "Type TYPED just AFTER some text and complete; tell whether that gives EXPECTED."
  (drive-to after)
  (let ((start (point)))
    (insert typed)
    (completion-at-point)
    (prog1 (equal (buffer-substring start (point)) expected)
      (delete-region start (point)))))

(defun drive-eldoc-p (text)
  "Tell whether the echo area gets TEXT at point."
  (let (shown)
    (let ((eldoc-display-functions (list (lambda (docs _) (push (mapconcat #'car docs "\n") shown)))))
      (eldoc-print-current-symbol-info t)
      (dotimes (_ 10) (accept-process-output nil 0.03)))
    (cl-some (lambda (message) (string-search text message)) shown)))

(defun drive-jumps-to-p (text file)
  (drive-to text)
  (save-current-buffer
    (let ((this-command 'xref-find-definitions))
      (call-interactively #'xref-find-definitions))
    (string-search file buffer-file-name)))

(defun drive-quick-fix ()
  (if (eq defcustom-ls-client 'eglot)
      (eglot-execute (eglot-current-server) (car (eglot-code-actions (point) nil "quickfix")))
    (lsp-execute-code-action (seq-first (lsp-code-actions-at-point)))))

(defun drive (client)
  (setq defcustom-ls-client client
        trusted-content :all
        eglot-confirm-server-edits nil
        lsp-auto-guess-root t
        lsp-client-packages nil
        lsp-enable-snippet nil
        lsp-diagnostics-provider :flymake)
  (defcustom-ls-mode 1)
  (with-current-buffer "*scratch*"
    (lisp-interaction-mode)
    (run-hooks 'post-command-hook)
    (drive-visit (find-library-name "subr"))
    (drive-wait "no server for the scratch buffer or a library" (lambda () (null (process-list)))))

  (drive-visit "kettle.el")
  (drive-wait "connected" #'drive-served-p)
  (drive-to ";;; Code:\n")
  (insert "(defun kettle-boil (unused) \"boil it\" (forward-line 1))\n")
  (drive-wait "diagnostic" (lambda () (flymake-start) (accept-process-output nil 0.5) (drive-diagnostic-p "has no `:type`")))
  (drive-wait "Emacs's byte-compile check"
              (lambda ()
                (flymake-start)
                ;; In batch mode, only waiting for this very process runs its sentinel.
                (while (accept-process-output elisp-flymake--byte-compile-process 5))
                (drive-diagnostic-p "Unused lexical argument")))
  (drive-wait "Emacs's checkdoc" (lambda () (drive-diagnostic-p "capitalized")))
  (drive-wait "completion" (lambda () (drive-complete "each tea.\"" " :initi" " :initialize")))
  (drive-wait "Emacs's completion" (lambda () (drive-complete "boil it\"" " (buffer-substring-no-p" " (buffer-substring-no-properties")))
  (drive-wait "hover" (lambda () (drive-to ":key-t") (drive-eldoc-p "The type of each key")))
  (drive-wait "Emacs's eldoc" (lambda () (drive-to "(forward-line ") (drive-eldoc-p "&optional")))
  (drive-wait "Emacs's imenu" (lambda () (assoc "kettle-boil" (imenu--make-index-alist))))
  (drive-wait "Emacs's M-." (lambda () (drive-jumps-to-p "(defgr" "custom.el")))
  (drive-to ":link \"h")
  (drive-quick-fix)
  (drive-wait "quick fix" (lambda () (string-search ":link '(url-link \"https" (buffer-string))))

  (drive-visit "init.el")
  (drive-wait "connected in a second file" #'drive-served-p)
  (drive-wait "M-. to an option that is not loaded" (lambda () (drive-jumps-to-p "(kettle-al" "kettle.el")))
  (drive-visit ".dir-locals.el")
  (drive-wait ".dir-locals.el" (lambda () (flymake-start) (accept-process-output nil 0.2) (drive-diagnostic-p "Without a dot")))
  (drive-visit "other.lisp")
  (drive-wait "Common Lisp is left alone" (lambda () (not (drive-served-p))))
  (kill-emacs 0))
