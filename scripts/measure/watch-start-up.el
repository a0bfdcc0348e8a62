;;; watch-start-up.el --- Print what start-up loads and leaves, as JSON  -*- lexical-binding: t -*-

;; Load start-home.el first, and call `watch-start-up' with what start-up-comparison.ts claims.

(defvar watch-start-up--log nil "The forms and the libraries so far, the latest first.")
(defvar watch-start-up--failed nil "The places of the forms in which something failed.")

(defun watch-start-up--library (file)
  "The name by which FILE is loaded."
  (replace-regexp-in-string "\\.elc?\\(?:\\.gz\\)?\\'" "" (file-name-nondirectory file)))

(defun watch-start-up--files ()
  "The names of all that has been loaded."
  (vconcat (mapcar (lambda (entry) (watch-start-up--library (or (car entry) ""))) load-history)))

(defun watch-start-up--form (_symbol place operation _where)
  "Note the top-level form at point, if OPERATION makes it the current PLACE."
  (when (and place (eq operation 'set) (not (eobp)))
    (let ((head (save-match-data (if (looking-at "(\\([^][ \t\n()]+\\)") (match-string 1) ""))))
      (push (list :file (car place) :head head :place place) watch-start-up--log))))

(defun watch-start-up--loaded (library)
  "Note that LIBRARY has loaded, and through which functions and features."
  (let (way)
    (mapbacktrace (lambda (_ function arguments _)
                    (cond ((memq function '(require load)) (push (format "%s" (car arguments)) way))
                          ((and (symbolp function) (string-match-p "-" (symbol-name function))
                                (not (string-match-p "\\`\\(?:watch-start\\|start-home\\|do-after\\|eval-buf\\|load-with\\)"
                                                     (symbol-name function))))
                           (push (symbol-name function) way)))))
    (push (list :library library :way (string-join (last way 8) " > ")) watch-start-up--log)))

(defun watch-start-up--check (claim)
  "Whether CLAIM holds: (VARIABLE-OR-KEYS VALUE FEATURES...), once FEATURES have loaded."
  (pcase-let ((`(,subject ,value . ,awaited) claim))
    (condition-case nil
        (let ((actual (progn (dolist (feature awaited) (or (featurep feature) (load (symbol-name feature) nil t)))
                             (if (stringp subject) (lookup-key global-map (kbd subject)) (default-value subject)))))
          (cond ((equal actual value) t)
                ;; Evaluating a lambda changes how it looks.
                ((and (eq (car-safe value) 'lambda) (functionp actual) (not (symbolp actual))) t)
                (t (let ((print-length 8) (print-level 3)) (prin1-to-string actual)))))
      (error :null))))

(defun watch-start-up (claims)
  "Start the home, and print what happened and which of CLAIMS hold."
  (start-home-prepare)
  (let ((before (watch-start-up--files)))
    (add-variable-watcher 'start-home-place #'watch-start-up--form)
    (add-hook 'after-load-functions (lambda (file) (watch-start-up--loaded (watch-start-up--library file))))
    ;; A theme that needs confirming is evaluated, and not loaded.
    (advice-add 'load-theme :after (lambda (theme &rest _) (watch-start-up--loaded (format "%s-theme" theme))))
    ;; use-package turns errors into warnings.
    (advice-add 'display-warning :before
                (lambda (type &rest _) (when (eq type 'use-package) (push start-home-place watch-start-up--failed))))
    (start-home)
    (let* ((failed (append watch-start-up--failed (mapcar #'car start-home-errors)))
           (log (mapcar (lambda (entry)
                          (if (plist-get entry :library)
                              entry
                            (list :file (plist-get entry :file) :head (plist-get entry :head)
                                  :hasFailed (if (member (plist-get entry :place) failed) t :false))))
                        (reverse watch-start-up--log)))
           (files (watch-start-up--files))
           (provided (vconcat (mapcar #'symbol-name features)))
           (verdicts (mapcar #'watch-start-up--check claims)))
      (princ (format "\nstart-up: %s\n"
                     (decode-coding-string
                      (json-serialize (list :before before :log (vconcat log) :files files :features provided
                                            :verdicts (vconcat verdicts)
                                            :hasHookFailed (if (memq nil failed) t :false)))
                      'utf-8))
             #'external-debugging-output))))
