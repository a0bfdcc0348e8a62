;;; defcustom-ls-own.el --- Our own client  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; It tells the one server of the projects, the files and `load-path'.  Before
;; each flush it compares those with what the server was last told, so a
;; restart only has to forget that.

;;; Code:

(require 'defcustom-ls-connection)
(require 'defcustom-ls-org-src)
(require 'defcustom-ls-sync)
(require 'project)

(declare-function defcustom-ls--start "defcustom-ls")

(defvar-local defcustom-ls--visited nil
  "The file that this buffer visited when we took it on, and its project's folder.")

(defvar-local defcustom-ls--save-untold nil)

(defvar defcustom-ls--told-folders nil)

(defvar defcustom-ls--told-emacs nil
  "The `load-path' and `package-user-dir' that the server knows.")

(defvar defcustom-ls--release-timer nil)

(defconst defcustom-ls--release-after 2
  "The seconds for which a project outlasts its buffers, as when one is reverted.")

(defun defcustom-ls--project-folder ()
  "Return the folder of this buffer's project, or nil to leave it to the server."
  (when-let* ((project (ignore-errors (project-current nil (file-name-directory buffer-file-name))))
              (root (expand-file-name (project-root project)))
              ((not (file-equal-p root "~"))))
    root))

(defun defcustom-ls--folders ()
  "Return the folders of the projects that have buffers."
  (delete-dups (delq nil (mapcar (lambda (buffer) (cdr (buffer-local-value 'defcustom-ls--visited buffer)))
                                 (defcustom-ls--buffers)))))

(defun defcustom-ls--tell-folders (folders)
  "Have the server work on FOLDERS, and on no others."
  (cl-flet ((without (these those)
              (vconcat (mapcar (lambda (folder) (list :uri (defcustom-ls--uri folder) :name folder))
                               (seq-difference these those)))))
    (let ((before defcustom-ls--told-folders))
      (unless (seq-set-equal-p folders before)
        (setq defcustom-ls--told-folders folders)
        (defcustom-ls--notify "workspace/didChangeWorkspaceFolders"
                              `(:event (:added ,(without folders before) :removed ,(without before folders))))))))

(defun defcustom-ls--emacs-state ()
  "Return what may change in our description of Emacs."
  (cons (bound-and-true-p package-user-dir) (copy-sequence load-path)))

(defun defcustom-ls--follow-file ()
  "Take on this buffer anew, if it now visits another file."
  (when (and defcustom-ls--visited (defcustom-ls--own-copy) (not (equal buffer-file-name (car defcustom-ls--visited))))
    (defcustom-ls--leave)
    (defcustom-ls--start)))

(defun defcustom-ls--catch-up ()
  "Start the server if a buffer needs it, and tell it what is new around the texts."
  (defcustom-ls--in-buffers #'defcustom-ls--follow-file)
  (cond ((not (seq-some (apply-partially #'buffer-local-value 'defcustom-ls--visited) (defcustom-ls--buffers))))
        ((not defcustom-ls--process)
         (setq defcustom-ls--told-folders nil
               defcustom-ls--told-emacs (defcustom-ls--emacs-state))
         (condition-case failure
             (defcustom-ls--connect)
           (error (defcustom-ls--give-up (error-message-string failure)))))
        ((defcustom-ls--ready-p)
         (unless (equal defcustom-ls--told-emacs (defcustom-ls--emacs-state))
           (setq defcustom-ls--told-emacs (defcustom-ls--emacs-state))
           (defcustom-ls--notify "workspace/didChangeConfiguration"
                                 `(:settings (:defcustom-ls ,(defcustom-ls--initialization-options)))))
         (defcustom-ls--tell-folders (seq-union defcustom-ls--told-folders (defcustom-ls--folders))))))

(defun defcustom-ls--release ()
  "Let go of the projects that have no buffers, and of the server after the last."
  (if (defcustom-ls--buffers)
      (defcustom-ls--tell-folders (seq-intersection defcustom-ls--told-folders (defcustom-ls--folders)))
    (defcustom-ls--disconnect)))

(defun defcustom-ls--follow-connection ()
  "Have the buffers follow the server, which is ready or has gone."
  (cond (defcustom-ls--given-up (defcustom-ls--in-buffers #'defcustom-ls--leave))
        ((not defcustom-ls--process) (defcustom-ls--in-buffers #'defcustom-ls--forget-sent)))
  (defcustom-ls--flush-soon))

(defun defcustom-ls--saved ()
  "Tell the server that this buffer is saved, once it has the text."
  (setq defcustom-ls--save-untold t)
  (run-hooks 'defcustom-ls--flush-hook))

(defun defcustom-ls--tell-saves ()
  "Tell the server of each save that it does not know of, if it is ready.
A change that came after the save would count as typing, and hold findings back."
  (defcustom-ls--in-buffers
   (lambda ()
     (when (and defcustom-ls--save-untold (defcustom-ls--own-copy) (defcustom-ls--ready-p))
       (setq defcustom-ls--save-untold nil)
       (defcustom-ls--flush-buffer)
       (defcustom-ls--notify "textDocument/didSave" (defcustom-ls--identifier))))))

(defconst defcustom-ls--file-hooks
  '((after-save-hook . defcustom-ls--saved)
    (after-set-visited-file-name-hook . defcustom-ls--flush-soon)
    (defcustom-ls--leave-hook . defcustom-ls--leave-file)))

(defun defcustom-ls--leave-file ()
  "Undo what our client did to this buffer."
  (defcustom-ls--set-hooks defcustom-ls--file-hooks nil)
  (kill-local-variable 'defcustom-ls--visited)
  (when defcustom-ls--release-timer (cancel-timer defcustom-ls--release-timer))
  (setq defcustom-ls--release-timer (run-at-time defcustom-ls--release-after nil #'defcustom-ls--release)))

(cl-defmethod defcustom-ls--client-start (_client)
  "Have our own client serve this buffer."
  (when defcustom-ls--given-up (user-error "%s" defcustom-ls--given-up))
  (add-variable-watcher 'load-path #'defcustom-ls--flush-soon)
  (setq defcustom-ls--visited (cons buffer-file-name (defcustom-ls--project-folder)))
  (defcustom-ls--set-hooks defcustom-ls--file-hooks t)
  (defcustom-ls--open
   (defcustom-ls--make-document
    :client 'own :uri (defcustom-ls--uri buffer-file-name)
    :copy (defcustom-ls--make-copy :language (if (derived-mode-p 'org-mode) "org" "emacs-lisp")))))

(cl-defmethod defcustom-ls--client-ready-p ((_client (eql own)))
  "Return non-nil if our server is running and keeping up."
  (defcustom-ls--ready-p))

(cl-defmethod defcustom-ls--client-request ((_client (eql own)) method params callback)
  "Request METHOD with PARAMS over our connection, for CALLBACK."
  (defcustom-ls--send method params callback))

(cl-defmethod defcustom-ls--client-notify ((_client (eql own)) method params)
  "Send METHOD with PARAMS over our connection."
  (defcustom-ls--notify method params))

(defun defcustom-ls--stop-own ()
  "End the server, and forget its failures."
  (defcustom-ls--disconnect)
  (remove-variable-watcher 'load-path #'defcustom-ls--flush-soon)
  (when defcustom-ls--release-timer (cancel-timer defcustom-ls--release-timer))
  (setq defcustom-ls--crashes 0
        defcustom-ls--given-up nil))

(setq defcustom-ls--diagnostics-function #'defcustom-ls--receive)
(add-hook 'defcustom-ls--connection-hook #'defcustom-ls--follow-connection)
(add-hook 'defcustom-ls--flush-hook #'defcustom-ls--catch-up)
(add-hook 'defcustom-ls--flush-hook #'defcustom-ls--tell-saves 60)
(add-hook 'defcustom-ls--stop-hook #'defcustom-ls--stop-own 50)

(provide 'defcustom-ls-own)
;;; defcustom-ls-own.el ends here
