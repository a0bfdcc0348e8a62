// The names that a running Emacs has, and what we say of each.
import { execFileSync, spawnSync } from "node:child_process";
import { resolve } from "node:path";
import { loadTargets } from "../../server/cli/targets";
import { TOP_LEVEL } from "../../server/lisp/context";
import { existence } from "../../server/names/existence";
import { whereaboutsOf } from "../../server/names/home";
import { userInit } from "../../server/workspace/installations/user-init";
import { Workspace } from "../../server/workspace/workspace";

export const WITH_HOME = ["--batch", "-f", "start-home", "-f", "list-names-load-packages"];
export const WITH_LIBRARIES = ["--batch", "-f", "list-names-load-libraries"];

export function lispFolderOf(emacs) {
  return execFileSync(emacs, ["-Q", "--batch", "--eval", "(princ lisp-directory)"], { encoding: "utf8" });
}

/** A graphical Emacs cannot print, and any library may. */
const THROUGH_FILE = 'export NAMES=$(mktemp); "$@" >&2; cat "$NAMES"; rm "$NAMES"';

export function linesOf(text) {
  return text.split("\n").filter(Boolean);
}

/** The lines of list-names.el. `around` is the command that runs the rest, if any. */
export function listNames({ around = [], emacs = "emacs", steps, env = {} }) {
  const args = ["-Q", "-L", resolve("scripts/measure"), "-l", "list-names", ...steps, "-f", "list-names"];
  const [program, ...rest] = [...around, "sh", "-c", THROUGH_FILE, "-", emacs, ...args];
  const options = { encoding: "utf8", maxBuffer: 2 ** 28, input: "", env: { ...process.env, ...env } };
  const { stdout, stderr } = spawnSync(program, rest, options);
  if (!stdout) throw new Error(`Emacs listed no names:\n${stderr?.slice(-2000)}`);
  return linesOf(stdout);
}

/** Setting a variable, or adding to it as a hook, gives it a value whatever its name. Those count only as read. */
function kindsOf(kind, name, file) {
  if (kind !== "variable" || !file) return [kind];
  return [kind, /-(?:hook|functions)$/.test(name) ? "hook" : "option", ...(name.endsWith("-map") ? ["keymap"] : [])];
}

function fail(where, error) {
  throw error ?? new Error(where);
}

/** As if each name stood at top level in the init file of `home`. The environment says which Emacs that has. */
export function judgeNames(lines, home) {
  Object.assign(process.env, { HOME: home, XDG_CONFIG_HOME: "" });
  const workspace = new Workspace({ onCrash: fail, onBadConfiguration: fail });
  const [{ file }] = loadTargets(workspace, { paths: [userInit().init], loadPath: [], onFailure: fail });
  const counts = { defined: 0, perhaps: 0, nowhere: 0 };
  const denied = [];
  for (const line of lines) {
    const [kind, name, from] = line.split("\t");
    const answers = kindsOf(kind, name, from).map(
      (each) => existence(each, name, workspace.scopeOf(file), TOP_LEVEL).answer,
    );
    const worst = ["nowhere", "perhaps", "defined"].find((answer) => answers.includes(answer));
    counts[worst]++;
    if (worst === "nowhere") denied.push(line);
  }
  return { counts, denied, ...whereaboutsOf(workspace.scopeOf(file)) };
}
