;;; defcustom-ls-org.el --- Which Org files are Lisp  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Any Org buffer loads this, and only one with Lisp that runs loads the rest.

;;; Code:

(defconst defcustom-ls--lisp-block "^[ \t]*#\\+begin_src[ \t]+\\(?:emacs-lisp\\|elisp\\)\\(?:[ \t].*\\)?$")

(defun defcustom-ls--search (regexp)
  "Return non-nil if REGEXP matches anywhere in this buffer, in any letter case."
  (save-excursion
    (save-restriction
      (widen)
      (goto-char (point-min))
      (let ((case-fold-search t))
        (re-search-forward regexp nil t)))))

(defun defcustom-ls--org-has-lisp-p ()
  "Return non-nil if this Org buffer has a block of Emacs Lisp."
  (defcustom-ls--search defcustom-ls--lisp-block))

(defun defcustom-ls--named-in-p (name file)
  "Return non-nil if a string in FILE ends in the file NAME."
  (and file
       (file-regular-p file)
       (file-readable-p file)
       (with-temp-buffer
         (insert-file-contents file)
         (defcustom-ls--search (concat "[\"/]" (regexp-quote name) "\"")))))

(defun defcustom-ls--org-is-lisp-p ()
  "Return non-nil if the Lisp in this Org buffer is tangled or loaded.
Notes have examples too, and those start no server."
  (let ((name (file-name-nondirectory buffer-file-name)))
    (and (defcustom-ls--org-has-lisp-p)
         (or (defcustom-ls--search
              (rx bol (* blank)
                  (or (seq "#+begin_src" (+ blank) (or "emacs-lisp" "elisp") blank)
                      (seq (or ":" (seq "#+property:" (+ blank)))
                           "header-args" (? (or ":emacs-lisp" ":elisp")) (? "+") (? ":") blank))
                  (* nonl) ":tangle" (+ blank) (or (not (any "n \t\n")) (seq "n" (not "o")) (seq "no" graph))))
             (defcustom-ls--search
              (rx bol (* blank) "#+header" (? "s") ":" (* nonl) ":tangle" (+ blank) (or "yes" (seq (* graph) ".el"))
                  (* nonl) "\n" (* (* blank) "#+" (or "header" "name") (* nonl) "\n")
                  (* blank) "#+begin_src" (+ blank) (or "emacs-lisp" "elisp")))
             (and (equal name "config.org") (file-exists-p "init.el"))
             (file-exists-p (file-name-with-extension name "el"))
             (seq-some (lambda (file) (defcustom-ls--named-in-p name file))
                       (list "init.el" ".emacs" user-init-file))))))

(provide 'defcustom-ls-org)
;;; defcustom-ls-org.el ends here
