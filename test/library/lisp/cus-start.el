;;; cus-start.el --- A table of options, laid out as Emacs lays out those it defines in C  -*- lexical-binding: t -*-

(let ((shapes '(choice (const box) (const bar))))
  (dolist (row `((tab-width tools integer)
                 (fill-column (tools convenience) integer "20.1" :safe integerp)
                 (cursor-type tools ,shapes)))
    (ignore row)))
