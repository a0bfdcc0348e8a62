/** What all commands share in talking to a terminal. */
import picocolors from "picocolors";

export const EXIT = { clean: 0, findings: 1, trouble: 2 } as const;

const PROGRESS_AFTER_MS = 1000;
const PROGRESS_EVERY_MS = 100;
const CLEAR_LINE = "\r\x1b[K";

export const colors = picocolors.createColors(
  process.stdout.isTTY === true && !process.env.NO_COLOR && process.env.TERM !== "dumb",
);

/** Users' text must not move the cursor, start a line or reverse the direction of writing. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu, (character) => {
    const code = character.charCodeAt(0);
    return code < 32 ? String.fromCharCode(0x2400 + code) : "\ufffd";
  });
}

let shownAt: number | undefined;

export function clearProgress(): void {
  if (shownAt !== undefined) process.stderr.write(CLEAR_LINE);
  shownAt = undefined;
}

export function showProgress(activity: string, done: number, total: number): void {
  const now = performance.now();
  if (
    now < PROGRESS_AFTER_MS ||
    now - (shownAt ?? 0) < PROGRESS_EVERY_MS ||
    !process.stderr.isTTY ||
    process.env.TERM === "dumb"
  )
    return;
  shownAt = now;
  process.stderr.write(`${CLEAR_LINE}${activity}: ${done} of ${total} files`);
}

export function complain(message: string): void {
  clearProgress();
  process.stderr.write(`defcustom-ls: ${printable(message)}\n`);
}
