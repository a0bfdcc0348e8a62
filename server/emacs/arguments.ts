/** What Emacs's functions do with their arguments. Each entry is `FUNCTION:INDEX`, or a bare name for all of them. */
import { keyByWord } from "../syntax/text";

function table<Meaning extends string>(
  entries: Record<Meaning, string>,
): (head: string, index: number) => Meaning | undefined {
  const meanings = keyByWord(entries);
  return (head, index) => meanings.get(`${head}:${index}`) ?? meanings.get(head);
}

const CALLED = "funcall:0 apply:0 funcall-interactively:0 call-interactively:0 mapcar:0 mapc:0 mapcan:0";

/** The type that an argument must have, or is tested for. "flag": only whether it is nil matters. */
export const typeWanted = table({
  flag: "if:0 when:0 unless:0 not:0 null:0 while:0 cond:0",
  function: `${CALLED} functionp fboundp`,
  number: `+ - * / % < > <= >= = /= 1+ 1- min max zerop numberp integerp natnump floatp number-to-string sit-for:0
    sleep-for:0 run-with-timer:0 run-with-idle-timer:0 make-string:0 nth:0`,
  regexp: `string-match:0 string-match-p:0 re-search-forward:0 re-search-backward:0 looking-at:0 looking-at-p:0
    looking-back:0 replace-regexp-in-string:0`,
  directory: "expand-file-name:1 file-directory-p:0 directory-files:0 make-directory:0 file-name-as-directory:0",
  file: "find-file:0 find-file-noselect:0 insert-file-contents:0 file-readable-p:0 write-region:2 load-file:0",
  string: `concat stringp string-empty-p string-prefix-p string-suffix-p string-trim:0 split-string:0 propertize:0
    substring:0 executable-find:0 expand-file-name:0 shell-quote-argument:0 string-match:1 string-match-p:1 kbd:0`,
  key: "keymap-set:1 keymap-global-set:0 keymap-local-set:0 key-parse:0",
  character: "char-to-string:0 make-string:1 char-equal insert-char:0 characterp",
  alist: "assoc:1 assq:1 rassoc:1 rassq:1 alist-get:1 assoc-default:1 assoc-string:1",
  plist: "plist-get:0 plist-member:0",
  list: `dolist:0 member:1 memq:1 mapcar:1 mapc:1 mapconcat:1 append string-join:0 regexp-opt:0 car:0 cdr:0 nth:1 listp
    consp seq-some:1 seq-filter:1 seq-find:1 cl-some:1`,
});

/** How an argument gets to run. */
export const wayToRun = table({
  shell: `shell-command:0 shell-command-to-string:0 async-shell-command:0 shell-command-on-region:2 compile:0
    call-process-shell-command:0 process-file-shell-command:0 start-process-shell-command:2 compilation-start:0
    start-file-process-shell-command:2 call-shell-region:2 eshell-command:0 grep:0`,
  program: `call-process:0 process-file:0 process-lines:0 process-lines-ignore-status:0 call-process-region:2
    start-process:2 start-file-process:2 make-comint:1 make-comint-in-buffer:2 comint-exec:2`,
  function: CALLED,
  form: "eval:0 font-lock-add-keywords:1 font-lock-compile-keywords:0",
});
