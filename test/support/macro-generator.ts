// Seeded macros and expressions, from all the forms that the interpreter follows and many that it does not.
import { words } from "../../server/syntax/text";
import { endlessRandomSource } from "./random";

/**
 * Shapes of code, by the kind of value that they give: Any, List, Number, Symbol, Text or Function.
 * `$A` stands for code of that kind, and `$a` for a variable that mostly holds one. `$E` is there for its effect.
 */
const FOLLOWED = {
  A: `$L; $N; $S; $T; $a; $a; $L; (car $L); (cadr $L); (car-safe $A); (cdr-safe $A); (nth $N $L); (cons $A $A); (caar '((1) 2))
    (if $A $A $A); (when $A $E $A); (unless $A $A); (cond ($A $A) ($A) (t $A)); (and $A $A); (or $A $A); (progn $E $A)
    (prog1 $A $E); (let (($a $A) ($l $L)) $E $A); (let* (($l $L) ($n $N) $a) $E $A); (let (($l $L)) $A); (let* (($a $A) (y $a)) $A)
    (eq $A $A); (eql $A $A); (equal $A $A); (null $A); (consp $A); (symbolp $A); (keywordp $A); (stringp $A); (listp $A)
    (proper-list-p $A); (functionp $A); (plist-get $L $S); (assq $S $L); (assoc $A $L); (< $N $N); (= $N $N); (zerop $N)
    (string= $T $S); (string-prefix-p $T $T); (string-suffix-p $T $T); (funcall $F $A); (vector $A $A); (identity $A)
    (seq-every-p $F $L); (cl-every $F $L); (macroexp-quote $A); (macroexp-progn $L); (pop $l); (setq $a $A); (cl-list* $A $A)
    (if-let* (($a $A) $l ($A)) $A $A); (if-let ($a $A) $A $A); (if-let* ($a $l) $A $A); (when-let ($a $l) $A); (when-let* (($a $A)) $E $A)
    (pcase $A ($P $A) ($P $A) ($P $A)); (pcase $L ($P $A) (_ $A)); (pcase-exhaustive $A ($P $A) ($P $A))
    (pcase-let ((\`(,x . ,l) $L) (y $A)) $A); (pcase-let* ((\`(,x ,y) $L) (\`(,_ . ,m) (list x y))) $A)
    (cl-case $A (a $A) ((b 1 :k) $A) (nil $A) ((nil)) (otherwise $A)); (cl-ecase $S ((a b) $A) (:k $A))
    (cl-destructuring-bind $D $L $A); (cl-destructuring-bind $D $L (list x y l)); (cl-loop $C $B); (cl-loop $C $C $B $B)
    (cl-flet ((f (x) $E $A)) (list (f $A) (funcall #'f $A) $A)); (cl-flet ((car (y) $A)) (car $L))
    (cl-labels ((f (l) (if l (cons $A (f (cdr l)))))) (f $L)); (dolist ($a $L $A) $E); (my-alias $A); (with-no-warnings $A)
    (my-first $A); (my-keys $A :y $A); (my-keys $A); my-constant; (my-twice $A); (my-read); (my-call $F $A)
    (let ((g $F)) $E (funcall g $A)); (funcall (let (($a $A)) $F) $A); (let ((my-special $A)) $E (list my-special (my-special)))
    (let ((my-constant $A)) (my-constant)); (funcall (lambda (x &optional y &rest l) $A) $A $A)`,
  L: `$l; $l; $l; $l; nil; '(a b); '(:k 1 :j (2)); '((a . 1) (b 2)); (list $A); (list $A $A); (list $A $A $A); (list :k $A :j $A)
    (list (cons 'a $A) (list 'b $A)); (cons $A $L); (cdr $L); (cddr $L); (append $L $L); (append $L $L nil); (reverse $L)
    (nthcdr $N $L); (last $L); (butlast $L); (memq $A $L); (member $A $L); (plist-member $L $S); (remq $A $L); (remove $A $L)
    (copy-sequence $L); (copy-tree $L); (ensure-list $A); (mapcar $F $L); (mapc $F $L); (seq-map $F $L); (seq-filter $F $L)
    (cl-remove-if $F $L); (seq-remove $F $L); (seq-mapcat (lambda (x) $L) $L); (mapcan (lambda (x) (list $A)) $L); (seq-partition $L 2)
    (mapcan (lambda (x) (copy-sequence $L)) $L); (apply #'list $A $L); (apply #'append (list $L $L)); (nreverse $L); (nconc $L $L)
    (delq $A $L); (delete $A $L); (plist-put $L $S $A); \`(a ,$A); \`(,@$L b); \`(a ,@$L); \`(,$A . ,$L); \`((b ,$A) ,@$L ,$A)
    \`(progn ,@$L ,$A); \`(a [b ,$A ,@$L]); (push $A $l); (cl-loop $C collect $A); (if $A $L $L); (let (($l $L)) $E $L)`,
  N: `$n; 0; 1; 2; -1; ?a; (length $L); (length $T); (+ $N $N); (- $N $N); (* $N $N); (/ $N 2); (1+ $N); (1- $N)`,
  S: `'a; 'b; :k; :j; nil; t; (intern $T); (make-symbol "g"); (gensym); (if $A $S $S)`,
  T: String.raw`"a"; "Ab-c"; ""; "é😀'"; "a\n"; (symbol-name $S); (concat $T $T); (format "%s-%s" $A $A); (format "%S%%" $A); (format "%d" $N)
    (format-message "'%s" $S); (upcase $T); (downcase $T); (substring $T 0 0); (substring "abc" $N); (string-remove-prefix $T $T)
    (string-remove-suffix $T $T); (mapconcat (lambda (x) $T) $L $T)`,
  F: `#'identity; #'list; #'consp; 'symbolp; #'car-safe; #'my-first; (lambda (x) $A); (lambda (y) $E $A); (lambda (_) $E); #'(lambda (x) x)`,
  E: `(setq $a $A); (setq $l $L); (setq $l $L); (setq $n $N $a $A); (setf $l $L); (cl-remf $l :k); (push $A $l); (push $A $l); (pop $l); $A; (when $A $E)
    (if $A $E $E); (dolist ($a $L) $E); (let ((i 0)) (while (< i 2) $E (setq i (1+ i)))); (mapc $F $L); (cl-assert (or $A t))
    (let ((k $L)) (while k (pop k) $E)); (setq $l (nreverse $l)); (setq $l (plist-put $l $S $A)); (my-set $a $A); (my-set-x); (my-write $A)`,
  P: `_; x; y; 'a; :k; 1; "a"; 'nil; (pred consp); (pred (eq $a)); (pred (not symbolp)); (and x (guard $A)); (or 'a 'b 2); \`(,$P . ,l)
    \`(,$P ,$P); \`(a . ,$P); \`(,x); \`(); (and $P $P); (or $P $P); (pred (lambda (y) $A))`,
  D: `(x &optional y &rest l); (&optional (x $A y) &rest l); (&rest l &key k ((:j y)) &allow-other-keys); (x . l); (&optional x y n &rest _)
    (&key (k $A y) (j k) &allow-other-keys); (&key k j); ((x &rest l) &rest m); (&rest m &aux (x $A)); (&whole l &rest m)`,
  C: `for x in $L; for l on $L; for (x y) on $L by #'cddr; for (x . m) in '((1 2) (a) nil); for y in $L by #'cddr; for n from $N repeat 2
    for x in $L for n from $N; for x in $L for y = $A; for x in $L for y = $A then $A; with y = $A for x in $L; for x in $L while $A
    for x in $L with m; for y in $L until $A`,
  B: `collect $A; collect $A; append $L; nconc (copy-sequence $L); do (progn $E); collect $A into m; append $L into m; return $A; when $A $B
    if $A $B else $B end; unless $A $B and $B; finally return $A; finally (progn $E); collect $A into m finally return (list m $a)`,
};

const UNFOLLOWED = {
  A: `(catch 'out $E (when $A (throw 'out $A)) $A); (cl-block b (when $A (cl-return-from b $A)) $E $A); (ignore-errors $E (car $A) $E)
    (condition-case nil (progn $E (error "No") $E) (error $A)); (unwind-protect $A $E); (prog2 $E $A $E); (with-temp-buffer $E $A)
    (cl-loop $C do (progn $E (when $A (cl-return $A)))); (cl-loop $C do (my-leave $A) $B); (cl-dolist (x $L) (when $A (cl-return x)))
    (cl-loop $C thereis $A); (cl-loop $C when $A collect it); (cl-loop for x in $L and y in $L $B); (assoc $A $L #'eq); (my-early $A)
    (plist-get $L $A #'equal); (alist-get $S $L); (string-prefix-p $T $T t); (cl-find $A $L); (seq-find $F $L); (cl-reduce #'cons $L :initial-value $A)
    (and-let* (($a $A)) $A); (seq-let (x y) $L $A); (cl-letf (($a $A)) $A); (cl-macrolet ((car (x) x)) (car $A)); (cl-typecase $A (cons $A) (t $A))
    (cl-symbol-macrolet ((y x)) (setq y $A)); (thread-last $L (cons $A)); (eval '(list 1) t); (intern-soft $T); (boundp 'my-nothing); (featurep 'emacs)
    (named-let f ((n 0)) (if (< n 2) (f (1+ n)) $A)); (letrec ((g $F)) (funcall g $A)); (cl-flet* ((f (x) $A) (f (y) (f y))) (f $A))
    (funcall (apply-partially $F $A)); (if (> (emacs-pid) 0) $A $A); (if (< (emacs-pid) 0) $A $A); ((lambda (x) $A) $A); \`(a \`(b ,(c ,$A)))
    (let ((v (vector 1 $A))) (aset v 0 $A) v); (let ((s (copy-sequence "ab"))) (aset s 0 ?x) s); (let ((s (concat "a" "b"))) (setf (aref s 0) ?x) s)
    (let ((h (make-hash-table))) (puthash 1 $l h) $E (ignore-errors (setcar (gethash 1 h) 'z)) $l); (let (g) (with-temp-buffer (setq g $F)) $E (funcall g $A) $A)`,
  L: `(last $L 2); (butlast $L 1); (seq-take $L 1); (seq-uniq $L); (cl-mapcar #'cons $L $L); (sort $L (lambda (_ _) nil)); (split-string $T "-")
    (cl-remove-if $F $L :count 1); (delete-dups $L); (nbutlast $L); (flatten-tree $L); (append $T nil); (mapcar $F $T); (number-sequence 1 2)
    (mapcar $F (split-string "a b")); (if (> (emacs-pid) 0) $L $L); (seq-drop $L 1); (cl-subseq $L 0); (assq-delete-all $S $L)`,
  N: `(max $N $N); (- $N); (abs $N); (% $N 2); (* $N 9007199254740991); (cl-incf $n); (string-to-number $T)`,
  T: `(format "%3s" $A); (capitalize $T); (string-trim $T); (replace-regexp-in-string "a" (lambda (_) $E "b") $T)`,
  F: `'(lambda (x) x); (apply-partially #'cons $A); (if (> (emacs-pid) 0) $F $F); #'my-spoil`,
  E: `(and $l (setcar $l $A)); (and $l (setcdr $l nil)); (let ((k $L)) (and k (setcar k 'z))); (let ((k $A)) (and (consp k) (setcar k 'z)))
    (and $l (setf (car $l) $A)); (setf (alist-get $S $l) $A); (setf (plist-get $l :k) $A); (cl-pushnew $A $l); (cl-rotatef $l $l)
    (cl-callf cdr $l); (cl-psetq $a $A $l $L); (cl-decf $n); (dotimes (_ 2) $E); (pcase-dolist (x $L) $E); (seq-doseq (x $L) $E); (my-spoil $A)
    (dolist (x (split-string "a b")) $E); (maphash (lambda (x y) $E) #s(hash-table data (1 2))); (cl-do ((i 0 (1+ i))) ((= i 2)) $E)
    (set 'x $A); (add-to-list 'my-list $A); (setq my-list $L); (and my-list (setcar my-list 'z)); (set 'my-special $A); (pcase-setq \`(,x) (list $A))
    (when (> (emacs-pid) 0) $E); (unless (> (emacs-pid) 0) $E); (while-let ((x (pop $l))) (ignore x)); (save-excursion $E); (message nil)
    (when (< (emacs-pid) 0) (error "No"))`,
  P: `(app car-safe $P); (let y $A); \`(,x ,x); (or \`(,x) x); \`[,x ,y]; (cl-type integer); (rx "a")`,
};

const VARIABLES = { a: words("x y x y l m n"), l: words("l m"), n: ["n"] };
const LEAVES = { A: "$a; $a; $l; 'a; 1; nil; :k", L: "$l; $l; (list 'a 'b); nil", N: "$n; 1", S: "'a; :k", T: '"a"' };
Object.assign(LEAVES, { F: "#'identity", E: "(setq $a 2); (push 'c $l); (pop $l)", P: "x; _; 'a", B: "collect $a" });

/** What the generated code may call. */
export const HELPERS = `
(defconst my-constant '(c d))
(defvar my-special 0)
(defvar my-list nil)
(defun my-first (x) (if (consp x) (car x) x))
(cl-defun my-keys (x &key (y x given)) (list x y given))
(cl-defun my-early (x) (when x (cl-return-from my-early 'early)) 'late)
(defalias 'my-alias #'cdr-safe)
(defun my-call (g x) (funcall g x))
(defun my-read () (if (boundp 'y) y 'none))
(defun my-write (value) (setq y value))
(defun my-special () my-special)
(defun my-constant () my-constant)
(defun my-spoil (x) (when (consp x) (setcar x 'spoiled)) x)
(defmacro my-twice (form) \`(list ,form ,form))
(defmacro my-set (name value) \`(setq ,name ,value))
(defmacro my-set-x () '(setq x 'set))
(defmacro my-leave (test) \`(when ,test (cl-return 'left)))
`;

const shapesOf = (text = "") => (text ? text.split(/;|\n/).map((shape) => shape.trim()) : []);
const parsed = (table) => Object.fromEntries(Object.entries(table).map(([kind, text]) => [kind, shapesOf(text)]));
const [followed, unfollowed, leaves] = [FOLLOWED, UNFOLLOWED, LEAVES].map(parsed);

export function macroGenerator(seed) {
  const { below, pick, chance, times } = endlessRandomSource(seed);
  const fill = (shape, depth, strangeness) =>
    shape.replace(/\$(\w)/g, (_, kind) => {
      if (VARIABLES[kind]) return pick(VARIABLES[kind]);
      const table =
        depth <= 0 && leaves[kind] ? leaves : chance(strangeness) && unfollowed[kind] ? unfollowed : followed;
      return fill(pick(table[kind]), depth - 1 - below(2), strangeness);
    });
  const code = (shape) => fill(shape, 1 + below(4), pick([0, 10, 25, 50]));
  const datum = () => pick(["a", "b", ":k", "1", '"s"', "nil", "(a 1)", "(b . 2)", "(:k (1 2))"]);
  return {
    /** A definition and a call. The result shows the variables too, as the code has left them. */
    macro: (name) => ({
      definition: `(defmacro ${name} (x y m &rest l) (let ((n 1)) ${code(pick(["$A", "$E $A", "$E $E (list $A x y l m n)", "(list $L $E l m)"]))}))`,
      call: `(${name} ${datum()} ${datum()} (${times(0, 3, datum).join(" ")}) ${times(0, 4, datum).join(" ")})`,
    }),
    expression: () =>
      `(let* ((x '${datum()}) (y '${datum()}) (l (list 'a (list 1) :k 2)) (m (cdr l)) (n 1)) ${code(pick(["$A", "$L", "(list $A x y l m)"]))})`,
  };
}
