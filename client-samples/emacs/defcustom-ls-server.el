;;; defcustom-ls-server.el --- Find the server, and describe this Emacs  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Which program is the server, and what it is told when it starts.

;;; Code:

(require 'seq)

(defvar package-user-dir)

(defgroup defcustom-ls nil
  "Check and complete options through the defcustom-ls language server."
  :group 'lisp
  :prefix "defcustom-ls-")

(defcustom defcustom-ls-command '("defcustom-ls" "--stdio")
  "The program that runs the server, and its arguments.
The program \"defcustom-ls\" stands for the first that exists of the
server inside this package, the one on variable `exec-path', and the
one that is built in the clone that holds this file."
  :type '(repeat string)
  :risky t)

(defcustom defcustom-ls-node-program "node"
  "The Node.js that runs the server inside this package, or in a clone."
  :type 'string
  :risky t)

(defconst defcustom-ls--directory
  (let ((file (or load-file-name buffer-file-name)))
    ;; Some package managers link the sources into a folder of their own.
    (file-name-directory (file-truename (concat (file-name-sans-extension file) ".el"))))
  "The folder of this package's sources.")

(defun defcustom-ls--script (folder)
  "Return the server's script in FOLDER, relative to this package, if it is there."
  (let ((script (expand-file-name (concat folder "/defcustom-ls.js") defcustom-ls--directory)))
    (and (file-exists-p script) script)))

(defun defcustom-ls--command ()
  "Return the server's command, or signal what is missing."
  (let* ((program (car defcustom-ls-command))
         (script (and (equal program "defcustom-ls")
                      (or (defcustom-ls--script "server")
                          (and (not (executable-find program)) (defcustom-ls--script "../../dist"))))))
    (cond ((and script (executable-find defcustom-ls-node-program))
           `(,defcustom-ls-node-program ,script ,@(cdr defcustom-ls-command)))
          (script (user-error "Cannot find %s; install Node.js 20.15 or later, or set `defcustom-ls-node-program'"
                              defcustom-ls-node-program))
          ((executable-find program) defcustom-ls-command)
          (t (user-error "Cannot find %s; run \"npm ci\" in its clone, or set `defcustom-ls-command'" program)))))

(defun defcustom-ls--load-path ()
  "Return the local folders of `load-path'."
  (mapcar #'expand-file-name (seq-remove #'file-remote-p (seq-filter #'stringp load-path))))

(defun defcustom-ls--initialization-options ()
  "Describe this Emacs, so that the server need not guess."
  (list :emacs
        (list :version emacs-version
              :lispDirectory (expand-file-name lisp-directory)
              :loadPath (vconcat (defcustom-ls--load-path))
              :packageUserDir (expand-file-name (or (bound-and-true-p package-user-dir) "elpa")
                                                user-emacs-directory)
              :userEmacsDirectory (expand-file-name user-emacs-directory))))

(provide 'defcustom-ls-server)
;;; defcustom-ls-server.el ends here
