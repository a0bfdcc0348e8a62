;;; defcustom-ls-findings.el --- What the server found in a buffer  -*- lexical-binding: t -*-

;; SPDX-License-Identifier: MIT

;;; Commentary:

;; A buffer's findings, and which of the byte compiler's messages only repeat
;; them.

;;; Code:

(require 'defcustom-ls-protocol)

(cl-defstruct (defcustom-ls--finding (:constructor defcustom-ls--make-finding) (:copier nil))
  "A finding.  START and END are markers, and LEVEL is `error', `warning' or `info'.
RELATED are the other places that it is about, as the server sent them."
  start end level code message related)

(defvar-local defcustom-ls--findings nil
  "What the server last found in this buffer.")

(defvar defcustom-ls--findings-hook nil
  "Run in a buffer that has got findings.
The argument is non-nil if they are the former ones, moved with their text.")

(defun defcustom-ls--read-finding (diagnostic)
  "Return the LSP DIAGNOSTIC as a finding, if it is in this buffer."
  (when-let* ((start (defcustom-ls--place (defcustom-ls--get diagnostic :range :start))))
    (let ((end (or (defcustom-ls--place (defcustom-ls--get diagnostic :range :end)) start)))
      ;; An empty span would not show.
      (when (= start end)
        (if (> start (buffer-size)) (setq start (max 1 (1- start))) (setq end (1+ end))))
      (defcustom-ls--make-finding
       :start (copy-marker start t) :end (copy-marker end)
       :level (pcase (defcustom-ls--get diagnostic :severity) (1 'error) (2 'warning) (_ 'info))
       :code (defcustom-ls--get diagnostic :code)
       :related (defcustom-ls--get diagnostic :relatedInformation)
       :message (defcustom-ls--requote (defcustom-ls--get diagnostic :message))))))

(defun defcustom-ls--take-findings (diagnostics)
  "Show the LSP DIAGNOSTICS in this buffer."
  (save-restriction
    (widen)
    (let ((before (defcustom-ls--findings-digest)))
      (setq defcustom-ls--findings (delq nil (seq-map #'defcustom-ls--read-finding diagnostics)))
      (run-hook-with-args 'defcustom-ls--findings-hook (equal before (defcustom-ls--findings-digest))))))

(defun defcustom-ls--findings-digest ()
  "Return the findings in a form that `equal' can compare."
  (mapcar (lambda (finding)
            (list (marker-position (defcustom-ls--finding-start finding))
                  (marker-position (defcustom-ls--finding-end finding))
                  (defcustom-ls--finding-level finding)
                  (defcustom-ls--finding-message finding)))
          defcustom-ls--findings))

(defun defcustom-ls--finding-at-point ()
  "Return the finding at point, or else the first on its line."
  (cl-flet ((within (from to)
              (seq-find (lambda (finding)
                          (and (<= (defcustom-ls--finding-start finding) to) (<= from (defcustom-ls--finding-end finding))))
                        defcustom-ls--findings)))
    (or (within (point) (point)) (within (line-beginning-position) (line-end-position)))))

(autoload 'defcustom-ls-fix-at-mouse "defcustom-ls-commands" nil t)

(defconst defcustom-ls--click-properties
  `((mouse-face . highlight)
    (keymap . ,(let ((map (make-sparse-keymap)))
                 (define-key map [mouse-2] 'defcustom-ls-fix-at-mouse)
                 (define-key map [mouse-3] 'defcustom-ls-fix-at-mouse)
                 map)))
  "The overlay properties with which a click on a finding offers its fixes.")

;;;; What the byte compiler says too

(defconst defcustom-ls--repeats
  '(("fails to specify containing group" buffer "\\`missing-group\\'")
    ("missing :type\\|fails to specify type" form "\\`\\(?:missing-type\\|\\(?:unknown\\|malformed\\)-keyword\\)\\'")
    ("duplicated :type" form "\\`repeated-keyword\\'")
    ("duplicated \\(?:value\\|:tag\\)\\|other. not last" form "\\`unreachable-alternative\\'")
    ("with quoted value" form "\\`quoted-const\\'")
    ("misplaced :" form "\\`misplaced-type-keyword\\'")
    ("without \\(?:arguments\\|value\\|any types\\|type specs\\)" form "\\`empty-type\\'")
    ("type specs, found\\|too many values\\|should not be quoted\\|not a valid type\\|irregular type" form
     "\\`\\(?:bad-type-argument\\|\\(?:empty\\|malformed\\|unknown\\)-type\\|missing-backquote\\)\\'")
    ("is an obsolete variable" line "\\`obsolete-option\\'")
    ("assignment to free variable" line "\\`unknown-option\\'")
    ("should be declared before its referent" form "\\`alias-after-option\\'")
    ("End of file during parsing\\|Invalid read syntax" buffer "\\`syntax-error\\'"))
  "The compiler's messages that repeat findings, as (MESSAGE REACH CODES).
MESSAGE and CODES are regexps.  REACH is what the two must share: the
`line', the top-level `form' or the `buffer'.")

(defun defcustom-ls--repeat-p (message place)
  "Return non-nil if the compiler's MESSAGE at PLACE repeats a finding."
  (pcase-let ((`(,_ ,reach ,codes) (seq-find (lambda (entry) (string-match-p (car entry) message)) defcustom-ls--repeats)))
    (cl-flet ((start-of (place)
                (pcase reach
                  ('line (line-number-at-pos place t))
                  ('form (or (car (nth 9 (save-excursion (syntax-ppss place)))) place)))))
      (and reach
           (save-restriction
             (widen)
             (seq-some (lambda (finding)
                         (and (string-match-p codes (defcustom-ls--finding-code finding))
                              (eql (start-of (min place (point-max)))
                                   (start-of (marker-position (defcustom-ls--finding-start finding))))))
                       defcustom-ls--findings))))))

(provide 'defcustom-ls-findings)
;;; defcustom-ls-findings.el ends here
