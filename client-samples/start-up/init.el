;;; init.el --- A configuration for `show' to explain  -*- lexical-binding: t -*-

(setq history-length 500)
(setq custom-file (locate-user-emacs-file "custom.el"))
(load custom-file)

(keymap-global-set "C-c a" #'org-agenda)
(with-eval-after-load 'org
  (setq org-log-done 'time))
