;;; defcustom-ls-server.el --- Find the server, and describe this Emacs  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Which program is the server, what it is told when it starts, and how it
;; is doing.  This is all that turning the mode on loads.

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

(defun defcustom-ls--require (feature)
  "Require FEATURE, which is one of this package's.
Our folder may have been on `load-path' only while this file was loaded."
  (or (require feature nil t)
      (progn (add-to-list 'load-path (directory-file-name defcustom-ls--directory))
             (require feature))))

;;;; The program

(defconst defcustom-ls--needed-node "Node.js 22.2 or later (or 20.15 to 20.x)")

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
          (script (user-error "Cannot find %s; install %s, or set `defcustom-ls-node-program'"
                              defcustom-ls-node-program defcustom-ls--needed-node))
          ((executable-find program) defcustom-ls-command)
          (t (user-error "Cannot find %s; run \"npm ci\" in its clone, or set `defcustom-ls-command'" program)))))

(defun defcustom-ls--drain (pipe)
  "Read the rest of PIPE, and delete it.
No timer runs meanwhile, as one that throws would cut a sentinel short."
  (while (accept-process-output pipe 0 nil 0))
  (delete-process pipe))

;;;; This Emacs

(defun defcustom-ls--lisp-directory ()
  "Return the folder of Emacs's own library."
  (expand-file-name (or (bound-and-true-p lisp-directory) (file-name-directory (locate-library "subr")))))

(defun defcustom-ls--load-path ()
  "Return the local folders of `load-path'."
  (mapcar #'expand-file-name (seq-remove #'file-remote-p (seq-filter #'stringp load-path))))

(defun defcustom-ls--initialization-options ()
  "Describe this Emacs, so that the server need not guess."
  (list :emacs
        (list :version emacs-version
              :lispDirectory (defcustom-ls--lisp-directory)
              :loadPath (vconcat (defcustom-ls--load-path))
              :packageUserDir (expand-file-name (or (bound-and-true-p package-user-dir) "elpa")
                                                user-emacs-directory)
              :userEmacsDirectory (expand-file-name user-emacs-directory))))

;;;; What the mode must know before the rest is loaded

(defconst defcustom-ls--lisp-modes '(emacs-lisp-mode defcustom-ls-dir-locals-mode))

(defconst defcustom-ls--log-name "*defcustom-ls log*"
  "The buffer for the server's errors.  The first one creates it.")

(defvar-local defcustom-ls--wanted nil
  "Non-nil if this buffer has asked for the server.")

(defvar-local defcustom-ls--document nil
  "The buffer's `defcustom-ls--document', while the server has it.")

(defvar defcustom-ls--stop-hook nil
  "Run when the mode is turned off, for each loaded part to clean up.")

(defvar defcustom-ls--status nil
  "Nil if all is well, `indexing', or a string that says what has failed.")

(defvar defcustom-ls--told nil
  "The messages that the user has already had.")

(defun defcustom-ls--set-status (status)
  "Have the mode line show STATUS."
  (setq defcustom-ls--status status)
  (force-mode-line-update t))

(defun defcustom-ls--tell-once (text)
  "Show TEXT, unless the user has already had it."
  (unless (member text defcustom-ls--told)
    (push text defcustom-ls--told)
    (message "%s" text)))

(defun defcustom-ls--fail (reason)
  "Note that there is no server, for REASON."
  (defcustom-ls--set-status reason)
  (defcustom-ls--tell-once (concat "defcustom-ls: " reason)))

(defun defcustom-ls--run-in-buffer (seconds function)
  "Call FUNCTION after SECONDS in this buffer, if it is still live."
  (run-at-time seconds nil
               (lambda (buffer) (when (buffer-live-p buffer) (with-current-buffer buffer (funcall function))))
               (current-buffer)))

(provide 'defcustom-ls-server)
;;; defcustom-ls-server.el ends here
