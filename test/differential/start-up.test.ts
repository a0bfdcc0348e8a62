// A small home, started in a real Emacs and held against the trace. `npm run load-order` does the same for real homes.
import { spawnSync } from "node:child_process";
import { afterEach, describe, expect, test, vi } from "vitest";
import { compareStartUp } from "../../scripts/measure/start-up-comparison";
import { loadTargets } from "../../server/cli/targets";
import { timelinesOf } from "../../server/startup/timeline";
import { lineNumberAt } from "../../server/syntax/text";
import { Workspace } from "../../server/workspace/workspace";
import { EMACSEN } from "../support/emacs";
import { archivesIn, folderWith } from "../support/files";

afterEach(() => vi.unstubAllEnvs());

function fail(where, error) {
  throw error ?? new Error(where);
}

const lastLineOf = ({ file, end }) => `${file.baseName}:${lineNumberAt(file.text, end)}`;

describe.each(EMACSEN)("Emacs $release", ({ release, program, lisp }) => {
  test.skipIf(!lisp).each(archivesIn("test/started"))("starts $name as the trace says", ({ files: texts }) => {
    const home = folderWith(texts);
    vi.stubEnv("HOME", home);
    vi.stubEnv("XDG_CONFIG_HOME", `${home}/.config`);
    vi.stubEnv("DEFCUSTOM_LS_EMACS", lisp);
    const workspace = new Workspace({ onCrash: fail, onBadConfiguration: fail });
    const files = loadTargets(workspace, { paths: [home], loadPath: [], onFailure: fail }).map(({ file }) => file);
    const env = { PATH: process.env.PATH, HOME: home, LC_ALL: "C" };
    // Advising a primitive would have Emacs compile a trampoline for it, which takes seconds.
    const quick = [
      "-Q",
      "--batch",
      "--eval",
      "(setq comp-enable-subr-trampolines nil native-comp-enable-subr-trampolines nil)",
    ];
    const start = (args) =>
      spawnSync(program, [...quick, ...args.slice(2)], { cwd: home, env, encoding: "utf8", input: "" }).stderr;
    const { loads, options, keys, variables, listed, failed, unsure } = compareStartUp(
      timelinesOf(workspace.world)[0],
      start,
    );

    expect([loads, options, keys, variables, listed].flatMap(({ wrong }) => wrong)).toEqual([]);
    // The first is added to before it has a value, and the second turns itself off if its file is broken.
    expect(unsure.map(({ write }) => write.name)).toEqual(["grep-find-ignored-directories", "savehist-mode"]);
    expect(loads.definite / loads.all).toBeGreaterThan(0.85);
    expect(options.judged).toBeGreaterThan(12);
    expect(keys.judged).toBeGreaterThan(3);

    const marked = files
      .filter(({ baseName }) => release >= 29 || baseName !== "packages.el")
      .flatMap(({ baseName, text }) =>
        text.split("\n").flatMap((line, index) => (line.endsWith("; signals") ? `${baseName}:${index + 1}` : [])),
      );
    const reported = files.flatMap((file) =>
      workspace
        .findings(file)
        .flatMap(({ code, start }) => (code.startsWith("used-before-") ? lastLineOf(file.formAt(start)) : [])),
    );
    expect([...failed].map(lastLineOf).sort()).toEqual(marked.sort());
    expect(reported.sort()).toEqual(marked);
  });
});
