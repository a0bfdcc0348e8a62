;;; graphical.el --- Print what a graphical build has in C, and stock.json lacks  -*- lexical-binding: t -*-

;; `EMACS=PROGRAM npm run graphical' writes the output to server/emacs/graphical.json.

(unless (fboundp 'x-create-frame) (error "%s has no window system" invocation-name))

(defun graphical-names (test &rest known)
  "Join the names of the symbols that pass TEST, and that start no line of the KNOWN tables."
  (let ((known (mapcar (lambda (line) (car (split-string line "\t"))) (split-string (string-join known "\n") "\n")))
        names)
    (mapatoms (lambda (symbol)
                (when (and (funcall test symbol) (not (member (symbol-name symbol) known)))
                  (push (symbol-name symbol) names))))
    (string-join (sort names #'string<) "\n")))

(let-alist (with-temp-buffer
             (insert-file-contents "server/emacs/stock.json")
             (json-parse-buffer :object-type 'alist))
  (princ
   (json-serialize
    (list :primitives (graphical-names (lambda (symbol) (subr-primitive-p (symbol-function symbol)))
                                       .primitives .otherPrimitives)
          :variables (graphical-names (lambda (symbol) (and symbol (boundp symbol) (not (keywordp symbol))
                                                            (not (symbol-file symbol 'defvar))))
                                      .variables .otherVariables)
          :features (graphical-names (lambda (symbol) (and (featurep symbol) (not (symbol-file symbol 'provide))))))))
  (terpri))
