// Checks each configuration in reports.txtar or another archive, and counts those that get an error or a warning.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { check, here, scratch } from "./corpus.mjs";

const { values, positionals } = parseArgs({ options: { "load-path": { type: "string" } }, allowPositionals: true });
const flags = values["load-path"] ? ["--load-path", resolve(values["load-path"])] : [];
const [, ...parts] = readFileSync(here(positionals[0] ?? "reports.txtar"), "utf8").split(/^-- (.+) --\n/m);
const reports = new Set();
for (let index = 0; index < parts.length; index += 2) {
  const path = join(scratch, "reports", parts[index]);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, parts[index + 1]);
  reports.add(parts[index].split("/")[0]);
}

let caught = 0;
for (const report of reports) {
  const codes = check(flags, { cwd: join(scratch, "reports", report) }).map(({ code }) => code);
  if (codes.length > 0) caught++;
  console.log(`${report.padEnd(48)}${codes.join(" ") || "missed"}`);
}
console.log(`${caught} of ${reports.size} caught`);
