;;; defcustom-ls-edit.el --- Apply the server's edits, all or none  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; An edit holds only for the text that the server had, so the state of the
;; buffers is taken before it is asked for.

;;; Code:

(require 'defcustom-ls-protocol)

(declare-function org-unescape-code-in-string "org-src")

(defun defcustom-ls--ticks ()
  "Return the state of the buffers that the server has."
  (mapcar (lambda (buffer) (cons buffer (buffer-chars-modified-tick buffer))) (defcustom-ls--buffers)))

(defun defcustom-ls--buffer-to-edit (document ticks)
  "Return the buffer of the LSP DOCUMENT, or refuse if it has changed since TICKS."
  (let* ((uri (defcustom-ls--get document :uri))
         (file (defcustom-ls--file uri))
         (was-open (defcustom-ls--get document :version))
         (buffer (or (car (defcustom-ls--buffers uri))
                     (find-buffer-visiting file)
                     (if (file-exists-p file) (find-file-noselect file) (user-error "%s is gone; nothing is edited" file)))))
    (with-current-buffer buffer
      (cond ((and was-open (not (eql (alist-get buffer ticks) (buffer-chars-modified-tick))))
             (user-error "%s has changed meanwhile; nothing is edited" (buffer-name)))
            ((and (not was-open) (or (buffer-modified-p) (not (verify-visited-file-modtime))))
             (user-error "%s differs from its file; save or revert it first" (buffer-name)))
            (buffer-read-only (user-error "%s is read-only; nothing is edited" (buffer-name)))))
    buffer))

(defun defcustom-ls--replacements (edits document)
  "Return the LSP EDITS as (START END TEXT), or nil if one is outside this buffer.
DOCUMENT tells how to count."
  (let ((replacements
         (seq-map (lambda (edit)
                    (when-let* ((region (defcustom-ls--region (defcustom-ls--get edit :range) document))
                                (text (defcustom-ls--get edit :newText)))
                      (list (car region) (cdr region)
                            (if (defcustom-ls--document-escaped document) (org-unescape-code-in-string text) text))))
                  edits)))
    (and (not (memq nil replacements)) replacements)))

(defun defcustom-ls--plan (edit ticks)
  "Return the workspace EDIT as a list of (BUFFER . REPLACEMENTS).
Refuse it if it does not fit the buffers, whose state was TICKS."
  (let ((plain (defcustom-ls--plain-document)))
    (seq-map (lambda (change)
               (with-current-buffer (defcustom-ls--buffer-to-edit (defcustom-ls--get change :textDocument) ticks)
                 (cons (current-buffer)
                       (or (defcustom-ls--replacements (defcustom-ls--get change :edits) (or defcustom-ls--document plain))
                           (user-error "The edit reaches beyond %s; nothing is edited" (buffer-name))))))
             (defcustom-ls--get edit :documentChanges))))

(defun defcustom-ls--replace (start end text expected)
  "Replace what is between START and END with TEXT.
If EXPECTED is non-nil, what goes and that must start alike."
  (let ((old (buffer-substring-no-properties start end)))
    (when (or (string-match-p defcustom-ls--unsendable (string-to-multibyte old))
              (and expected (not (or (string-prefix-p old expected) (string-prefix-p expected old)))))
      (user-error "The server reads %s in another coding; nothing is edited" (buffer-name))))
  ;; This keeps point and markers where the text stays.
  (replace-region-contents start end (lambda () text) 0.2))

(defun defcustom-ls--apply (edit ticks &optional expected)
  "Apply all of the workspace EDIT, or none of it.  Return the edited buffers.
TICKS is from `defcustom-ls--ticks', before the edit was asked for.
EXPECTED is as for `defcustom-ls--replace'."
  (let* ((plan (defcustom-ls--plan edit ticks))
         (group (mapcan (lambda (entry) (prepare-change-group (car entry))) plan))
         (undo-outer-limit nil)
         (undo-limit most-positive-fixnum)
         (undo-strong-limit most-positive-fixnum)
         done)
    (unwind-protect
        (progn
          (activate-change-group group)
          (pcase-dolist (`(,buffer . ,replacements) plan)
            (with-current-buffer buffer
              (save-excursion
                (save-restriction
                  (widen)
                  ;; Last to first, so that the places of the others hold.
                  (pcase-dolist (`(,start ,end ,text) (reverse (seq-sort-by #'car #'< replacements)))
                    (defcustom-ls--replace start end text expected))))))
          (setq done t))
      (if done (accept-change-group group) (cancel-change-group group)))
    (mapcar #'car plan)))

(provide 'defcustom-ls-edit)
;;; defcustom-ls-edit.el ends here
