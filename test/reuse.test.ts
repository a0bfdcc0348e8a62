// An index that takes from an earlier one must be the index that reading everything gives, and must read little.
import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { stampOf } from "../server/workspace/disk/access";
import { findLispFiles } from "../server/workspace/disk/walk";
import { indexFiles } from "../server/workspace/index/indexing";
import { Team } from "../server/workspace/index/team";
import { folderWith } from "./support/files";

const macro = (suffix) => `(defmacro my-define (name) \`(defvar ,(my-name name "${suffix}") 1))\n`;
const helper = (joint) => `(defun my-name (name suffix) (intern (concat (symbol-name name) "${joint}" suffix)))\n`;
const LIBRARY = {
  "macros.el": macro("size") + helper("-"),
  "user.el": "(my-define tea)\n(when t (defvar tea-é 1))\n(your-define milk)\n",
  "plain.el": "(defvar plain-one 1)\n(defvar tea-size)\n",
};
const KINDS = ["variable", "function", "macro", "macro-made", "feature", "loads", "forward", "expanded"];

/** The index, with the files that each pass had to read. */
function indexOf(folder, earlier = {}) {
  const read = ["", ""];
  const team = new Team();
  const map = team.map.bind(team);
  team.map = (job, paths, work) => {
    read[Number(job.startsWith("made"))] = paths.map((path) => path.slice(folder.length + 1, -3)).join(" ");
    return map(job, paths, work);
  };
  const files = findLispFiles(folder).map((path) => [path, stampOf(path)]);
  const table = indexFiles({ roots: [folder], folders: [], files }, { ...earlier, team, onProgress() {} });
  const rows = KINDS.flatMap((kind) => table.names(kind).map((name) => [kind, name, table.placesOf(kind, name)]));
  return { table, read, rows };
}

describe.each(["seed", "cached"])("from a %s index", (role) => {
  test.each([
    ["nothing", {}, ["", ""], "tea-size"],
    ["a file without macros", { "plain.el": "(defvar plain-two 1)" }, ["plain", ""], "plain-two"],
    ["a new first file", { "a.el": "(my-define ale)" }, ["a", "a"], "ale-size"],
    ["a file that is gone", { "plain.el": null }, ["", ""], "tea-size"],
    ["another form beside the macro", { "macros.el": `(defvar x 1)${LIBRARY["macros.el"]}` }, ["macros", ""], "x"],
    ["the macro", { "macros.el": macro("cup") + helper("-") }, ["macros", "user"], "tea-cup"],
    ["a function that the macro calls", { "macros.el": macro("size") + helper("/") }, ["macros", "user"], "tea/size"],
    ["a rival of the macro", { "b.el": macro("pot") + helper("-") }, ["b", "user"], "tea-pot"],
    ["a namesake of that function", { "plain.el": helper("/") }, ["plain", "user"], "tea-size"],
    ["a macro that was missing", { "z.el": "(defmacro your-define (x) `(defvar ,x 1))" }, ["z", "user"], "milk"],
    ["the calling file", { "user.el": `(my-define rum)\n${LIBRARY["user.el"]}` }, ["user", "user"], "rum-size"],
    [
      "the macro and its caller",
      { "macros.el": macro("cup") + helper("-"), "user.el": " (my-define tea)" },
      ["macros user", "user"],
      "tea-cup",
    ],
  ])("after a change to %s", (_, changes, read, variable) => {
    const folder = folderWith(LIBRARY);
    const { lines } = indexOf(folder).table;
    for (const [name, text] of Object.entries(changes))
      if (text === null) rmSync(join(folder, name));
      else writeFileSync(join(folder, name), text);
    const index = indexOf(folder, { [role]: lines });
    expect(index.rows).toEqual(indexOf(folder).rows);
    expect(index.table.names("variable")).toContain(variable);
    expect(index.read).toEqual(read);
  });

  test("a file serves wherever it lies, and a second copy counts too", () => {
    const { lines } = indexOf(folderWith(LIBRARY)).table;
    const folder = folderWith({ ...LIBRARY, "z/user.el": LIBRARY["user.el"] });
    const index = indexOf(folder, { [role]: lines });
    expect([index.rows, index.read]).toEqual([indexOf(folder).rows, ["z/user", "z/user"]]);
  });
});
