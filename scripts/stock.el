;;; stock.el --- Print the names that `emacs -Q' starts with  -*- lexical-binding: t -*-

;; `npm run stock' writes the output to server/emacs/stock.json.
;; It holds names and numbers only: no docstring and no code.
;; `npm run releases' runs it in Emacs 27 and 28 too.

(require 'subr-x)

(defconst stock-set-by-display '(baud-rate frame-inhibit-implied-resize tool-bar-mode transient-mark-mode)
  "Options whose default in a batch Emacs without a window system is not a user's.")

(defun stock-c-names (kind)
  "The names that the DOC file lists under an object file, also of other builds.
KIND is \"V\" for variables and \"F\" for functions."
  (with-temp-buffer
    (insert-file-contents-literally (expand-file-name internal-doc-file-name doc-directory))
    (let (in-c names)
      (while (re-search-forward "\^_\\([SVF]\\)\\(.*\\)" nil t)
        (cond ((equal (match-string 1) "S") (setq in-c (string-suffix-p ".o" (match-string 2))))
              ((and in-c (equal (match-string 1) kind)) (push (match-string 2) names))))
      names)))

(defun stock-of-other-builds (kind defined)
  "Join the names of KIND in C that are not DEFINED here."
  (let (names)
    (dolist (name (stock-c-names kind))
      (unless (funcall defined (intern name)) (push name names)))
    (string-join (sort (delete-dups names) #'string<) "\n")))

(defun stock-key-description (keys)
  "KEYS as Emacs 28 and later describe them, with modifiers before the brackets."
  (let ((case-fold-search nil))
    (replace-regexp-in-string "<\\(\\(?:[ACHMSs]-\\)+\\)" "\\1<" (key-description keys) t)))

(defun stock-symbols (describe)
  "Join what DESCRIBE returns for each symbol, leaving out nil."
  (let (entries)
    (mapatoms (lambda (symbol)
                (when-let ((entry (and (not (string-match-p "\\`stock-\\|\\`:\\|\\`\\'" (symbol-name symbol)))
                                       (funcall describe symbol))))
                  (push (format "%s" entry) entries))))
    (string-join (sort entries #'string<) "\n")))

(defun stock-bindings (map prefix)
  "List the keys under PREFIX in MAP, each with its command."
  (let (entries)
    (map-keymap
     (lambda (event binding)
       (dolist (one (if (consp event) (number-sequence (car event) (min 126 (cdr event))) (list event)))
         (let ((keys (vconcat prefix (list one)))
               (inner (if (symbolp binding) (indirect-function binding) binding)))
           (unless (or (memq one '(menu-bar tool-bar tab-bar remap t)) (null binding))
             (push (format "%s\t%s" (stock-key-description keys)
                           (cond ((keymapp binding) "prefix") ((symbolp binding) binding) (t "an unnamed command")))
                   entries)
             (when (eq (car-safe inner) 'keymap)
               (setq entries (append (stock-bindings inner keys) entries)))))))
     map)
    entries))

(let ((tables
       (list
        :version emacs-version
        :primitives
        (stock-symbols (lambda (symbol)
                         (let ((definition (advice--cd*r (symbol-function symbol))))
                           (when (if (fboundp 'subr-primitive-p) (subr-primitive-p definition) (subrp definition))
                             (let ((arity (subr-arity definition)))
                               (format "%s\t%s %s" symbol (car arity) (cdr arity)))))))
        :variables
        (let ((in-c (stock-c-names "V")))
          (stock-symbols (lambda (symbol)
                           (and (boundp symbol)
                                (or (member (symbol-name symbol) in-c) (not (symbol-file symbol 'defvar)))
                                symbol))))
        :otherVariables (stock-of-other-builds "V" #'boundp)
        :otherPrimitives (stock-of-other-builds "F" #'fboundp)
        :safe
        (stock-symbols (lambda (symbol)
                         (when-let ((predicate (get symbol 'safe-local-variable)))
                           (format "%s\t%s" symbol (if (symbolp predicate) predicate "?")))))
        :risky (stock-symbols (lambda (symbol) (and (get symbol 'risky-local-variable) symbol)))
        :local
        (stock-symbols (lambda (symbol)
                         (when (and (default-boundp symbol) (with-temp-buffer (local-variable-if-set-p symbol)))
                           (let ((value (default-value symbol)))
                             (format "%s\t%s" symbol (if (or (symbolp value) (numberp value)) value "?"))))))
        :standards
        (let ((in-c (stock-c-names "V")))
          (stock-symbols (lambda (symbol)
                           (when-let ((standard (and (member (symbol-name symbol) in-c)
                                                     (not (memq symbol stock-set-by-display))
                                                     (get symbol 'standard-value))))
                             (let ((value (eval (car standard) t)))
                               (and (or (symbolp value) (numberp value)) (format "%s\t%s" symbol value)))))))
        :faces (stock-symbols (lambda (symbol) (and (facep symbol) symbol)))
        :colors (string-join (mapcar #'car color-name-rgb-alist) "\n")
        :bindings (string-join (sort (delete-dups (stock-bindings (current-global-map) [])) #'string<) "\n"))))
  (require 'cus-edit)
  (require 'cus-load)
  (setq tables (append tables
                       (list :groups (stock-symbols (lambda (symbol)
                                                      (and (or (get symbol 'group-documentation) (get symbol 'custom-group)
                                                               (get symbol 'custom-loads))
                                                           (not (custom-variable-p symbol))
                                                           symbol))))))
  (princ (decode-coding-string (json-serialize tables) 'utf-8))
  (terpri))
