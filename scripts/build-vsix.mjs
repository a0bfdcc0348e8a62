// Packages client-samples/vscode, with the built server inside, as defcustom-ls.vsix.
import { execSync } from "node:child_process";
import { cpSync, rmSync } from "node:fs";
import { buildSync } from "esbuild";

const cwd = "client-samples/vscode";
execSync("npm ci --ignore-scripts", { cwd, stdio: "inherit" });
rmSync(`${cwd}/dist`, { recursive: true, force: true });
buildSync({
  entryPoints: [`${cwd}/extension.js`],
  outdir: `${cwd}/dist`,
  bundle: true,
  platform: "node",
  external: ["vscode"],
});
// VS Code has a Node of its own, which cannot use this one's bytecode.
cpSync("dist", `${cwd}/dist/server`, { recursive: true, filter: (path) => !path.endsWith(".bytecode") });
cpSync("docs/defcustom-ls.schema.json", `${cwd}/dist/defcustom-ls.schema.json`);
cpSync("LICENSE", `${cwd}/dist/LICENSE`);
execSync("npx vsce package --no-dependencies --allow-missing-repository --skip-license --out ../../defcustom-ls.vsix", {
  cwd,
  stdio: "inherit",
});
