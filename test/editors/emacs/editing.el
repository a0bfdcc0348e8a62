;;; editing.el --- A session in a package's checkout, which is linked among the installed ones  -*- lexical-binding: t -*-

(drive-start)
(with-current-buffer "*scratch*"
  (lisp-interaction-mode)
  (drive-visit (find-library-name "subr"))
  (drive-visit (find-library-name "teapot"))
  (drive-equal "no server for the scratch buffer or a library" (drive-servers) nil))

;;;; Findings

(drive-open (expand-file-name "init.el" (getenv "PWD")))
(drive-wait "findings that need the index come with no key pressed"
  (and (= (drive-count "‘kettle-alert’") 1) (= (drive-count "‘teapot-cups’") 1)))
(drive-equal "the newer of two installed versions counts" (drive-count "integer") 1)
(drive-equal "Flymake runs no check that was off" flymake-diagnostic-functions '(defcustom-ls-flymake))

(let ((emacs-lisp-mode-hook (cons #'flymake-mode emacs-lisp-mode-hook)))
  (drive-open "kettle.el"))
(drive-to ";;; Code:\n")
(insert "(defun kettle-boil (unused) \"boil it 🫖\" (forward-line 1))\n")
(save-buffer)
(flymake-start)
(drive-wait "Emacs's byte compiler and checkdoc stay, where they were on"
  (and (= (drive-count "Unused lexical argument") 1) (> (drive-count "capitalized") 0)))
(drive-wait "a fault that both find shows once"
  (and (= (drive-count "missing-type") 1) (= (drive-count "missing :type\\|fails to specify type") 0)))

(goto-char (point-max))
(let ((start (point)))
  (drive-type "(defcustom kettle-new 1)\C-b")
  (drive-echo)
  (drive-pause 0.5)
  (drive-equal "a form that is being typed is not scolded" (drive-count "missing-argument") 0)
  (goto-char (point-min))
  (drive-echo)
  (drive-wait "until it is left" (= (drive-count "missing-argument") 1))
  (delete-region start (point-max)))

;;;; Completion

(let ((start (goto-char (point-max))))
  (insert "(setopt tab-always-indent 'compleet)")
  (save-buffer)
  (drive-wait "Emacs's library is indexed" (> (drive-count "compleet") 0))
  (delete-region start (point-max)))

(pcase-dolist (`(,keys ,expected)
               '(("(add-to-list 'load-pa\t" "(add-to-list 'load-path|")
                 ("(add-to-list 'auto-mode-al\t" "(add-to-list 'auto-mode-alist|")
                 ("(setopt display-buffer-alist '((\"x\" display-buffer-in-s\t"
                  "(setopt display-buffer-alist '((\"x\" display-buffer-in-side-window|")
                 ("(setq d-b-ali\t" "(setq display-buffer-alist|")
                 ("(buffer-substring-no-p\t" "(buffer-substring-no-properties|")
                 ("(setopt tab-always-indent 'comp\t" "(setopt tab-always-indent 'complete|")
                 ("(load-theme 'wom\t" "(load-theme 'wombat|")
                 ("(setopt teapot-c\t" "(setopt teapot-cups|")
                 ("(defcustom a 1 \"🫖\" :gr\t" "(defcustom a 1 \"🫖\" :group|")
                 ("(defcustom a 1 \"A.\" :link '(url\t" "(defcustom a 1 \"A.\" :link '(url-link|")
                 ("(defcustom a 1 \"A.\" :type choi\t" "(defcustom a 1 \"A.\" :type '(choice |sexp)")
                 ("(defcustom a 1 \"A.\" :type repe\tstri\t" "(defcustom a 1 \"A.\" :type '(repeat string|)")
                 ("(defface a '((t :fore\t \"darkgol\t" "(defface a '((t :foreground \"darkgoldenrod|")))
  (goto-char (point-max))
  (drive-equal (concat "completes " expected)
               (drive-typed (vconcat (mapcar (lambda (key) (if (eq key ?\t) ?\M-\C-i key)) keys)))
               expected))

(let ((start (goto-char (point-max))))
  (insert "(defcustom a 1 \"A.\" :type '(choice (c")
  (drive-equal "the usual answer comes first" (car (drive-candidates)) "const")
  (let ((completion-styles '(flex)))
    (insert "hc")
    (drive-equal "under the user's own styles" (car (drive-candidates)) "choice"))
  (delete-region start (point))
  (insert "(setopt kettle-alert 'be")
  (drive-equal "annotations say something"
               (funcall (plist-get (nthcdr 3 (run-hook-with-args-until-success 'completion-at-point-functions))
                                   :annotation-function)
                        "bell")
               " Ring the bell")
  (delete-region start (point)))

;;;; ElDoc, Imenu and xref

(drive-to ":key-t")
(drive-wait "hover" (cl-find "The type of each key" (drive-echo) :test #'string-search))
(drive-to "(forward-line ")
(drive-wait "Emacs's ElDoc" (cl-find "&optional" (drive-echo) :test #'string-search))
(drive-to "(defcustom kettle-al")
(drive-equal "ElDoc gives the choices first" (car (last (drive-echo)))
             "Type: bell, message or nil — kettle-alert: How to say that the tea is ready.")
(let ((start (goto-char (point-max))))
  (insert "(setq fill-column 70)")
  (backward-char 5)
  (drive-wait "or the type, as one line after the one that Emacs would show"
    (pcase (drive-echo) (`(,own "Type: an integer") (string-search "Column beyond" own))))
  (delete-region start (point-max)))
(save-current-buffer
  (drive-open "init.el")
  (let ((start (goto-char (point-max))))
    (insert "(setq history-length 5) ; defcustom-ls: ignore overwritten-setting\n(setq history-length 7)")
    (drive-to "(setq history-len")
    (drive-wait "or the line that replaces this one"
      (string-match-p "\\`Replaced by .?7.? at .?init.el:[0-9]+" (or (car (last (drive-echo))) "")))
    (delete-region start (point-max))))
(switch-to-buffer (current-buffer))
(drive-wait "Emacs's Imenu" (assoc "kettle-boil" (imenu--make-index-alist)))
(drive-equal "Emacs's M-." (file-name-base (file-name-base (drive-jump "(defgr"))) "custom")

;;;; Edits

(drive-to ":link \"h")
(drive-quick-fix)
(drive-wait "quick fix" (string-search ":link '(url-link \"https" (buffer-string)))
(drive-to "(defcustom kettle-sound")
(call-interactively #'defcustom-ls-explain)
(drive-equal "a finding is explained" (with-current-buffer "*Help*" (current-word)) "missing-type")

(drive-visit "init.el")
(drive-equal "M-. to an option that is not loaded" (drive-jump "(kettle-al") (file-truename "kettle.el"))
(drive-to "(kettle-al")
(drive-rename "kettle-tea-alert")
(save-some-buffers t)
(drive-equal "rename edits a linked file once"
             (mapcar (lambda (file) (with-temp-buffer (insert-file-contents file) (how-many "(\\(defcustom \\)?kettle-tea-alert ")))
                     '("init.el" "kettle.el"))
             '(1 1))
(drive-to "(setopt teapot-c")
(ignore-errors (drive-rename "teapot-mugs"))
(drive-equal "rename leaves installed packages alone"
             (seq-filter (lambda (buffer) (and (buffer-file-name buffer) (buffer-modified-p buffer))) (buffer-list))
             nil)

;;;; Other files

(drive-open ".dir-locals.el")
(drive-wait ".dir-locals.el" (= (drive-count "missing-dot") 1))
(drive-open "tea.el")
(insert "(defcustom tea-size 1 \"Size.\" :type 'integer)\n")
(write-file "coffee.el")
(drive-wait "connected under a new name" (drive-served-p))
(drive-to "tea-s")
(drive-wait "edits follow a buffer that is saved under a new name"
  (ignore-errors (drive-rename "coffee-size"))
  (string-search "coffee-size" (buffer-string)))
(save-buffer)
(drive-visit "other.lisp")
(drive-equal "Common Lisp is left alone" (drive-served-p) nil)

(drive-visit "init.el")
(with-current-buffer (defcustom-ls-check)
  (drive-wait "the check ends" (not (get-buffer-process (current-buffer)))))
(next-error)
(drive-equal "next-error follows the check" (list (buffer-name (window-buffer)) (with-current-buffer (window-buffer) (current-word)))
             '(".dir-locals.el" "72"))

(kill-buffer "*defcustom-ls-check*")
(drive-visit "init.el")
(defcustom-ls-mode -1)
(drive-equal "Flymake is as it was" (list flymake-mode (car (memq 'elisp-flymake-byte-compile flymake-diagnostic-functions)))
             '(nil elisp-flymake-byte-compile))
(drive-visit (expand-file-name "cocoa.el" (getenv "PWD")))
(drive-pause 0.3)
(drive-wait "no server is left" (not (drive-servers)))
(drive-equal "turning the mode off leaves Emacs as it was" (drive-leftovers) nil)
