import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, realpathSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { inject } from "vitest";

export const BIN = resolve("dist/defcustom-ls.js");
export const GROUP = `(defgroup my nil "Mine." :group 'tools)\n`;

/** A new folder with these files in it. */
export function folderWith(files = {}) {
  const folder = realpathSync(mkdtempSync(join(inject("scratch"), "case-")));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** The text archives in a folder: a header, then files that each start with `-- NAME --`. */
export function archivesIn(folder) {
  return readdirSync(folder).map((name) => {
    const [header, ...parts] = readFileSync(join(folder, name), "utf8").split(/^-- (.+) --\n/m);
    const files = Object.fromEntries(parts.flatMap((part, index) => (index % 2 ? [] : [[part, parts[index + 1]]])));
    return { name, header, files };
  });
}

export function run(folder, args, { env, nodeArgs = [], ...options } = {}) {
  const settings = {
    cwd: folder,
    encoding: "utf8",
    maxBuffer: 2 ** 28,
    timeout: 120_000,
    env: { ...process.env, ...env },
    ...options,
  };
  return spawnSync(process.execPath, [...nodeArgs, BIN, ...args], settings);
}

/** What `check` finds, as `FILE:LINE:COLUMN CODE`. */
export function checked(folder, args = [], options = {}) {
  const { stdout, stderr, status } = run(folder, ["check", "--format", "json", ...args], options);
  if (status !== 0 && status !== 1) throw new Error(`check ended with ${status}: ${stderr}`);
  return JSON.parse(stdout).map(({ file, line, column, code }) => `${file}:${line}:${column} ${code}`);
}
