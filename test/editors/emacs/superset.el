;;; superset.el --- Completion with and without the mode, in real code  -*- lexical-binding: t -*-

;; The code is that of Emacs's own libraries.  At each place, the end of a symbol is deleted.

(defun superset-places ()
  "Return the bounds of the symbols in the forms that declare or set something."
  (let (places)
    (goto-char (point-min))
    (while (re-search-forward "(\\(?:def\\(?:custom\\|face\\|group\\)\\|setq\\|add-to-list\\|add-hook\\|define-key\\) " nil t)
      (unless (nth 8 (save-match-data (syntax-ppss)))
        (let ((end (scan-sexps (match-beginning 0) 1)))
          (while (re-search-forward "\\_<[[:alpha:]:][[:alnum:]:-]\\{3,\\}\\_>" end 'move)
            (let ((bounds (cons (match-beginning 0) (match-end 0))))
              (unless (nth 8 (syntax-ppss)) (push bounds places)))))))
    (nreverse places)))

(defconst superset-styles (vector completion-styles '(flex) '(substring initials)))

(defun superset-candidates (places)
  "Return the candidates at each of PLACES, with ever other styles and lengths."
  (seq-map-indexed
   (pcase-lambda (`(,start . ,end) index)
     (let* ((completion-styles (aref superset-styles (% index 3)))
            (rest (delete-and-extract-region (goto-char (min (1- end) (+ start 3 (% index 7)))) end)))
       (prog1 (cons (buffer-substring-no-properties start (point)) (mapcar #'substring-no-properties (drive-candidates)))
         (insert rest))))
   places))

(drive-start)
(let ((compared 0) (added 0) lost)
  (dolist (library '("whitespace" "recentf" "windmove"))
    (with-temp-file (concat "my-" library ".el") (insert-file-contents (find-library-name library)))
    (drive-open (concat "my-" library ".el"))
    (let* ((all (superset-places))
           (places (cl-loop for place in all by (apply-partially #'nthcdr (max 1 (/ (length all) 130))) collect place))
           (with (superset-candidates places))
           (completion-at-point-functions '(elisp-completion-at-point))
           (without (superset-candidates places)))
      (cl-loop for (word . ours) in with
               for (_ . own) in without
               for offered = (make-hash-table :test #'equal)
               do (dolist (candidate ours) (puthash candidate t offered))
               (cl-incf compared)
               (when (> (length ours) (length (delete-dups own))) (cl-incf added))
               (when-let* ((missing (seq-remove (lambda (candidate) (gethash candidate offered)) own)))
                 (push (cons word (seq-take missing 3)) lost)))))
  (drive-print "compared %d places; ours added to %d" compared added)
  (drive-equal "some hundreds of places" (> compared 300) t)
  (drive-equal "at many of which we add candidates" (> added 40) t)
  (drive-equal "no candidate is lost" lost nil))
