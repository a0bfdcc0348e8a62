;;; defcustom-ls-connection.el --- The server's process  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; One process for the whole of Emacs, started and restarted without waiting
;; for it.

;;; Code:

(require 'defcustom-ls-protocol)
(require 'jsonrpc)

(defconst defcustom-ls--capabilities
  '(:general (:positionEncodings ["utf-32"])
             :window (:workDoneProgress t)
             :workspace (:workspaceFolders t :workspaceEdit (:documentChanges t))
             :textDocument (:publishDiagnostics (:versionSupport t :relatedInformation t) :rename (:prepareSupport t))))

(defconst defcustom-ls--most-restarts 3)

(defconst defcustom-ls--hung-after 60
  "The seconds after which a server that does not answer counts as crashed.")

(defvar defcustom-ls--connection nil)

(defvar defcustom-ls--process nil)

(defvar defcustom-ls--initialized nil
  "Non-nil once the server has answered the first request.")

(defvar defcustom-ls--silent-since nil
  "When the server was asked what it has not answered yet.")

(defvar defcustom-ls--crashes 0)

(defvar defcustom-ls--given-up nil
  "Why the server is not started again, if it is not.")

(defvar defcustom-ls--progress nil
  "The tokens of the server's work in progress.")

(defvar defcustom-ls--connection-hook nil
  "Run when the server has become ready, or has gone.")

(defvar defcustom-ls--diagnostics-function #'ignore
  "Takes the parameters of the server's diagnostics.")

(defun defcustom-ls--log (text)
  "Add TEXT to the log."
  (with-current-buffer (get-buffer-create defcustom-ls--log-name)
    (unless (derived-mode-p 'special-mode) (special-mode))
    (let ((inhibit-read-only t))
      (delete-region (point-min) (max (point-min) (- (point-max) 100000)))
      (save-excursion (goto-char (point-max)) (insert text)))))

(defun defcustom-ls--notified (connection method params)
  "Act on the notification METHOD with PARAMS, if CONNECTION is up."
  (pcase (and (eq connection defcustom-ls--connection) defcustom-ls--initialized method)
    ('textDocument/publishDiagnostics
     (when (and (eq defcustom-ls--status 'indexing) (not defcustom-ls--progress)) (defcustom-ls--set-status nil))
     (funcall defcustom-ls--diagnostics-function params))
    ('window/showMessage (defcustom-ls--tell-once (defcustom-ls--requote (plist-get params :message))))
    ('window/logMessage (defcustom-ls--log (concat (plist-get params :message) "\n")))
    ('$/progress
     (let ((token (plist-get params :token)))
       (setq defcustom-ls--progress (remove token defcustom-ls--progress))
       (unless (equal (defcustom-ls--get params :value :kind) "end") (push token defcustom-ls--progress))
       (defcustom-ls--set-status (and defcustom-ls--progress 'indexing))))))

(defun defcustom-ls--ready-p ()
  "Return non-nil if the server is running and keeping up.
Writing to one that does not would fill its pipe, and then block Emacs."
  (and defcustom-ls--initialized
       (eq (process-status defcustom-ls--process) 'run)
       (not (and defcustom-ls--silent-since (> (- (float-time) defcustom-ls--silent-since) 1)))))

(defun defcustom-ls--notify (method params)
  "Send the notification METHOD with PARAMS, if there is a server to take it."
  (when (and defcustom-ls--initialized (process-live-p defcustom-ls--process))
    ;; If it has only just died, the sentinel will tell.
    (ignore-errors (jsonrpc-notify defcustom-ls--connection (intern method) params))))

(defun defcustom-ls--send (method params callback)
  "Request METHOD with PARAMS; CALLBACK gets the result, or nil and an error."
  (let ((process defcustom-ls--process))
    (cl-flet ((answer (&rest answer)
                (when (eq process defcustom-ls--process)
                  (let ((was-ready (defcustom-ls--ready-p)))
                    (setq defcustom-ls--silent-since nil)
                    (unless was-ready (run-hooks 'defcustom-ls--connection-hook))))
                (apply callback answer)))
      (jsonrpc-async-request defcustom-ls--connection (intern method) params
                             :success-fn #'answer
                             :error-fn (apply-partially #'answer nil)
                             :timeout defcustom-ls--hung-after
                             :timeout-fn (lambda ()
                                           (delete-process process)
                                           (answer nil '(:message "The server does not answer"))))
      (setq defcustom-ls--silent-since (or defcustom-ls--silent-since (float-time))))))

;;;; Starting and ending

(defun defcustom-ls--connect ()
  "Start the server."
  ;; The directory, `exec-path' and environment of some one buffer must not count.
  (with-temp-buffer
    (let* ((default-directory (if (file-directory-p "~/") (expand-file-name "~/") temporary-file-directory))
           (command (defcustom-ls--command))
           (complaints "")
           (stderr (make-pipe-process :name "defcustom-ls stderr" :buffer (current-buffer) :noquery t :coding 'utf-8
                                      :sentinel #'ignore
                                      :filter (lambda (_ text)
                                                (setq complaints (substring (concat complaints text) 0
                                                                            (min 1000 (+ (length complaints) (length text)))))
                                                (defcustom-ls--log text))))
           (process (make-process :name "defcustom-ls" :command command :connection-type 'pipe :coding 'utf-8-emacs-unix
                                  :noquery t :stderr stderr)))
      (set-process-buffer stderr nil)
      (setq defcustom-ls--process process
            defcustom-ls--connection
            (apply #'make-instance 'jsonrpc-process-connection
                   :name "defcustom-ls" :process process :notification-dispatcher #'defcustom-ls--notified
                   (if (boundp 'jsonrpc-event-hook) '(:events-buffer-config (:size 0)) '(:events-buffer-scrollback-size 0))))
      (let ((connection defcustom-ls--connection)
            (sentinel (process-sentinel process)))
        (set-process-sentinel
         process
         (lambda (_ event)
           (unless (or (process-live-p process) (process-get process 'defcustom-ls--ended))
             (process-put process 'defcustom-ls--ended t)
             (let ((inhibit-message t) (message-log-max nil))
               (funcall sentinel process event))
             (defcustom-ls--drain stderr)
             ;; The process's own buffer stays.  If it went while Emacs 28's filter
             ;; runs, that would go on to delete text in some other buffer.
             (mapc #'kill-buffer (list (jsonrpc-stderr-buffer connection) (jsonrpc-events-buffer connection)))
             (when (eq process defcustom-ls--process) (defcustom-ls--crashed event complaints))))))
      (defcustom-ls--set-status 'indexing)
      (defcustom-ls--initialize))))

(defun defcustom-ls--initialize ()
  "Introduce ourselves to the new server."
  (let ((process defcustom-ls--process))
    ;; If it has already died, the sentinel will tell.
    (ignore-errors
      (defcustom-ls--send
       "initialize"
       `(:processId nil :rootUri nil :workspaceFolders [] :clientInfo (:name "defcustom-ls.el")
                    :capabilities ,defcustom-ls--capabilities
                    :initializationOptions (:separateProjects t ,@(defcustom-ls--initialization-options)))
       (lambda (_result &optional failure)
         (cond ((not (and (eq process defcustom-ls--process) (process-live-p process))))
               (failure (defcustom-ls--disconnect)
                        (defcustom-ls--give-up (string-remove-prefix "defcustom-ls: " (plist-get failure :message))))
               (t (setq defcustom-ls--initialized t)
                  (defcustom-ls--notify "initialized" (make-hash-table))
                  (run-hooks 'defcustom-ls--connection-hook))))))))

(defun defcustom-ls--disconnect ()
  "End the server, if there is one."
  (let ((process defcustom-ls--process))
    (setq defcustom-ls--process nil
          defcustom-ls--connection nil
          defcustom-ls--initialized nil
          defcustom-ls--silent-since nil
          defcustom-ls--progress nil)
    (when (eq defcustom-ls--status 'indexing) (defcustom-ls--set-status nil))
    ;; It keeps nothing that it could lose.
    (when process (delete-process process))))

(defun defcustom-ls--give-up (reason)
  "Do without the server, for REASON."
  (defcustom-ls--fail (setq defcustom-ls--given-up reason))
  (run-hooks 'defcustom-ls--connection-hook))

(defun defcustom-ls--crashed (event complaints)
  "Deal with the end of the server in EVENT, after it has written COMPLAINTS."
  (let ((had-started defcustom-ls--initialized))
    (defcustom-ls--disconnect)
    (defcustom-ls--log (concat "The server ended: " event))
    (cond ((and (not had-started) (string-match "\\`defcustom-ls: \\(.+\\)" complaints))
           (defcustom-ls--give-up (match-string 1 complaints)))
          ((and (not had-started) (string-match-p "\\`[^ ]*env: .?node" complaints))
           (defcustom-ls--give-up (concat "Cannot find node on PATH; install " defcustom-ls--needed-node)))
          ((> (cl-incf defcustom-ls--crashes) defcustom-ls--most-restarts)
           (defcustom-ls--give-up (format "The server keeps crashing; see %s, then M-x defcustom-ls-restart"
                                          defcustom-ls--log-name)))
          (t (when had-started
               (defcustom-ls--tell-once (format "defcustom-ls: The server crashed and is restarted; see %s"
                                                defcustom-ls--log-name)))
             (run-hooks 'defcustom-ls--connection-hook)))))

(provide 'defcustom-ls-connection)
;;; defcustom-ls-connection.el ends here
