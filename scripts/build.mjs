// Bundles server/ into dist/, with the two wasm modules, the seed and the licences of what is bundled.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { chmodSync, copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { brotliDecompressSync } from "node:zlib";
import { build } from "esbuild";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const { version } = JSON.parse(readFileSync("package.json", "utf8"));

const hash = createHash("sha256")
  .update(readFileSync("grammar/elisp.wasm"))
  .update(readFileSync("package.json"))
  .update(readFileSync("scripts/build.mjs"));
for (const name of readdirSync("server", { recursive: true }).sort()) {
  if (/\.(?:ts|json|br)$/.test(name)) hash.update(readFileSync(join("server", name)));
}

const id = `${version}-${hash.digest("hex").slice(0, 12)}`;

/** Bundles of their own, so that a run which does not need one does not read it. */
const ON_DEMAND = ["iconv-lite", "diff", "jsonc-parser", "picocolors", "@lezer/markdown"];

const separateBundles = {
  name: "separate-bundles",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /./ }, ({ path, kind, importer }) => {
      if (kind === "require-call" && ON_DEMAND.includes(path)) return { path: `./${path}.js`, external: true };
      if (kind === "dynamic-import" && path.endsWith("/lsp/server")) return { path: "./server.js", external: true };
      // The libraries have no need to start programs or match globs, and the modules that could are slow to load.
      if (/^(?:node:)?child_process$|^picomatch$/.test(path) && importer.includes("node_modules"))
        return { path, namespace: "absent" };
    });
    onLoad({ filter: /./, namespace: "absent" }, () => ({ contents: "" }));
  },
};

const inputs = new Set();
async function bundle(entryPoints, options = {}) {
  const { metafile } = await build({
    entryPoints,
    outdir: "dist",
    bundle: true,
    platform: "node",
    target: "node20",
    format: "cjs",
    mainFields: ["module", "main"],
    alias: {
      "web-tree-sitter": "./node_modules/web-tree-sitter/web-tree-sitter.cjs",
      fdir: "./node_modules/fdir/dist/index.cjs",
    },
    supported: { "dynamic-import": false },
    define: { "require.resolve": "undefined", BUILD: JSON.stringify({ version, id }) },
    minifySyntax: true,
    minifyWhitespace: true,
    lineLimit: 200,
    legalComments: "none",
    plugins: [separateBundles],
    metafile: true,
    logLevel: "warning",
    ...options,
  });
  for (const input of Object.keys(metafile.inputs)) inputs.add(input);
}

mkdirSync("dist", { recursive: true });
// V8 would take another Node's bytecode of an earlier build for this one's, if the two were of one length.
for (const name of readdirSync("dist")) if (name.endsWith(".bytecode")) rmSync(join("dist", name));
// An old Node must get as far as saying that it is too old.
await bundle({ "defcustom-ls": "server/cli/launcher.ts" }, { target: "node10", banner: { js: "#!/usr/bin/env node" } });
await bundle(
  { cli: "server/cli/main.ts" },
  { minify: true, banner: { js: "(function (require, __dirname, __filename) {" }, footer: { js: "})" } },
);
// It is read as Latin-1, and esbuild leaves the characters of a regular expression as they are.
const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
writeFileSync("dist/cli.js", readFileSync("dist/cli.js", "utf8").replace(/[\x80-\uffff]/g, escaped));
await bundle({
  server: "server/lsp/server.ts",
  "index-worker": "server/workspace/index/index-worker.ts",
  ...Object.fromEntries(ON_DEMAND.map((name) => [name, name])),
});
chmodSync("dist/defcustom-ls.js", 0o755);
execFileSync(process.execPath, ["scripts/run.mjs", "scripts/compile-ahead.ts"], { stdio: "inherit" });
for (const name of ["library-names", "library-symbols"])
  writeFileSync(`dist/${name}`, brotliDecompressSync(readFileSync(`server/emacs/${name}.br`)));
copyFileSync("grammar/elisp.wasm", "dist/elisp.wasm");
copyFileSync("node_modules/web-tree-sitter/web-tree-sitter.wasm", "dist/web-tree-sitter.wasm");

const bundled = new Set([...inputs].flatMap((input) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? []));
const licences = [...bundled].sort().map((folder) => {
  const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
  const { name, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  return `# ${name}\n\n${file ? readFileSync(join(folder, file), "utf8").trim() : license}\n`;
});
writeFileSync("dist/THIRD-PARTY-LICENSES.txt", licences.join("\n"));
