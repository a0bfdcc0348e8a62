/** Names that Emacs once had, and that people still use. Each entry is `NAME` or `NAME>SUCCESSOR`. */
import { once } from "../syntax/memo";
import { words } from "../syntax/text";

export interface Removal {
  /** The first major release without it. */
  readonly release: number;
  readonly successor: string | undefined;
  /** The successor takes the same values, with the same meaning. */
  readonly isRenaming: boolean;
  /** It held the default value of its successor, which is local to each buffer. */
  readonly isDefault: boolean;
}

/** Emacs 26 dropped `default-NAME` for each of these. */
const DEFAULTS = `mode-line-format header-line-format line-spacing abbrev-mode ctl-arrow truncate-lines left-margin
  tab-width case-fold-search left-margin-width right-margin-width left-fringe-width right-fringe-width
  fringes-outside-margins scroll-bar-width vertical-scroll-bar indicate-empty-lines indicate-buffer-boundaries
  fringe-indicator-alist fringe-cursor-alist scroll-up-aggressively scroll-down-aggressively fill-column cursor-type
  cursor-in-non-selected-windows buffer-file-coding-system major-mode enable-multibyte-characters`;

const RENAMED: Readonly<Record<number, string>> = {
  24: `cvs-commit-buffer-require-final-newline>log-edit-require-final-newline
    cvs-changelog-full-paragraphs>log-edit-changelog-full-paragraphs`,
  27: `bookmark-exit-hooks>bookmark-exit-hook disabled-command-hook>disabled-command-function
    highlight-changes-colours>highlight-changes-colors ibuffer-hooks>ibuffer-hook ibuffer-mode-hooks>ibuffer-mode-hook
    isearch-lazy-highlight-cleanup>lazy-highlight-cleanup isearch-lazy-highlight-interval>lazy-highlight-interval
    isearch-lazy-highlight-initial-delay>lazy-highlight-initial-delay
    isearch-lazy-highlight-max-at-a-time>lazy-highlight-max-at-a-time
    comint-use-prompt-regexp-instead-of-fields>comint-use-prompt-regexp ipconfig-program>ifconfig-program
    ipconfig-program-options>ifconfig-program-options recentf-menu-append-commands-p>recentf-menu-append-commands-flag
    rmail-pop-password>rmail-remote-password rmail-pop-password-required>rmail-remote-password-required
    delete-frame-hook>delete-frame-functions desktop-basefilename>desktop-base-file-name
    x-lost-selection-hooks>x-lost-selection-functions x-sent-selection-hooks>x-sent-selection-functions`,
  28: `buffer-menu-mode-hook>Buffer-menu-mode-hook custom-mode-hook>Custom-mode-hook menu-bar-files-menu>menu-bar-file-menu
    erc-default-coding-system>erc-server-coding-system tooltip-hook>tooltip-functions
    highlight-changes-active-string>highlight-changes-visible-string
    highlight-changes-passive-string>highlight-changes-invisible-string
    bookmark-read-annotation-text-func>bookmark-edit-annotation-text-func`,
  29: `automatic-hscrolling>auto-hscroll-mode archive-extract-hooks>archive-extract-hook
    bibtex-entry-field-alist>bibtex-BibTeX-entry-alist eshell-status-in-modeline>eshell-status-in-mode-line
    find-file-not-found-hooks>find-file-not-found-functions ls-lisp-dired-ignore-case>ls-lisp-ignore-case
    gnus-subscribe-newsgroup-hooks>gnus-subscribe-newsgroup-functions rcirc-print-hooks>rcirc-print-functions
    rcirc-activity-hooks>rcirc-activity-functions rcirc-sentinel-hooks>rcirc-sentinel-functions
    rcirc-receive-message-hooks>rcirc-receive-message-functions rmail-dont-reply-to-names>mail-dont-reply-to-names
    gud-inhibit-global-bindings>edebug-inhibit-emacs-lisp-mode-bindings strokes-modeline-string>strokes-lighter
    timeclock-modeline-display>timeclock-mode-line-display winner-mode-leave-hook>winner-mode-off-hook
    input-method-inactivate-hook>input-method-deactivate-hook reftex-toc-map>reftex-toc-mode-map
    speedbar-key-map>speedbar-mode-map`,
};

const DROPPED: Readonly<Record<number, string>> = {
  24: `set-mark-default-inactive icomplete-show-key-bindings inhibit-local-menu-bar-menus follow-intercept-processes
    mouse-region-delete-keys smtpmail-auth-credentials>auth-sources smtpmail-starttls-credentials>auth-sources
    font-lock-defaults-alist>font-lock-defaults directory-sep-char mode-line-inverse-video facemenu-unlisted-faces
    vc-ignore-vc-files>vc-handled-backends vc-master-templates>vc-handled-backends vc-checkout-carefully`,
  25: "eshell-buffer-shorthand",
  26: "icomplete-prospects-length>icomplete-prospects-height message-valid-fqdn-regexp",
  27: `battery-linux-sysfs-regexp compilation-finish-function>compilation-finish-functions desktop-enable>desktop-save-mode
    desktop-buffer-modes-to-save dired-omit-files-p>dired-omit-mode ibuffer-elide-long-columns>ibuffer-formats
    imenu-always-use-completion-buffer-p>imenu-use-popup-menu generic-define-mswindows-modes>generic-extras-enable-list
    generic-define-unix-modes>generic-extras-enable-list dired-enable-local-variables dired-local-variables-file
    default-directory-alist dired-default-directory-alist tooltip-gud-modes>gud-tooltip-modes`,
  28: `pre-abbrev-expand-hook>abbrev-expand-function url-temporary-directory>temporary-file-directory
    highlight-changes-initial-state>highlight-changes-visibility-initial-state force-new-style-backquotes
    rmail-highlight-face rmail-message-filter nnmail-spool-file>mail-sources gnus-treat-strip-pgp
    gnus-inews-mark-gcc-as-read>gnus-gcc-mark-as-read sh-learn-basic-offset sh-blink browse-url-mosaic-program
    browse-url-mosaic-arguments org-babel-clojure-sync-nrepl-timeout whitespace-auto-cleanup>whitespace-action
    whitespace-check-leading-whitespace>whitespace-style whitespace-check-trailing-whitespace>whitespace-style
    whitespace-check-indent-whitespace>whitespace-style whitespace-modes>whitespace-global-modes`,
  29: `display-buffer-function>display-buffer-alist font-lock-maximum-size font-list-limit tooltip-use-echo-area>tooltip-mode
    Buffer-menu-buffer+size-width>Buffer-menu-name-width automount-dir-prefix>directory-abbrev-alist
    buffer-substring-filters>filter-buffer-substring-function completion-annotate-function>completion-extra-properties
    gnus-outgoing-message-group>gnus-message-archive-group gnus-secondary-servers>gnus-secondary-select-methods
    gnus-local-domain nntp-authinfo-file>auth-sources mail-complete-function>completion-at-point-functions
    inhibit-first-line-modes-regexps>inhibit-local-variables-regexps eshell-cmpl-suffix-list
    inhibit-first-line-modes-suffixes>inhibit-local-variables-suffixes emacs-lock-from-exiting>emacs-lock-mode
    term-default-bg-color term-default-fg-color view-remove-frame-by-deleting>frame-auto-hide-function
    unify-8859-on-decoding-mode unify-8859-on-encoding-mode newsticker-cache-filename>newsticker-dir
    query-replace-interactive browse-url-netscape-program browse-url-galeon-program`,
  30: "tramp-completion-reread-directory-timeout>remote-file-name-inhibit-cache",
};

const FUNCTIONS: Readonly<Record<number, string>> = {
  24: "make-local-hook string-to-sequence>string-to-list",
  26: "string-to-int>string-to-number eval-current-buffer>eval-buffer read-input>read-string make-variable-frame-local",
  27: `set-default-font>set-frame-font new-frame>make-frame blink-cursor>blink-cursor-mode savehist-load>savehist-mode
    process-kill-without-query>set-process-query-on-exit-flag desktop-load-default>desktop-save-mode
    assoc-ignore-case>assoc-string update-autoloads-from-directories>loaddefs-generate`,
  28: `global-highlight-changes>global-highlight-changes-mode t-mouse-mode>gpm-mouse-mode vc-revert-buffer>vc-revert
    exchange-dot-and-mark>exchange-point-and-mark set-coding-priority>set-coding-system-priority
    shell-dirtrack-toggle>shell-dirtrack-mode c-forward-into-nomenclature>subword-forward mouse-major-mode-menu`,
  29: `toggle-read-only>read-only-mode vc-toggle-read-only>read-only-mode which-func-mode>which-function-mode
    ucs-insert>insert-char count-lines-region>count-words-region set-face-underline-p>set-face-underline
    redraw-modeline>force-mode-line-update comint-dynamic-complete>completion-at-point turn-on-cwarn-mode>cwarn-mode
    turn-on-iimage-mode>iimage-mode toggle-emacs-lock>emacs-lock-mode python-send-string>python-shell-send-string
    timeclock-modeline-display>timeclock-mode-line-display user-variable-p>custom-variable-p`,
};

function entriesOf(table: Readonly<Record<number, string>>, isRenaming: boolean): [string, Removal][] {
  return Object.entries(table).flatMap(([release, entries]) =>
    words(entries).map((entry): [string, Removal] => {
      const [name = entry, successor] = entry.split(">");
      return [name, { release: Number(release), successor, isRenaming, isDefault: false }];
    }),
  );
}

export const removedVariables = once(
  (): ReadonlyMap<string, Removal> =>
    new Map([
      ...words(DEFAULTS).map((successor): [string, Removal] => [
        `default-${successor}`,
        { release: 26, successor, isRenaming: true, isDefault: true },
      ]),
      ...entriesOf(RENAMED, true),
      ...entriesOf(DROPPED, false),
    ]),
);

export const removedFunctions = once((): ReadonlyMap<string, Removal> => new Map(entriesOf(FUNCTIONS, false)));
