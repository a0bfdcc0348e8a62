/** The forms for customization that Emacs 27 lacks. */
import { byWords } from "../syntax/text";

export interface NewerForm {
  readonly since: number;
  /** The package that gives it to older releases. */
  readonly backport?: string;
}

export const NEWER_FORMS: ReadonlyMap<string, NewerForm> = new Map(
  byWords<NewerForm>({
    "require-theme": { since: 28 },
    "setopt setq-connection-local": { since: 29 },
    [`keymap-set keymap-set-after keymap-unset keymap-lookup keymap-global-set keymap-global-unset keymap-global-lookup
      keymap-local-set keymap-local-unset keymap-local-lookup define-keymap defvar-keymap`]: {
      since: 29,
      backport: "compat",
    },
    "use-package bind-key bind-key* bind-keys bind-keys* unbind-key": { since: 29, backport: "use-package" },
  }),
);
