;;; init.el --- Settings for the tea timer  -*- lexical-binding: t -*-

(use-package kettle
  :custom
  (kettle-alert 'mesage))
