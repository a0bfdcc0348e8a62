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

function withFindings(names, home) {
  const init = join(home, ".emacs.d", "init.el");
  const own = `${readFileSync(init, "utf8")}\n`;
  const firstLine = own.split("\n").length;
  const { stdout } = spawnSync(
    "node",
    ["dist/defcustom-ls.js", "check", "--advice", "--format", "json", "--stdin-filename", init],
    {
      input: own + names.map(({ form }) => `${form}\n`).join(""),
      env: { ...process.env, HOME: home, XDG_CONFIG_HOME: "" },
      encoding: "utf8",
      maxBuffer: 1 << 28,
    },
  );
  const findings = JSON.parse(stdout).filter(({ severity }) => severity !== "hint");
  return names.map((each, index) => ({
    ...each,
    finding: findings.find(
      ({ line, message }) => line === firstLine + index && message.includes(`\`${each.name.replace(/-hook$/, "")}`),
    ),
  }));
}

for (const home of process.argv.slice(2).map((folder) => resolve(folder))) {
  // To ask for a library excuses the names under its prefix, so libraries have a run of their own.
  const results = [false, true].flatMap((isLibrary) =>
    withFindings(
      invented.filter(({ kind }) => (kind === "library") === isLibrary),
      home,
    ),
  );
  for (const { kind, name, finding } of results)
    console.log(finding ? `  ${finding.message}` : `MISSED ${kind} ${name}`);
  const reported = results.filter(({ finding }) => finding);
  const advice = reported.filter(({ finding }) => finding.severity === "information");
  console.log(`${home}: ${reported.length} of ${results.length} reported, ${advice.length} of them as advice`);
}
