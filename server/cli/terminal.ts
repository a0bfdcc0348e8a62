/**
 * Writing to standard output and standard error. It goes straight to the descriptors: setting up Node's streams takes
 * a tenth of a small check.
 */
import { fstatSync, writeSync } from "node:fs";
import type * as Tty from "node:tty";
import type Picocolors from "picocolors";
import { once } from "../syntax/memo";
import { attempt } from "../workspace/disk/access";

export const EXIT = { clean: 0, findings: 1, trouble: 2 } as const;

const PROGRESS_AFTER_SECONDS = 0.5;
const PROGRESS_EVERY_SECONDS = 0.1;
const CLEAR_LINE = "\r\x1b[K";

export class Output {
  readonly isTerminal = once(
    () => fstatSync(this.descriptor).isCharacterDevice() && (require("node:tty") as typeof Tty).isatty(this.descriptor),
  );
  #usesStream = false;

  constructor(private readonly descriptor: 1 | 2) {}

  get isFlushed(): boolean {
    return !this.#usesStream;
  }

  write(data: string | Buffer): void {
    let rest = Buffer.from(data);
    // A Windows console needs the stream to show UTF-8.
    this.#usesStream ||= this.isTerminal();
    try {
      while (rest.length > 0 && !this.#usesStream) rest = rest.subarray(writeSync(this.descriptor, rest));
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      // A reader such as `head` may stop listening; a slow one needs the stream to wait for it.
      if (code === "EPIPE") return;
      if (code !== "EAGAIN") throw error;
      this.#usesStream = true;
    }
    if (rest.length > 0) (this.descriptor === 1 ? process.stdout : process.stderr).write(rest, () => {});
  }
}

export const stdout = new Output(1);
export const stderr = new Output(2);

export const colors = once(() => {
  const { createColors }: typeof Picocolors = require("picocolors");
  return createColors(stdout.isTerminal() && !process.env.NO_COLOR && process.env.TERM !== "dumb");
});

/** Users' text must not move the cursor, start a line or reverse the direction of writing. */
export function printable(text: string): string {
  return text.replace(/[^ -~\xa0-\u2027\u202f-\u2065\u206a-\uffff]/g, (character) => {
    const code = character.charCodeAt(0);
    return code < 32 ? String.fromCharCode(0x2400 + code) : "\ufffd";
  });
}

let isSilent = false;

/** For a thread that only repeats what another says. */
export function keepSilent(): void {
  isSilent = true;
}

let shownAt: number | undefined;

export function clearProgress(): void {
  if (shownAt !== undefined) stderr.write(CLEAR_LINE);
  shownAt = undefined;
}

/** For a step that cannot be counted. */
export function showActivity(activity: string): void {
  const now = process.uptime();
  if (isSilent || now < PROGRESS_AFTER_SECONDS || !stderr.isTerminal() || process.env.TERM === "dumb") return;
  shownAt = now;
  stderr.write(`${CLEAR_LINE}${activity}`);
}

/** Without a total, `done` counts folders. */
export function showProgress(activity: string, done: number, total?: number): void {
  if (done > 0 && process.uptime() - (shownAt ?? 0) < PROGRESS_EVERY_SECONDS) return;
  showActivity(`${activity}: ${total === undefined ? `${done} folders` : `${done} of ${total} files`}`);
}

export function complain(message: string): void {
  if (isSilent) return;
  clearProgress();
  // On a full disk, the exit status may be all that is left to tell.
  attempt(() => stderr.write(`defcustom-ls: ${printable(message)}\n`));
}
