;;; archive.el --- Installs the archive into an empty home, and uses it  -*- lexical-binding: t -*-

(drive-equal "no other server is at hand" (executable-find "defcustom-ls") nil)
(package-install-file (getenv "DRIVE_ARCHIVE"))
(drive-equal "it compiles without a warning"
             (when-let* ((log (get-buffer "*Compile-Log*"))) (with-current-buffer log (string-match-p "Warning\\|Error" (buffer-string))))
             nil)
(defcustom-ls-mode 1)
(drive-open (expand-file-name "kettle.el" (getenv "PWD")))
(drive-wait "a finding through the mode" (= (drive-count "missing-type") 1))
(with-current-buffer (defcustom-ls-check)
  (drive-wait "a finding through the command"
    (and (not (get-buffer-process (current-buffer))) (string-match-p "^kettle.el:.*missing-type" (buffer-string)))))
(with-temp-file (locate-user-emacs-file "init.el")
  (insert "(defcustom-ls-mode 1)\n"
          "(add-to-list 'eglot-server-programs '(text-mode \"words\"))\n"
          "(add-to-list 'org-structure-template-alist '(\"el\" . \"src elisp\"))\n"
          "(setopt fill-column \"wide\")\n"))
(with-current-buffer (defcustom-ls-check t)
  (drive-wait "the configuration is checked" (not (get-buffer-process (current-buffer))))
  (drive-equal "with Emacs's quotes" (how-many "^init.el:4:.*‘fill-column’.*value-mismatch" 1) 1)
  (drive-equal "the mode need not stand last" (how-many "^init.el:[23]:.*used-before-load" 1) 2))
