// Bundles server/ into dist/, with the two wasm modules and the licences of what is bundled.
import { createHash } from "node:crypto";
import { chmodSync, copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const { version } = JSON.parse(readFileSync("package.json", "utf8"));

const hash = createHash("sha256").update(readFileSync("grammar/elisp.wasm")).update(readFileSync("package.json"));
for (const name of readdirSync("server", { recursive: true }).sort()) {
  if (/\.(?:ts|json)$/.test(name)) hash.update(readFileSync(join("server", name)));
}

mkdirSync("dist", { recursive: true });
const { metafile } = await build({
  entryPoints: { "defcustom-ls": "server/cli/main.ts" },
  outdir: "dist",
  bundle: true,
  platform: "node",
  target: "node20",
  format: "cjs",
  mainFields: ["module", "main"],
  alias: { "web-tree-sitter": "./node_modules/web-tree-sitter/web-tree-sitter.cjs" },
  supported: { "dynamic-import": false },
  define: {
    "import.meta.url": "__filename",
    BUILD: JSON.stringify({ version, id: `${version}-${hash.digest("hex").slice(0, 12)}` }),
  },
  banner: { js: "#!/usr/bin/env node" },
  metafile: true,
  logLevel: "warning",
});
chmodSync("dist/defcustom-ls.js", 0o755);
copyFileSync("grammar/elisp.wasm", "dist/elisp.wasm");
copyFileSync("node_modules/web-tree-sitter/web-tree-sitter.wasm", "dist/web-tree-sitter.wasm");

const bundled = new Set(
  Object.keys(metafile.inputs).flatMap((input) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input) ?? []),
);
const licences = [...bundled].sort().map((folder) => {
  const file = readdirSync(folder).find((name) => /^licen[cs]e/i.test(name));
  const { name, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  return `# ${name}\n\n${file ? readFileSync(join(folder, file), "utf8").trim() : license}\n`;
});
writeFileSync("dist/THIRD-PARTY-LICENSES.txt", licences.join("\n"));
