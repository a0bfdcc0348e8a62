;;; defcustom-ls-complete.el --- Complete from the server and from Emacs  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Emacs takes the first completion function that has a candidate, and the
;; first completion style that matches one.  Either way a match of ours would
;; hide Emacs's own.  So our function asks the others too, and our style runs
;; the user's styles on each source apart.

;;; Code:

(require 'defcustom-ls-insert)
(require 'defcustom-ls-protocol)

(defvar corfu-sort-function)

;;;; The server's items

(defvar-local defcustom-ls--last-offer nil
  "The state of the buffer at the last request, and the offer that came.")

(defun defcustom-ls--offer ()
  "Return the server's items at point as (START END . LABELS), if it has any.
Each label carries its item as a text property."
  (let ((state (list (buffer-chars-modified-tick) (point))))
    (if (equal state (car defcustom-ls--last-offer))
        (cdr defcustom-ls--last-offer)
      (when-let* ((items (defcustom-ls--get (defcustom-ls--request-in-passing "textDocument/completion" (defcustom-ls--at-point))
                                            :items))
                  ((not (seq-empty-p items)))
                  (region (defcustom-ls--region (defcustom-ls--get (seq-first items) :textEdit :range)))
                  (labels (seq-map (lambda (item) (propertize (defcustom-ls--get item :label) 'defcustom-ls--item item))
                                   items)))
        (cdr (setq defcustom-ls--last-offer `(,state ,(car region) ,(cdr region) ,@labels)))))))

(defun defcustom-ls--item (label)
  "Return the item that LABEL carries."
  (and label (get-text-property 0 'defcustom-ls--item label)))

(defun defcustom-ls--vocabulary-p (label)
  "Return non-nil if LABEL stands where only our words fit.
That is so of a group, a keyword, one of a type's choices, a face and a type."
  (memq (defcustom-ls--get (defcustom-ls--item label) :kind) '(9 14 20 21 25)))

(defun defcustom-ls--company-kind (item)
  "Return the symbol for the kind of ITEM."
  (alist-get (defcustom-ls--get item :kind)
             '((3 . function) (6 . variable) (9 . module) (14 . keyword) (16 . color) (25 . type-parameter))
             'value))

(defun defcustom-ls--documentation (item)
  "Return a buffer with the documentation of ITEM, if it has any."
  (when-let* ((markup (or (defcustom-ls--get item :documentation)
                          (defcustom-ls--get (defcustom-ls--request-in-passing "completionItem/resolve" item) :documentation)))
              (text (defcustom-ls--call #'defcustom-ls--client-render markup)))
    (with-current-buffer (get-buffer-create " *defcustom-ls documentation*")
      (erase-buffer)
      (insert text)
      (current-buffer))))

;;;; The style

(cl-defstruct (defcustom-ls--source (:constructor defcustom-ls--source (table predicate offset)) (:copier nil))
  "A completion table that starts OFFSET characters into the word."
  table predicate offset)

(defun defcustom-ls--sources (table)
  "Return our source and Emacs's, if TABLE merges them."
  (completion-metadata-get (completion-metadata "" table nil) 'defcustom-ls--sources))

(defun defcustom-ls--matches (source string point)
  "Return the sorted matches of SOURCE for STRING at POINT, in the user's styles."
  (let ((offset (defcustom-ls--source-offset source))
        (table (defcustom-ls--source-table source))
        (predicate (defcustom-ls--source-predicate source)))
    (when (<= offset point)
      (let* ((word (substring string offset))
             (metadata (copy-sequence (completion-metadata word table predicate)))
             (all (completion-all-completions word table predicate (- point offset) metadata))
             (base (+ offset (or (cdr (last all)) 0)))
             (sort (or (completion-metadata-get metadata 'display-sort-function)
                       (and (bound-and-true-p corfu-mode) corfu-sort-function)
                       (lambda (all) (sort all #'string<)))))
        (when all
          (setcdr (last all) nil)
          (setq all (funcall sort all)))
        (if (zerop base) all (mapcar (lambda (candidate) (concat (substring string 0 base) candidate)) all))))))

(defun defcustom-ls--starting (candidates string point)
  "Return those of CANDIDATES that start with STRING up to POINT."
  (let ((typed (substring string 0 point)))
    (seq-filter (lambda (candidate) (string-prefix-p typed candidate completion-ignore-case)) candidates)))

(defun defcustom-ls--all-completions (string table _predicate point)
  "Return what each source of TABLE has for STRING and POINT.
The prefix matches come first; among equals, ours do."
  (let ((all (mapcan (lambda (source) (defcustom-ls--matches source string point)) (defcustom-ls--sources table))))
    (delete-dups (append (defcustom-ls--starting all string point) all))))

(defun defcustom-ls--try (source string point)
  "Complete STRING at POINT from SOURCE alone, as `completion-try-completion' does."
  (let* ((offset (defcustom-ls--source-offset source))
         (result (completion-try-completion (substring string offset) (defcustom-ls--source-table source)
                                            (defcustom-ls--source-predicate source) (- point offset))))
    (if (consp result) (cons (concat (substring string 0 offset) (car result)) (+ offset (cdr result))) result)))

(defun defcustom-ls--try-completion (string table _predicate point)
  "Complete STRING at POINT as far as the sources of TABLE agree."
  (let* ((sources (defcustom-ls--sources table))
         (matches (mapcar (lambda (source) (cons source (defcustom-ls--matches source string point))) sources))
         (starting (mapcar (lambda (entry) (cons (car entry) (defcustom-ls--starting (cdr entry) string point)))
                           matches))
         (ours (cdar starting))
         (deciding (or (seq-filter #'cdr starting) (seq-filter #'cdr matches)))
         (results (mapcar (lambda (entry) (defcustom-ls--try (car entry) string point)) deciding)))
    (cond ((and ours (> point 0) (seq-every-p #'defcustom-ls--vocabulary-p ours))
           (let ((completion-styles '(basic))) (completion-try-completion string ours nil point)))
          ((null (cdr (seq-uniq results))) (car results))
          (t (let ((common (try-completion "" (mapcar (lambda (result) (or (car-safe result) string)) results))))
               (cond ((> (length common) (length string)) (cons common (length common)))
                     ;; Emacs may only differ in the space that it would add.
                     ((equal (delete-dups (mapcan #'cdr deciding)) (list string)))
                     (t (cons string point))))))))

(add-to-list 'completion-styles-alist
             '(defcustom-ls defcustom-ls--try-completion defcustom-ls--all-completions
                "Your own styles, on the candidates of defcustom-ls and on those of Emacs."))

;;;; The completion function

(defun defcustom-ls--other-completion ()
  "Return what Emacs would complete at point without us."
  (run-hook-wrapped 'completion-at-point-functions
                    (lambda (function)
                      (unless (eq function #'defcustom-ls--complete)
                        ;; In Org, the spelling checker signals if it has no dictionary.
                        (pcase (ignore-errors (save-excursion (funcall function)))
                          ((and `(,(and start (pred integer-or-marker-p)) ,_ ,table . ,properties) found)
                           (and (or (not (eq (plist-get properties :exclusive) 'no))
                                    (try-completion (buffer-substring-no-properties start (point)) table
                                                    (plist-get properties :predicate)))
                                found)))))))

(defun defcustom-ls--sorted-table (get-labels)
  "Return a completion table of the labels from GET-LABELS, in their order."
  (lambda (string predicate action)
    (if (eq action 'metadata)
        '(metadata (display-sort-function . identity))
      (complete-with-action action (funcall get-labels) string predicate))))

(defun defcustom-ls--merged-table (sources)
  "Return one completion table for SOURCES."
  (let ((merged (apply #'completion-table-merge
                       (mapcar (lambda (source)
                                 (apply-partially #'completion-table-with-predicate
                                                  (defcustom-ls--source-table source)
                                                  (or (defcustom-ls--source-predicate source) #'always) 'strict))
                               (seq-filter (lambda (source) (zerop (defcustom-ls--source-offset source))) sources)))))
    ;; People do empty this list, after we are loaded.
    (add-to-list 'completion-category-defaults '(defcustom-ls (styles defcustom-ls)))
    (lambda (string predicate action)
      (pcase action
        ('metadata `(metadata (category . defcustom-ls) (defcustom-ls--sources ,@sources)
                              (display-sort-function . identity) (cycle-sort-function . identity)))
        (`(boundaries . ,_) nil)
        ;; A symbol that happens to exist is no complete type or keyword.
        ((and 'lambda (guard (let ((ours (all-completions string (defcustom-ls--source-table (car sources)))))
                               (and ours (seq-every-p #'defcustom-ls--vocabulary-p ours) (not (member string ours))))))
         nil)
        ('t (delete-dups (funcall merged string predicate t)))
        (_ (funcall merged string predicate action))))))

(defun defcustom-ls--chosen-p (label status labels)
  "Return non-nil if LABEL, one of LABELS, is chosen when it ends in STATUS."
  (pcase status
    ('finished t)
    ;; Company says this of a choice, and Emacs of each stop in a cycle.
    ('sole (not completion-cycle-threshold))
    ;; Longer names of Emacs's do not count where only a type or keyword fits.
    ('exact (and (defcustom-ls--vocabulary-p (car (member label labels))) (eq (try-completion label labels) t)))))

(defun defcustom-ls--properties (get-labels others)
  "Return the properties of a completion.
GET-LABELS gives our candidates.  For any other candidate the
properties in OTHERS hold."
  (cl-flet ((either (property ours)
              (list property
                    (lambda (candidate &rest args)
                      (if-let* ((item (defcustom-ls--item (car (member candidate (funcall get-labels))))))
                          (apply ours item candidate args)
                        (apply (or (plist-get others property) #'ignore) candidate args))))))
    `(,@(either :annotation-function
                (lambda (item _) (concat " " (truncate-string-to-width (defcustom-ls--get item :detail) 60 nil nil t))))
      ,@(either :company-kind (lambda (item _) (defcustom-ls--company-kind item)))
      ,@(either :company-docsig (lambda (item _) (defcustom-ls--get item :detail)))
      ,@(either :company-doc-buffer
                (lambda (item label)
                  (or (defcustom-ls--documentation item) (funcall (or (plist-get others :company-doc-buffer) #'ignore) label))))
      ,@(either :exit-function
                (lambda (item label status)
                  (when (defcustom-ls--chosen-p label status (funcall get-labels))
                    (defcustom-ls--insert label item))))
      ,@others)))

(defun defcustom-ls--complete ()
  "Offer the server's completions, together with all that Emacs has."
  (pcase-let* ((`(,start ,end . ,labels) (and defcustom-ls--document (defcustom-ls--offer)))
               (buffer (current-buffer))
               (ours (defcustom-ls--source
                      (defcustom-ls--sorted-table
                       (lambda ()
                         ;; The server picks names by what is typed, and some interfaces keep a table meanwhile.
                         (let ((offer (and (eq (current-buffer) buffer) defcustom-ls--document
                                           (>= (point) start) (defcustom-ls--offer))))
                           (if (eql (car offer) start) (setq labels (cddr offer)) labels))))
                      nil 0)))
    (when (and labels (defcustom-ls--matches ours (buffer-substring-no-properties start end) (- (point) start)))
      (pcase-let* ((`(,from ,to ,table . ,properties) (defcustom-ls--other-completion))
                   (predicate (plist-get properties :predicate))
                   (others (and table (>= from start) (defcustom-ls--source table predicate (- from start)))))
        ;; A word of Emacs's that starts before ours cannot be merged.
        (when (or others (not table) (not (try-completion (buffer-substring from (point)) table predicate)))
          `(,start ,(if (and others (= from start)) to end) ,(defcustom-ls--merged-table (delq nil (list ours others)))
                   :predicate nil :exclusive t :affixation-function nil
                   ,@(defcustom-ls--properties (lambda () labels) (and others properties))))))))

(provide 'defcustom-ls-complete)
;;; defcustom-ls-complete.el ends here
