// What the measuring scripts share: Emacs, the packages, and ways to run things.
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const here = (name) => fileURLToPath(new URL(name, import.meta.url));
export const BIN = here("../../dist/defcustom-ls.js");

export const scratch = mkdtempSync(join(tmpdir(), "defcustom-ls-measure-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

// The user's packages and cache stay out of it, and so do extra certificates, which treble Node's start-up time.
Object.assign(process.env, { HOME: scratch, XDG_CONFIG_HOME: scratch, DEFCUSTOM_LS_CACHE: join(scratch, "cache") });
delete process.env.NODE_EXTRA_CA_CERTS;

export function run(command, args, options = {}) {
  const result = spawnSync(command, args, {
    encoding: "utf8",
    maxBuffer: 2 ** 29,
    stdio: ["ignore", "pipe", "pipe"],
    ...options,
  });
  if (result.error) throw result.error;
  return result;
}

export const emacs = (args, options) => run("emacs", ["-Q", "--batch", ...args], options);
export const lispFolder = emacs(["--eval", "(princ lisp-directory)"]).stdout;

export function check(args, { bin = BIN, ...options } = {}) {
  const { status, stdout, stderr } = run(process.execPath, [bin, "check", "--format", "json", ...args], options);
  if (status > 1) throw new Error(stderr);
  return JSON.parse(stdout);
}

export function lispFiles(folder) {
  return readdirSync(folder, { recursive: true })
    .filter((name) => /\.el(?:\.gz)?$/.test(name))
    .sort()
    .map((name) => join(folder, name));
}

/** A fresh copy of the packages in packages.txt, from Debian 12's archive or the folder that PACKAGES names. */
export function copyPackages() {
  const original = process.env.PACKAGES ?? join(scratch, "packages");
  if (!existsSync(original)) run(here("unpack-packages"), [here("packages.txt"), original], { stdio: "inherit" });
  const copy = mkdtempSync(join(scratch, "copy-"));
  cpSync(original, copy, { recursive: true });
  return copy;
}

/** The packages of installed.txt, from Debian 13's archive or the folder that INSTALLED names. */
export function installedPackages() {
  const folder = process.env.INSTALLED ?? join(scratch, "installed");
  if (!existsSync(folder)) run(here("unpack-installed"), [folder], { stdio: "inherit" });
  return folder;
}

export function loadPathOf(packages) {
  const folders = readdirSync(packages, { recursive: true, withFileTypes: true }).filter((entry) =>
    entry.isDirectory(),
  );
  return folders.flatMap((entry) => ["-L", join(entry.parentPath, entry.name)]);
}

export function librariesOf(packages) {
  return lispFiles(packages).filter((path) => !/-(?:pkg|autoloads)\.el$|\.dir-locals/.test(path));
}

export function byteCompile(packages) {
  return emacs([...loadPathOf(packages), "-f", "batch-byte-compile", ...librariesOf(packages)], { cwd: packages });
}
