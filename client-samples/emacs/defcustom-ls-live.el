;;; defcustom-ls-live.el --- Compare this Emacs with what start-up gives  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; Values are only read.  Nothing is evaluated or loaded, not even an option's
;; default, so what is not a constant is not compared.

;;; Code:

(require 'seq)

(defun defcustom-ls--constant (form)
  "Return a list of the value of FORM, if that can be seen without running it."
  (pcase form
    (`(quote ,value) (list value))
    ;; Under lexical binding, `defcustom' wraps a default in a function.
    (`(funcall (function ,function))
     (pcase (if (or (listp function) (subrp function) (symbolp function)) function (seq-take (append function nil) 3))
       (`(0 "\300\207" [,value]) (list value))
       (`(nil (,body) ,_) (defcustom-ls--constant body))
       (`(closure ,_ nil . ,body) (defcustom-ls--constant (car (last body))))))
    ((or (pred booleanp) (pred keywordp) (pred numberp) (pred stringp) (pred vectorp)) (list form))))

(defun defcustom-ls--read-value (text)
  "Return a list of the value that Lisp prints as TEXT, if it can be read."
  (let ((read-circle nil))
    (ignore-errors (list (car (read-from-string text))))))

(defvar defcustom-ls--masks t
  "Non-nil to leave out of a live value whatever may be a secret.")

(defun defcustom-ls--print-live (value shown)
  "Return VALUE as text, less any string or long number that may be a secret.
SHOWN is the text that the user gets to see anyway."
  (let ((print-length 40) (print-level 5) (print-circle nil) (print-escape-newlines t))
    (replace-regexp-in-string
     "\\\\.\\|\"\\(?:[^\"\\]\\|\\\\.\\)*\"\\|[0-9]\\{4,\\}"
     (lambda (part)
       (save-match-data
         (pcase (aref part 0)
           ((or ?\\ (guard (not defcustom-ls--masks))) part)
           (?\" (if (or (equal part "\"\"") (string-search part shown)) part "\"…\""))
           (_ (if (string-match-p "[0-9]\\{4\\}" shown) part "…")))))
     ;; The regexp's stack is limited.
     (let ((text (prin1-to-string value))) (if (length> text 5000) "…" text))
     t t)))

(defun defcustom-ls--live-difference (entry)
  "Return the value here, as text, of the option in ENTRY, if start-up's differs."
  (when-let* (((member (plist-get entry :kind) '("option" "mode")))
              ((plist-get entry :isKnown))
              ((not (or (plist-get entry :isIdle) (plist-get entry :isMasked))))
              ((seq-every-p (lambda (name) (memq (intern-soft name) features)) (plist-get entry :awaits)))
              (symbol (intern-soft (plist-get entry :name)))
              ((default-boundp symbol))
              (given (defcustom-ls--read-value (plist-get entry :value))))
    (let ((value (default-toplevel-value symbol)))
      (unless (cond ((equal (plist-get entry :kind) "mode") (eq (not value) (not (car given))))
                    ((plist-get entry :isAddition) (and (proper-list-p value) (not (seq-difference (car given) value))))
                    (t (equal value (car given))))
        (defcustom-ls--print-live value (plist-get entry :value))))))

(defun defcustom-ls--off-default (symbol)
  "Return the value of the option SYMBOL as text, if it is not the default."
  (when (and (get symbol 'standard-value) (eq (indirect-variable symbol) symbol) (default-boundp symbol))
    (let ((default (defcustom-ls--constant (car (get symbol 'standard-value))))
          (value (default-toplevel-value symbol)))
      (when (if default (not (equal value (car default))) (get symbol 'customized-value))
        (defcustom-ls--print-live value (prin1-to-string (car default)))))))

(defconst defcustom-ls--set-by-emacs
  '(baud-rate current-language-environment inhibit-startup-screen keyboard-coding-system shell-file-name)
  "The options that Emacs sets from its terminal, locale and arguments.")

(defun defcustom-ls--changes-by-itself-p (symbol)
  "Return non-nil if the option SYMBOL is apt to change without the user.
Libraries add to hooks and other lists as they load."
  (and (not (get symbol 'customized-value))
       (or (memq symbol defcustom-ls--set-by-emacs) (consp (default-toplevel-value symbol)))))

(defun defcustom-ls--off-defaults (names)
  "Return the options that have left their default, but for those in NAMES.
Each is (NAME . VALUE), as text."
  (let (found)
    (mapatoms (lambda (symbol)
                (when-let* ((value (defcustom-ls--off-default symbol))
                            ((not (defcustom-ls--changes-by-itself-p symbol)))
                            ((not (member (symbol-name symbol) names))))
                  (push (cons (symbol-name symbol) value) found))))
    (seq-sort-by #'car #'string< found)))

(provide 'defcustom-ls-live)
;;; defcustom-ls-live.el ends here
