// How many of the names in invented-names.txt are reported, once they stand at the end of a real home's init file.
// usage: npm run invented -- HOME...
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";

const invented = readFileSync(new URL("invented-names.txt", import.meta.url), "utf8")
  .split("\n")
  .filter((line) => /^\w/.test(line))
  .map((line) => /^(\S+) (\S+) (.*)$/.exec(line))
  .map(([, kind, name, form]) => ({ kind, name, form: form.replace(/%(?!s)/, name) }));

for (const home of process.argv.slice(2).map((folder) => resolve(folder))) {
  const init = join(home, ".emacs.d", "init.el");
  const own = `${readFileSync(init, "utf8")}\n`;
  const firstLine = own.split("\n").length;
  const { stdout } = spawnSync(
    "node",
    ["dist/defcustom-ls.js", "check", "--format", "json", "--stdin-filename", init],
    {
      input: own + invented.map(({ form }) => `${form}\n`).join(""),
      env: { ...process.env, HOME: home, XDG_CONFIG_HOME: "" },
      encoding: "utf8",
      maxBuffer: 1 << 28,
    },
  );
  const findings = JSON.parse(stdout);
  const results = invented.map((each, index) => ({
    ...each,
    finding: findings.find(({ line, message }) => line === firstLine + index && message.includes(`\`${each.name}`)),
  }));
  for (const { kind, name, finding } of results)
    console.log(finding ? `  ${finding.message}` : `MISSED ${kind} ${name}`);
  console.log(`${home}: ${results.filter(({ finding }) => finding).length} of ${results.length} reported`);
}
