/** A file's bytes as text, decided as Emacs does: by its mark, its `coding:` cookie, or its contents. */

import { isAscii, isUtf8 } from "node:buffer";
import { BLOCK_REACH } from "../../emacs/local-variables";
import { readLocalBlock } from "../../locals/local-block";
import { betweenMarkers, propLineReach } from "../../locals/prop-line";
import type { Obstacle } from "../../source/source-file";
import { symbolName } from "../../syntax/datum";
import { LIMITS } from "../../syntax/limits";
import { type Codec, codecFor, emacsUtf8, LATIN_1 } from "./codings";

export interface Decoded {
  readonly text: string;
  readonly obstacle?: Obstacle;
  /** The bytes of a changed text; undefined unless all the others would stay as they are. */
  encode(changed: string): Buffer | undefined;
}

const MARKS: readonly (readonly [hex: string, coding: string])[] = [
  ["efbbbf", "utf-8"],
  ["fffe", "utf-16le"],
  ["feff", "utf-16be"],
];
const ESCAPE = 0x1b;
const SAMPLE_BYTES = 4096;

function undecoded(kind: Obstacle["kind"], message: string): Decoded {
  return { text: "", obstacle: { kind, message }, encode: () => undefined };
}

export function tooLarge(): Decoded {
  return undecoded("too-large", `This file is larger than ${LIMITS.fileBytes / 2 ** 20} MiB, and was not checked.`);
}

function withLineFeeds(bytes: Buffer): string {
  return bytes.toString("latin1").replace(/\r\n?/g, "\n");
}

function cookieOf(bytes: Buffer): string | undefined {
  const head = withLineFeeds(bytes.subarray(0, 1024));
  const inside = betweenMarkers(head, 0, propLineReach(head));
  const inLine = inside?.isClosed
    ? /(?:^|[\s;])coding:\s*([^\s;]+)/i.exec(head.slice(inside.start, inside.end))?.[1]
    : undefined;
  return (
    inLine ??
    symbolName(
      readLocalBlock(withLineFeeds(bytes.subarray(-BLOCK_REACH)), [], () => false).entries.find(
        ({ name }) => name === "coding",
      )?.value,
    )
  );
}

/** UTF-16 without a mark, from the zero bytes of the ASCII that it starts with. */
function unmarkedUtf16(bytes: Buffer): string | undefined {
  const start = bytes.toString("latin1", 0, 8).replace(/[\t-\r -~]/g, "a");
  return start === "a\0a\0a\0a\0" ? "utf-16le" : start === "\0a\0a\0a\0a" ? "utf-16be" : undefined;
}

function isBinary(bytes: Buffer): boolean {
  const sample = bytes.toString("latin1", 0, SAMPLE_BYTES);
  const controls = sample.match(/[^\t-\r -\xff]/g)?.filter((character) => character !== "\x1b").length ?? 0;
  return controls * 25 > sample.length && !(/^\s*[;(]/.test(sample) && isUtf8(bytes));
}

export function decode(bytes: Buffer): Decoded {
  const [mark = "", marked] = MARKS.find(([hex]) => bytes.toString("hex", 0, hex.length / 2) === hex) ?? [];
  const prefix = bytes.subarray(0, mark.length / 2);
  const body = bytes.subarray(prefix.length);
  const wide = marked ?? unmarkedUtf16(bytes);
  const isPlain = !wide && isAscii(bytes) && !bytes.includes(ESCAPE);
  const named = wide ?? (isPlain ? undefined : cookieOf(bytes));
  const coding = named && !/^(?:undecided|prefer-utf-8)/i.test(named) ? named : undefined;
  if (!coding && isBinary(bytes)) return undecoded("unreadable", "This is a binary file, and was not checked.");

  const codecs: (Codec | undefined)[] = isPlain ? [LATIN_1] : coding ? [codecFor(coding)] : [emacsUtf8(true), LATIN_1];
  if (!coding && bytes.includes("\x1b$") && isAscii(bytes)) codecs.unshift(codecFor("iso-2022-jp"));
  for (const codec of codecs) {
    const text = codec?.decode(body);
    if (!codec || text === undefined) continue;
    const encode = (changed: string): Buffer | undefined => {
      const encoded = codec.encode(changed);
      return codec.encode(text).equals(body) && codec.decode(encoded) === changed
        ? Buffer.concat([prefix, encoded])
        : undefined;
    };
    return { text, encode };
  }
  return undecoded(
    "unreadable",
    `The coding \`${coding}\` cannot be decoded here, so this file was not checked; save it as UTF-8.`,
  );
}
