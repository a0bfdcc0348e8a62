;;; defcustom-ls-xref.el --- Add definitions and references to xref  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Emacs only knows the definitions that it has loaded, and searches for
;; references by their spelling in Lisp files.

;;; Code:

(require 'defcustom-ls-protocol)
(require 'project)
(require 'xref)

(declare-function org-in-src-block-p "org")

(defun defcustom-ls--xref-at (range document file)
  "Return an xref to RANGE of this buffer, which is counted as DOCUMENT.
It leads to FILE, or if that is nil to this buffer."
  (save-excursion
    (save-restriction
      (widen)
      (when-let* ((region (defcustom-ls--region range document)))
        (goto-char (car region))
        (let* ((column (- (point) (line-beginning-position)))
               (line (buffer-substring-no-properties (line-beginning-position) (line-end-position))))
          (add-face-text-property column (min (length line) (+ column (- (cdr region) (point)))) 'xref-match nil line)
          (xref-make line (if file
                              (xref-make-file-location file (line-number-at-pos) column)
                            (xref-make-buffer-location (current-buffer) (point)))))))))

(defun defcustom-ls--xrefs-in (uri ranges)
  "Return xrefs to the RANGES of the document URI."
  (let ((plain (defcustom-ls--plain-document))
        (file (defcustom-ls--file uri))
        (served (car (defcustom-ls--buffers uri))))
    (cl-flet ((whole-file () (mapcar (lambda (range) (defcustom-ls--xref-at range plain file)) ranges)))
      (cond ((not served)
             (and (file-readable-p file) (with-temp-buffer (insert-file-contents file) (whole-file))))
            ((string-prefix-p "file:" uri) (with-current-buffer served (whole-file)))
            (t (with-current-buffer served (mapcar #'defcustom-ls--xref-from-block ranges)))))))

(defun defcustom-ls--xref-from-block (range)
  "Return an xref to RANGE of the Org file, of which this buffer edits a block."
  (or (defcustom-ls--xref-at range defcustom-ls--document nil)
      (let* ((plain (defcustom-ls--plain-document))
             (first-line (defcustom-ls--document-first-line defcustom-ls--document))
             (lines (save-restriction (widen) (count-lines (point-min) (point-max))))
             (line (defcustom-ls--get range :start :line)))
        (with-current-buffer (defcustom-ls--document-owner defcustom-ls--document)
          ;; Below the block, the lines have moved by as many as were added to it.
          (when (> line first-line)
            (save-excursion
              (save-restriction
                (widen)
                (goto-char (defcustom-ls--place (list :line first-line :character 0) plain))
                (let ((case-fold-search t)) (re-search-forward "^[ \t]*#\\+end_src" nil t))
                (cl-incf line (- (line-number-at-pos) 1 first-line lines)))))
          (let ((start (list :line line :character (defcustom-ls--get range :start :character))))
            (defcustom-ls--xref-at (list :start start :end start) plain buffer-file-name))))))

(defun defcustom-ls--xrefs (request method)
  "Return the places that REQUEST gets for METHOD at point, as xrefs."
  (delq nil (seq-mapcat (pcase-lambda (`(,uri . ,locations))
                          (defcustom-ls--xrefs-in uri (mapcar (lambda (place) (defcustom-ls--get place :range)) locations)))
                        (seq-group-by (lambda (location) (defcustom-ls--get location :uri))
                                      (funcall request method `(,@(defcustom-ls--at-point) :context (:includeDeclaration t)))))))

(defun defcustom-ls--xrefs-of (identifier method)
  "Return the server's xrefs for METHOD, if IDENTIFIER is the one at point."
  (and defcustom-ls--document
       (equal identifier (xref-backend-identifier-at-point 'elisp))
       (defcustom-ls--xrefs #'defcustom-ls--request-in-passing method)))

(defun defcustom-ls--xref-backend ()
  "Return our backend, if the server has something to add for this command."
  (when-let* ((command (format "%s" this-command))
              ((string-prefix-p "xref-find-" command))
              ((or (not (derived-mode-p 'org-mode)) (org-in-src-block-p t)))
              (name (xref-backend-identifier-at-point 'elisp)))
    (cond ((equal command "xref-find-references")
           (and (defcustom-ls--xrefs-of name "textDocument/references") 'defcustom-ls))
          ((not (string-prefix-p "xref-find-definitions" command)) nil)
          ((xref-backend-definitions 'elisp name) (and (derived-mode-p 'org-mode) 'elisp))
          ((defcustom-ls--xrefs-of name "textDocument/definition") 'defcustom-ls))))

(cl-defmethod xref-backend-identifier-at-point ((_backend (eql defcustom-ls)))
  "Return the symbol at point."
  (xref-backend-identifier-at-point 'elisp))

(cl-defmethod xref-backend-identifier-completion-table ((_backend (eql defcustom-ls)))
  "Return Emacs's own names."
  (xref-backend-identifier-completion-table 'elisp))

(cl-defmethod xref-backend-definitions ((_backend (eql defcustom-ls)) identifier)
  "Return the definitions of IDENTIFIER."
  (or (defcustom-ls--xrefs-of identifier "textDocument/definition") (xref-backend-definitions 'elisp identifier)))

(defun defcustom-ls--xref-line (xref)
  "Return the file and the line of XREF."
  (let ((location (xref-item-location xref)))
    (cons (file-truename (xref-location-group location)) (xref-location-line location))))

(cl-defmethod xref-backend-references ((_backend (eql defcustom-ls)) identifier)
  "Return the server's references to IDENTIFIER, and the rest of Emacs's."
  (let* ((ours (defcustom-ls--xrefs-of identifier "textDocument/references"))
         ;; Outside a project, Emacs would ask for one.
         (others (and (or (not ours) (project-current)) (xref-backend-references 'elisp identifier)))
         (known (mapcar #'defcustom-ls--xref-line others)))
    (append (seq-remove (lambda (xref) (member (defcustom-ls--xref-line xref) known)) ours) others)))

(provide 'defcustom-ls-xref)
;;; defcustom-ls-xref.el ends here
