;;; load.el --- Load libraries and report on their options  -*- lexical-binding: t -*-

(require 'cus-edit)
(require 'tool-bar)

(defun load-report ()
  "Load the files on the command line; print each option with Emacs's verdict on its default."
  (dolist (file (prog1 command-line-args-left (setq command-line-args-left nil)))
    (with-temp-buffer
      (insert-file-contents file)
      (emacs-lisp-mode)
      (condition-case nil
          (while (progn (forward-comment (buffer-size)) (not (eobp))) (read (current-buffer)))
        (error (princ (format "\nunreadable\t%s\n" file)))))
    (let ((library (replace-regexp-in-string "\\.el\\(\\.gz\\)?\\'" "" file)))
      (unless (featurep (intern (file-name-nondirectory library)))
        (ignore-errors (load library nil t)))))
  (mapatoms
   (lambda (symbol)
     (when (get symbol 'standard-value)
       (princ (format "\n%s\t%s\n"
                      (condition-case nil
                          (if (widget-apply (widget-convert (custom-variable-type symbol))
                                            :match (eval (car (get symbol 'standard-value)) t))
                              "match"
                            "mismatch")
                        (error "broken-type"))
                      symbol)))))
  ;; Some libraries ask questions when Emacs exits.
  (setq kill-emacs-hook nil))
