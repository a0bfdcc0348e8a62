// A private configuration of Doom, beside a small stand-in for its checkout.
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { positionOf, startServer } from "./support/client";
import { folderWith, run } from "./support/files";

const CHECKOUT = {
  "early-init.el": "(setq inhibit-startup-screen)",
  "lisp/doom.el": '(defvar doom-first-file-hook nil)\n(defvar doom-font nil "The font.")\n(provide \'doom)',
  "lisp/doom-lib.el": "(defmacro doom! (&rest modules) nil)\n(provide 'doom-lib)",
  "lisp/lib/config.el": ";;;###autoload\n(defun doom/reload () (interactive))",
  "lisp/lib/modules.el": "(defconst doom-obsolete-modules '((:tools (sieve (:editor sift)) (gone))))",
  "modules/config/default/config.el": "(when (modulep! :lang snake +keys) nil)",
  "modules/editor/sift/config.el": "(defvar +sift-on-save-modes nil)",
  "modules/tools/grinder/autoload/recentf.el": ";;;###autoload\n(defun +grinder/grind-buffer () (interactive))",
  "modules/lang/snake/config.el": "(when (modulep! +server) nil)\n(unless (modulep! -quiet) nil)",
  "modules/lang/snake/contrib/notebook.el": "",
  "modules/lang/snail/config.el": "",
  "modules/lang/snake/README.org": [
    "#+title: :lang snake\n#+subtitle: Long and *thin*\n\n* Description :unfold:",
    "Edits ~snake~ files with [[doom-package:hiss]].\n\nMore.\n\n** Module flags",
    "- +server ::\n  Talks to a\n  server.\n- +venom :: Bites.\n\n** Packages\n- +other :: No flag.",
  ].join("\n"),
};

const under = (folder, files) => Object.entries(files).map(([name, text]) => [`${folder}/${name}`, text]);

function homeWith(own, [ownFolder, checkout] = [".config/doom", ".config/emacs"]) {
  return folderWith(Object.fromEntries([...under(ownFolder, own), ...under(checkout, CHECKOUT)]));
}

function messages(folder, args = [], env = {}) {
  const { stdout } = run(folder, ["check", "--advice", "--format", "json", ...args], { env });
  return JSON.parse(stdout).map(({ message }) => message);
}

const found = (own) => messages(join(homeWith(own), ".config/doom"));
const saying = (...parts) => parts.map((part) => expect.stringContaining(part));

describe("the checkout is found", () => {
  const own = { "init.el": "(doom! :lang snaek)" };
  const slip = saying("Did you mean `snake`?");

  test("beside the configuration, and is not checked with the home that holds both", () => {
    expect(messages(homeWith(own, [".doom.d", ".emacs.d"]))).toEqual(slip);
  });

  test("where this machine's Emacs starts, by EMACSDIR, or on the load path", () => {
    const home = homeWith(own, ["src/dots/private", ".emacs.d"]);
    const [folder, checkout] = [join(home, "src/dots/private"), join(home, ".emacs.d")];
    expect(messages(folder)).toEqual([]);
    expect(messages(folder, [], { HOME: home })).toEqual(slip);
    expect(messages(folder, [], { EMACSDIR: checkout })).toEqual(slip);
    expect(messages(folder, ["--load-path", checkout])).toEqual(slip);
  });
});

test("what Doom and the user's own modules have is accepted", () => {
  expect(
    found({
      "init.el": `(doom! :input-methods mine :lang (snake +server +venom +keys +notebook -quiet +own)
                   (:if IS-MAC snail) :tools (:cond (IS-MAC grinder)) :config default)`,
      "config.el": "(when (modulep! :lang snake +own) nil)\n(when (modulep! :lang cobol) nil)",
      "modules/input-methods/mine/config.el": "",
    }),
  ).toEqual([]);
});

test("categories, modules and flags that Doom lacks", () => {
  const init = `(doom! :lnag snake :lang (:unless IS-MAC cobol) grinder (snake +sever venom +other) (snail +shell)
                  snail +slime :tools sieve gone)`;
  expect(found({ "init.el": init, "config.el": "(modulep! :lang snake +venon)" })).toEqual(
    saying(
      "no flag `+venon`",
      "Did you mean `:lang`?",
      "no module `:lang cobol`",
      "It has `:tools grinder`.",
      "Did you mean `+server`?",
      "Did you mean `+venom`?",
      "Its flags are +quiet, +server and +venom.",
      "It has none.",
      "`(snail +slime)`",
      "is now `:editor sift`",
      "was removed",
    ),
  );
});

test("modules may lie elsewhere, and the first needs a category", () => {
  const init = `(add-to-list 'doom-module-load-path "~/more")\n(doom! snake :lang cobol)`;
  expect(found({ "init.el": init })).toEqual(saying("must come first"));
});

test("slips in the names of Doom and its modules, whose files are no libraries of their names", () => {
  const config = `(setq doom-fnot nil +sift-on-save-mode nil)
(map! "a" #'doom/relaod "b" #'+grinder/grind-bufer "c" #'doom/reload)
(use-package! recentf :custom (recentf-max-saved-items "9"))
(provide 'config)`;
  expect(found({ "init.el": "(doom! :editor sift :tools grinder)", "config.el": config })).toEqual(
    saying("`doom-font`?", "`+sift-on-save-modes`?", "`doom/reload`?", "`+grinder/grind-buffer`?", "recentf-max-saved"),
  );
});

test("completion and hover", async () => {
  const text = "(doom! :editor sift \n:lang snail  (snake +server ) :\n)";
  const client = await startServer({}, { folder: join(homeWith({ "init.el": text }), ".config/doom") });
  await client.indexed();
  await client.open("init.el", text);
  const after = (part) => ({ position: positionOf(text, text.indexOf(part) + part.length) });
  const offered = async (part) => (await client.ask("completion", "init.el", after(part))).items;
  const labels = async (part) => (await offered(part)).map(({ label }) => label).sort();
  const hover = async (part) => (await client.ask("hover", "init.el", after(part))).contents.value;

  expect(await labels(") :")).toEqual([":config", ":editor", ":lang", ":tools"]);
  expect(await labels("+server ")).toEqual(["+quiet", "+venom"]);
  expect(await labels("snail ")).toEqual([":config", ":editor", ":lang", ":tools"]);
  expect(await offered("(sna")).toMatchObject([{ label: "snake", detail: "Long and thin" }]);
  expect(await hover("(sna")).toMatch(/:lang snake: Long and thin\s+Edits snake files with hiss\.\s+\\?\+quiet/);
  expect(await hover("+ser")).toContain("+server: Talks to a server.");
  expect(await hover(":la")).toMatch(/snail.*snake/);
});
