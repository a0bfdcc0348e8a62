// Builds on `npm ci`, on `npm pack` and on an install from a git URL.
import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";

// For `npm install --global GIT-URL`, npm passes the flag on to its own install of the build tools, which then never arrive.
if (!existsSync("node_modules/esbuild")) {
  const flags = ["--global=false", "--include=dev", "--ignore-scripts", `--prefix=${process.cwd()}`];
  execFileSync(process.execPath, [process.env.npm_execpath, "ci", ...flags], { stdio: "inherit" });
}
await import("./build.mjs");
