;;; literate.el --- A configuration in Org  -*- lexical-binding: t -*-

(drive-start)
(drive-visit "notes.org")
(drive-equal "no server for ordinary notes" (drive-servers) nil)
(defconst drive-org-keys (mapcar #'key-binding (list (kbd "C-c '") (kbd "C-M-i") (kbd "C-h .") (kbd "TAB") [mouse-3])))

(drive-open "config.org")
(drive-wait "diagnostics in the Org buffer" (= (drive-count "value-mismatch") 2))
(drive-equal "Org keeps its keys"
             (mapcar #'key-binding (list (kbd "C-c '") (kbd "C-M-i") (kbd "C-h .") (kbd "TAB") [mouse-3]))
             drive-org-keys)
(goto-char (point-max))
(drive-equal "and its completion" (drive-typed (kbd "#+STARTU C-M-i")) "#+STARTUP: |")
(drive-to "'mesage)")
(drive-equal "completion in the Org buffer" (drive-typed (kbd "(setopt SPC kettle-so C-M-i")) "(setopt kettle-sound-file|")
(drive-to "'mes")
(drive-wait "the text is as it was" (= (drive-count "value-mismatch") 2))
(drive-quick-fix)
(drive-wait "a quick fix in the Org buffer" (string-search "\n  (setopt kettle-alert 'message)\n" (buffer-string)))

(save-current-buffer
  (drive-visit "plain.org")
  (drive-equal "notes without Lisp are left alone while the server runs" (drive-served-p) nil))

(drive-visit "config.org")
(drive-to "'plen")
(org-edit-special)
(drive-wait "a diagnostic in the edit buffer" (= (drive-count "value-mismatch") 1))
(drive-equal "at its place, on a line that Org escapes"
             (let ((diagnostic (cl-find "value-mismatch" (flymake-diagnostics) :key #'flymake-diagnostic-text :test #'string-search)))
               (buffer-substring-no-properties (flymake-diagnostic-beg diagnostic) (flymake-diagnostic-end diagnostic)))
             "plentty")
(goto-char (point-max))
(drive-equal "completion in the edit buffer knows the other blocks"
             (drive-typed (kbd "C-q C-j (setopt SPC my-milk SPC 'plen C-M-i")) "\n(setopt my-milk 'plenty|")
(drive-to "(setopt my-mi")
(drive-wait "hover in the edit buffer" (cl-find "none or plenty" (drive-echo) :test #'string-search))
(drive-to "'plen")
(drive-choose (if (eq defcustom-ls-client 'eglot) #'eglot-code-actions #'defcustom-ls-fix))
(drive-wait "a quick fix in the edit buffer" (and (string-search "'plenty))" (buffer-string)) (= (drive-count "value-mismatch") 0)))
(goto-char (point-min))
(insert "\n\n")
(drive-equal "M-. from the edit buffer to another block" (drive-jump "(setopt my-mi") (file-truename (expand-file-name "config.org" (getenv "PWD"))))
(delete-region 1 3)
(org-edit-src-exit)
(drive-wait "the edit reaches the Org buffer"
  (and (string-search ",* 🫖\" (setopt my-milk 'plenty))" (buffer-string)) (= (drive-count "value-mismatch") 0)))
