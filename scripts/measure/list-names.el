;;; list-names.el --- Print every name that this Emacs has  -*- lexical-binding: t -*-

;; For scripts/measure/names.ts.  Each line is a kind, a name and the file that Emacs has it from, with tabs between.

(require 'start-home)

(defun list-names--load (library)
  "Load LIBRARY, as far as it goes."
  (unless (featurep (intern library)) (start-home-attempt #'load library nil t)))

(defun list-names--drop-false-autoloads ()
  "Unbind each function that is autoloaded from a library that does not define it.
use-package makes such a stub for any name under :bind or :hook, misspelled or not."
  (mapatoms (lambda (name)
              (when-let* ((stub (symbol-function name))
                          ((autoloadp stub))
                          ((featurep (intern (cadr stub))))
                          (file (locate-library (cadr stub)))
                          ((assoc file load-history)))
                (fmakunbound name))))
  (pcase-dolist (`(,file . ,entries) load-history)
    (when (and (stringp file) (file-in-directory-p file "~") (not (file-in-directory-p file package-user-dir)))
      (dolist (entry entries)
        (pcase entry
          (`(defun . ,name)
           (when (autoloadp (symbol-function name))
             (start-home-attempt #'autoload-do-load (symbol-function name) name)
             (when (autoloadp (symbol-function name)) (fmakunbound name)))))))))

(defun list-names-load-packages ()
  "Load the main library of each installed package, and each that it autoloads from."
  (start-home-attempt #'package-initialize)
  (let ((libraries (mapcar #'symbol-name package-activated-list)))
    (mapatoms (lambda (symbol)
                (when (autoloadp (symbol-function symbol)) (push (cadr (symbol-function symbol)) libraries))))
    (dolist (library (sort (delete-dups libraries) #'string<))
      (when (string-prefix-p (expand-file-name package-user-dir) (or (locate-library library) ""))
        (list-names--load library))))
  (list-names--drop-false-autoloads))

(defun list-names-load-libraries ()
  "Load Emacs's own libraries, or those whose paths match the regexp in $LIBRARIES."
  (setq native-comp-enable-subr-trampolines nil)
  (start-home-prepare)
  (dolist (file (directory-files-recursively lisp-directory "\\.elc\\'"))
    (when (and (string-match-p (or (getenv "LIBRARIES") "") (file-relative-name file lisp-directory))
               ;; These are for other systems and terminals, or take over the session as they load.
               (not (string-match-p "/\\(?:term\\|leim\\)/\\|/\\(?:w32\\|dos\\|android\\|pgtk\\|ns\\|haiku\\)-[^/]*\\'\\|/dunnet" file))
               (not (assoc file load-history)))
      (start-home-attempt #'load file nil t t))))

(defun list-names ()
  "Write the names to the file that $NAMES names, and exit."
  (let ((homes (make-hash-table :test #'eq))
        (coding-system-for-write 'utf-8-unix))
    (pcase-dolist (`(,file . ,entries) load-history)
      (dolist (entry entries)
        (unless (eq (car-safe entry) 'require) (puthash (if (consp entry) (cdr entry) entry) file homes))))
    (with-temp-buffer
      (mapatoms
       (lambda (symbol)
         (let ((name (symbol-name symbol)))
           (unless (or (keywordp symbol) (string-match-p "\\`\\(?:start-home\\|list-names\\|\\'\\)\\|[\t\n]" name))
             (pcase-dolist (`(,kind . ,test) '((variable . boundp) (function . fboundp) (face . facep) (feature . featurep)))
               (when (funcall test symbol) (insert (format "%s\t%s\t%s\n" kind name (gethash symbol homes "")))))))))
      (write-region nil nil (getenv "NAMES") nil 'quiet)))
  (kill-emacs 0))
