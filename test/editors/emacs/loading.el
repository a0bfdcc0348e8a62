;;; loading.el --- The mode and its options, however the main file was loaded  -*- lexical-binding: t -*-

(defcustom-ls-mode 1)
(drive-equal "the options are there"
             (seq-remove #'custom-variable-p
                         '(defcustom-ls-mode defcustom-ls-client defcustom-ls-command defcustom-ls-library-regexp))
             nil)
(find-file ".dir-locals.el")
(drive-equal "so is the major mode" major-mode 'defcustom-ls-dir-locals-mode)
(drive-open "init.el")
(drive-equal "the commands load" (drive-refusal #'defcustom-ls-fix) "There is nothing to fix here")
