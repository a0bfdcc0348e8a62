;;; custom.el --- What Customize saved  -*- lexical-binding: t -*-
(custom-set-variables '(history-length 777))
