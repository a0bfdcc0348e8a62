;;; defcustom-ls-protocol.el --- Talk to the server through any client  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; All that the features need of an LSP client is in the generic functions
;; here.  defcustom-ls-own.el, defcustom-ls-eglot.el and defcustom-ls-lsp.el
;; implement them.  A command asks the server with `defcustom-ls--request'.

;;; Code:

(require 'cl-lib)
(require 'defcustom-ls-server)
(require 'subr-x)

(cl-defstruct (defcustom-ls--document (:constructor defcustom-ls--make-document) (:copier nil))
  "What the server knows a buffer as."
  (client nil :documentation "The symbol `own', `eglot' or `lsp-mode'.")
  (uri nil)
  (buffer (current-buffer) :documentation "The buffer with the text.  Its clones share the document.")
  (owner (current-buffer) :documentation "The buffer that the client manages.")
  (first-line 0 :documentation "The line of the document on which the buffer starts.")
  (escaped nil :documentation "A regexp for the lines that have one more character in the document.")
  (copy nil :documentation "A `defcustom-ls--copy', unless Eglot or lsp-mode sends the text."))

(cl-defgeneric defcustom-ls--client-start (client)
  "Have CLIENT connect this buffer to the server.")

(cl-defgeneric defcustom-ls--client-ready-p (_client)
  "Return non-nil unless the client's server is starting, or is slow to answer."
  t)

(cl-defgeneric defcustom-ls--client-request (client method params callback)
  "Through CLIENT, request METHOD with PARAMS.
CALLBACK gets the result, or nil and an LSP error.")

(cl-defgeneric defcustom-ls--client-notify (client method params)
  "Through CLIENT, send the notification METHOD with PARAMS.")

(cl-defgeneric defcustom-ls--client-render (_client markup)
  "Return MARKUP as the text that the client would show."
  (defcustom-ls--get markup :value))

(defun defcustom-ls--get (object &rest keys)
  "Follow KEYS, which are keywords, into OBJECT: a JSON plist or hash table."
  (dolist (key keys object)
    (setq object (if (hash-table-p object)
                     (gethash (substring (symbol-name key) 1) object)
                   (plist-get object key)))))

(defun defcustom-ls--call (function &rest args)
  "Call the generic FUNCTION with this buffer's client and ARGS."
  (let ((client (defcustom-ls--document-client defcustom-ls--document)))
    (with-current-buffer (defcustom-ls--document-owner defcustom-ls--document)
      (apply function client args))))

(defun defcustom-ls--buffers (&optional uri)
  "Return the buffers that the server has: all, or those that it knows as URI."
  (seq-filter (lambda (buffer)
                (when-let* ((document (buffer-local-value 'defcustom-ls--document buffer)))
                  (or (not uri) (equal uri (defcustom-ls--document-uri document)))))
              (buffer-list)))

(defun defcustom-ls--in-buffers (function &optional uri)
  "Call FUNCTION in each of the `defcustom-ls--buffers' of URI."
  (dolist (buffer (defcustom-ls--buffers uri))
    ;; An earlier call may have run timers, or have closed this one too.
    (when (and (buffer-live-p buffer) (buffer-local-value 'defcustom-ls--document buffer))
      (with-current-buffer buffer (funcall function)))))

(defun defcustom-ls--set-hooks (hooks on)
  "Add the HOOKS to this buffer if ON, and else remove them.
Each is (HOOK . FUNCTION) or (HOOK FUNCTION . DEPTH)."
  (pcase-dolist (`(,hook . ,entry) hooks)
    (let ((function (or (car-safe entry) entry)))
      (if on (add-hook hook function (cdr-safe entry) t) (remove-hook hook function t)))))

;;;; Requests

(defvar defcustom-ls--flush-hook nil
  "Run to send what the server does not know yet, as before a request.")

(defun defcustom-ls--request-async (method params callback)
  "Request METHOD with PARAMS, unless the server is not ready; then return nil.
CALLBACK gets the result, or nil and an LSP error."
  ;; A server that has just died must not cost the user Emacs's own completion.
  (condition-case-unless-debug failure
      (progn
        (run-hooks 'defcustom-ls--flush-hook)
        (when (and defcustom-ls--document (defcustom-ls--call #'defcustom-ls--client-ready-p))
          (defcustom-ls--call #'defcustom-ls--client-request method params callback)
          t))
    (error (funcall callback nil (list :message (error-message-string failure)))
           t)))

(defun defcustom-ls--await (method params give-up-p)
  "Request METHOD with PARAMS, and wait for as long as GIVE-UP-P is nil.
Return (RESULT ERROR), or nil if no answer came."
  (let (sent answer)
    (save-excursion
      (while (and defcustom-ls--document (not answer) (not (funcall give-up-p)))
        (unless sent
          (setq sent (defcustom-ls--request-async method params (lambda (&rest given) (setq answer given)))))
        (accept-process-output nil 0.005)))
    answer))

(defun defcustom-ls--request (method params)
  "Return the result of METHOD with PARAMS, from the server of this buffer.
Wait for as long as that takes, or until the user quits.  Signal a
`user-error' with the reason if there is no server, or if it refuses.
Read the result with `defcustom-ls--get'."
  (pcase (defcustom-ls--await method params #'ignore)
    ('nil (defcustom-ls--assert-served))
    (`(,_ ,failure) (user-error "%s" (defcustom-ls--requote (defcustom-ls--get failure :message))))
    (`(,result) result)))

(defun defcustom-ls--assert-served ()
  "Signal why the server does not have this buffer, unless it does."
  (cond (defcustom-ls--document nil)
        ((stringp defcustom-ls--status) (user-error "%s" defcustom-ls--status))
        (t (user-error "No server has this buffer; see `defcustom-ls-mode'"))))

(defvar defcustom-ls--patience 2
  "The seconds for which Emacs's own commands wait for the server.")

(defun defcustom-ls--request-in-passing (method params)
  "Return the result of METHOD with PARAMS, or nil if none comes in time.
What pops up by itself, after a key or on a timer, gives way to typing."
  (let* ((typed (and this-command (characterp last-command-event) (>= last-command-event ?\s)))
         (unasked (or typed (not this-command)))
         (deadline (+ (float-time) (/ defcustom-ls--patience (if typed 10.0 1)))))
    (car (defcustom-ls--await method params (lambda () (or (> (float-time) deadline) (and unasked (input-pending-p))))))))

;;;; Positions

(defun defcustom-ls--units (character document)
  "Return how many units of a position CHARACTER takes in DOCUMENT."
  (if (and (< #xffff character #x110000) (eq (defcustom-ls--document-client document) 'eglot))
      2
    1))

(defun defcustom-ls--line-escape (document)
  "Return the length of the escape that DOCUMENT has before this line."
  (let ((escaped (defcustom-ls--document-escaped document)))
    (if (and escaped (looking-at-p escaped)) 1 0)))

(defun defcustom-ls--position (place)
  "Return the LSP position of PLACE in this buffer."
  (let ((document defcustom-ls--document))
    (save-excursion
      (save-restriction
        (widen)
        (goto-char place)
        (forward-line 0)
        (list :line (+ (defcustom-ls--document-first-line document) (1- (line-number-at-pos)))
              :character (seq-reduce (lambda (sum character) (+ sum (defcustom-ls--units character document)))
                                     (buffer-substring-no-properties (point) place)
                                     (defcustom-ls--line-escape document)))))))

(cl-defun defcustom-ls--place (position &optional (document defcustom-ls--document))
  "Return the place of the LSP POSITION, or nil if it is outside this buffer.
DOCUMENT tells how to count, if the server does not have the buffer."
  (let ((line (- (defcustom-ls--get position :line) (defcustom-ls--document-first-line document))))
    (save-excursion
      (save-restriction
        (widen)
        (goto-char (point-min))
        (when (and (>= line 0) (zerop (forward-line line)) (bolp))
          (let ((units (- (defcustom-ls--get position :character) (defcustom-ls--line-escape document))))
            (while (and (> units 0) (not (eolp)))
              (cl-decf units (defcustom-ls--units (char-after) document))
              (forward-char)))
          (point))))))

(cl-defun defcustom-ls--region (range &optional (document defcustom-ls--document))
  "Return the LSP RANGE as (START . END), or nil if it is not all in this buffer.
DOCUMENT is as for `defcustom-ls--place'."
  (when-let* ((start (defcustom-ls--place (defcustom-ls--get range :start) document))
              (end (defcustom-ls--place (defcustom-ls--get range :end) document)))
    (cons start end)))

(defun defcustom-ls--plain-document ()
  "Return a document that counts a whole file as this buffer's client does."
  (defcustom-ls--make-document :client (defcustom-ls--document-client defcustom-ls--document)))

(defun defcustom-ls--identifier ()
  "Return the parameters of a request about this buffer."
  (list :textDocument (list :uri (defcustom-ls--document-uri defcustom-ls--document))))

(defun defcustom-ls--at-point ()
  "Return the parameters of a request about point."
  `(,@(defcustom-ls--identifier) :position ,(defcustom-ls--position (point))))

;;;; Text

(defun defcustom-ls--uri (file)
  "Return the URI of FILE."
  (require 'url-util)
  (let ((path (directory-file-name (expand-file-name (file-name-unquote file)))))
    (concat "file://" (unless (string-prefix-p "/" path) "/")
            (url-hexify-string path (cons ?/ (bound-and-true-p url-unreserved-chars))))))

(defun defcustom-ls--file (uri)
  "Return the file that URI names, or of which it is a view."
  (let* ((path (replace-regexp-in-string "\\`[^:]*:\\(?://\\)?\\|\\?.*" "" uri))
         (file (decode-coding-string (url-unhex-string (encode-coding-string path 'utf-8) t) 'utf-8-unix)))
    (if (and (eq system-type 'windows-nt) (string-match-p "\\`/.:" file)) (substring file 1) file)))

(defconst defcustom-ls--unsendable "[^\0-\ud7ff\ue000-\U0010ffff]"
  "Matches what JSON cannot hold, such as a raw byte.")

(defun defcustom-ls--requote (text)
  "Return TEXT with Emacs's quotes, in place of the backticks around its code."
  (replace-regexp-in-string "`\\(.+?\\)`\\([^[:alnum:](`]\\|$\\)" (format-message "`\\1'\\2") text t))

(provide 'defcustom-ls-protocol)
;;; defcustom-ls-protocol.el ends here
