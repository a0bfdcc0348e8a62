import { execFileSync, spawnSync } from "node:child_process";

const SETTINGS = ["user.name=Test", "user.email=test@example.org", "protocol.file.allow=always"];

export const lacksGit = spawnSync("git", ["--version"]).error !== undefined;

export function git(cwd, ...args) {
  const options = { cwd, stdio: "pipe", encoding: "utf8" };
  return execFileSync("git", [...SETTINGS.flatMap((setting) => ["-c", setting]), ...args], options);
}
