;;; defcustom-ls.el --- Check and complete options, hooks, keys and faces  -*- lexical-binding: t -*-

;; Version: 0.1.0
;; Package-Requires: ((emacs "28.1"))
;; Keywords: lisp, tools
;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Turn on `defcustom-ls-mode' to run the defcustom-ls language server in
;; your own Emacs Lisp files and Org configurations.  The server needs
;; Node.js 22.2 or later (or 20.15 to 20.x).  It only adds to what Emacs does:
;; completion, ElDoc, xref, Imenu, your checkers and your other servers stay.
;;
;; `defcustom-ls-check' lists the findings in a whole project or
;; configuration.  `defcustom-ls-explain' explains the one at point, and
;; `defcustom-ls-fix' mends it.  `defcustom-ls-show' tells what your
;; configuration changes, and by which line.  `defcustom-ls-command-map' has
;; all the commands, for a prefix key of your choice.

;;; Code:

;; This file may be loaded by its name or through a link, from outside
;; `load-path'.  A lone copy of it takes the rest from the server on PATH.
(eval-and-compile
  (unless (locate-library "defcustom-ls-server")
    (let* ((source (concat (file-name-sans-extension (or (macroexp-file-name) buffer-file-name "")) ".el"))
           (program (executable-find "defcustom-ls"))
           (server (locate-file "defcustom-ls-server.el"
                                (cons (file-name-directory (file-truename source))
                                      (and program
                                           (list (expand-file-name "../../client-samples/emacs" (file-truename program))))))))
      (unless server
        (error "The rest of defcustom-ls is missing; put client-samples/emacs of its clone on `load-path'"))
      (add-to-list 'load-path (directory-file-name (file-name-directory server))))))

(require 'defcustom-ls-server)

;; All the rest waits for the first Lisp buffer, or for one of these.
(let ((folder (file-name-directory (or (locate-library "defcustom-ls-server") defcustom-ls--directory))))
  (pcase-dolist (`(,file . ,commands)
                 '(("check" defcustom-ls-check defcustom-ls-explain)
                   ("show" defcustom-ls-show defcustom-ls-show-name defcustom-ls-show-key)
                   ("commands" defcustom-ls-fix defcustom-ls-fix-all defcustom-ls-rename defcustom-ls-find-references
                    defcustom-ls-find-related)))
    (dolist (command commands)
      (unless (fboundp command)
        (autoload command (concat folder "defcustom-ls-" file) nil t)))))

(declare-function defcustom-ls--client-start "defcustom-ls-protocol")
(declare-function defcustom-ls--open-edit-buffer "defcustom-ls-org-src")
(declare-function defcustom-ls--org-is-lisp-p "defcustom-ls-org")

(defcustom defcustom-ls-client 'own
  "The LSP client to use.  Set it before you turn on `defcustom-ls-mode'.
Our own runs one server for all projects, beside any others of yours."
  :type '(choice (const :tag "Our own" own) (const :tag "Eglot" eglot) (const :tag "lsp-mode" lsp-mode))
  :group 'defcustom-ls)

(defcustom defcustom-ls-library-regexp
  (rx "/" (or "elpa" "elpa-src" "straight" "elpaca" "share/emacs" ".cask" ".eask") "/")
  "Files whose names match this are libraries, and start no server."
  :type 'regexp
  :group 'defcustom-ls)

(define-derived-mode defcustom-ls-dir-locals-mode lisp-data-mode "Dir-Locals"
  "Major mode for .dir-locals.el.
It keeps the server apart from Common Lisp, whose mode also derives
from `lisp-data-mode'.")

(defconst defcustom-ls--dir-locals-entry
  '("/[._]dir-locals\\(?:-2\\)?\\.el\\'" . defcustom-ls-dir-locals-mode))

;;;; Which buffers

(defun defcustom-ls--own-file-p ()
  "Return non-nil if this buffer visits a file that the user works on."
  (and buffer-file-name
       (not (file-remote-p buffer-file-name))
       (not (string-suffix-p ".gz" buffer-file-name))
       ;; A checkout that is linked among the packages is the user's own.
       (not (and (string-match-p defcustom-ls-library-regexp buffer-file-name)
                 (string-match-p defcustom-ls-library-regexp (file-truename buffer-file-name))))
       (not (file-in-directory-p buffer-file-name (defcustom-ls--lisp-directory)))
       ;; The server's copies of compressed sources have no write bit.
       (/= 0 (logand #o222 (or (file-modes buffer-file-name) #o222)))))

(defun defcustom-ls--wanted-p ()
  "Return non-nil if this buffer is Lisp of the user's own."
  (cond ((derived-mode-p 'org-mode)
         (and (defcustom-ls--own-file-p) (defcustom-ls--require 'defcustom-ls-org) (defcustom-ls--org-is-lisp-p)))
        ((seq-some #'derived-mode-p defcustom-ls--lisp-modes) (defcustom-ls--own-file-p))))

(defun defcustom-ls--start ()
  "Have the server take on this buffer, if it is Lisp of the user's own."
  (cond ((or (not (bound-and-true-p defcustom-ls-mode)) defcustom-ls--document))
        ((bound-and-true-p org-src-mode)
         (when (featurep 'defcustom-ls-org-src) (defcustom-ls--open-edit-buffer)))
        ((setq defcustom-ls--wanted (defcustom-ls--wanted-p))
         (condition-case missing
             (progn
               (defcustom-ls--command)
               (defcustom-ls--require
                (pcase defcustom-ls-client ('eglot 'defcustom-ls-eglot) ('lsp-mode 'defcustom-ls-lsp) (_ 'defcustom-ls-own)))
               (defcustom-ls--client-start defcustom-ls-client)
               ;; What was missing has turned up.
               (when (stringp defcustom-ls--status)
                 (defcustom-ls--set-status nil)
                 (defcustom-ls--start-everywhere)))
           ((user-error file-missing) (defcustom-ls--fail (error-message-string missing)))))))

(defvar defcustom-ls--start-hook '(defcustom-ls--start)
  "Run in a buffer that may want the server.
As a hook, it also keeps the server's analysis of an init file from
assuming that turning the mode on may have loaded Eglot and Org.")

(defun defcustom-ls--start-soon ()
  "Have the server take on this buffer, once it is set up and shown.
Many a buffer is gone by then."
  (when (or buffer-file-name (bound-and-true-p org-src-mode))
    (if (and buffer-file-name (not (eq defcustom-ls-client 'own)))
        ;; The other clients wait for the end of the command by themselves.
        (run-hooks 'defcustom-ls--start-hook)
      (defcustom-ls--run-in-buffer 0 (apply-partially #'run-hooks 'defcustom-ls--start-hook)))))

(defun defcustom-ls--start-everywhere ()
  "Have the server take on the buffers that are already there."
  (dolist (buffer (buffer-list))
    (when (buffer-live-p buffer)
      (with-current-buffer buffer (defcustom-ls--start-soon)))))

;;;; Keys, menu and mode line

(defvar defcustom-ls-command-map
  (let ((map (make-sparse-keymap)))
    (define-key map "f" 'defcustom-ls-fix)
    (define-key map "F" 'defcustom-ls-fix-all)
    (define-key map "e" 'defcustom-ls-explain)
    (define-key map "o" 'defcustom-ls-find-related)
    (define-key map "r" 'defcustom-ls-rename)
    (define-key map "?" 'defcustom-ls-find-references)
    (define-key map "c" 'defcustom-ls-check)
    (define-key map "s" 'defcustom-ls-show)
    (define-key map "n" 'defcustom-ls-show-name)
    (define-key map "k" 'defcustom-ls-show-key)
    (define-key map "R" 'defcustom-ls-restart)
    map)
  "The commands of defcustom-ls.  Bind this to a prefix key of your choice.")

;;;###autoload (autoload 'defcustom-ls-command-map "defcustom-ls" nil nil 'keymap)
(fset 'defcustom-ls-command-map defcustom-ls-command-map)

(defvar defcustom-ls-mode-map (make-sparse-keymap)
  "Keymap of `defcustom-ls-mode'.  It only holds the menu.")

(easy-menu-define defcustom-ls-menu defcustom-ls-mode-map
  "Menu of `defcustom-ls-mode'."
  '("Defcustom"
    :visible (or defcustom-ls--document defcustom-ls--wanted)
    ["Fix or Refactor..." defcustom-ls-fix :active defcustom-ls--document]
    ["Apply All Safe Fixes" defcustom-ls-fix-all :active defcustom-ls--document]
    ["Explain Finding" defcustom-ls-explain]
    ["Go to Finding's Other Place" defcustom-ls-find-related :active defcustom-ls--document]
    "--"
    ["Rename..." defcustom-ls-rename :active defcustom-ls--document]
    ["Find References" defcustom-ls-find-references :active defcustom-ls--document]
    "--"
    ["Check Project" defcustom-ls-check]
    ["Check Configuration" (defcustom-ls-check t)]
    "--"
    ["Show Configuration" defcustom-ls-show]
    ["Show Option, Hook, Face or Library..." defcustom-ls-show-name]
    ["Show Key..." defcustom-ls-show-key]
    "--"
    ["Restart Server" defcustom-ls-restart]
    ["Show Log" (display-buffer defcustom-ls--log-name) :visible (get-buffer defcustom-ls--log-name)]
    ["Customize" (customize-group 'defcustom-ls)]))

(defun defcustom-ls--mark ()
  "Return the mode line's mark for this buffer, if it concerns us."
  (cond ((not (or defcustom-ls--document defcustom-ls--wanted)) nil)
        ((stringp defcustom-ls--status) (propertize " Defc:failed" 'face 'error 'help-echo defcustom-ls--status))
        (defcustom-ls--status " Defc:indexing")
        (t " Defc")))

;;;; The mode

;;;###autoload
(define-minor-mode defcustom-ls-mode
  "Run defcustom-ls in your own Emacs Lisp files and Org configurations.
The mode takes no keys.  Under a prefix that you bind to
`defcustom-ls-command-map', the commands are:

\\{defcustom-ls-command-map}"
  :global t
  :group 'defcustom-ls
  :lighter (:eval (defcustom-ls--mark))
  (dolist (hook '(emacs-lisp-mode-hook defcustom-ls-dir-locals-mode-hook org-mode-hook org-src-mode-hook after-save-hook))
    (funcall (if defcustom-ls-mode #'add-hook #'remove-hook) hook #'defcustom-ls--start-soon))
  (setq auto-mode-alist (remove defcustom-ls--dir-locals-entry auto-mode-alist))
  (cond (defcustom-ls-mode
         (push defcustom-ls--dir-locals-entry auto-mode-alist)
         (defcustom-ls--start-everywhere))
        (t (run-hooks 'defcustom-ls--stop-hook)
           (dolist (buffer (buffer-list))
             (with-current-buffer buffer (kill-local-variable 'defcustom-ls--wanted)))
           (setq defcustom-ls--told nil)
           (defcustom-ls--set-status nil))))

;;;###autoload
(defun defcustom-ls-restart ()
  "Start the server afresh."
  (interactive)
  (defcustom-ls-mode -1)
  (defcustom-ls-mode 1))

(provide 'defcustom-ls)
;;; defcustom-ls.el ends here
