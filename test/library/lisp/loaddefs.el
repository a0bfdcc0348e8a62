;;; loaddefs.el --- What is known before its library has loaded  -*- lexical-binding: t -*-

(defvar global-auto-revert-mode nil)
(autoload 'global-auto-revert-mode "autorevert" nil t)
(autoload 'auto-revert-mode "autorevert" nil t)
