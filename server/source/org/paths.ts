/** File names as an Org file gives them. */
import { homedir } from "node:os";
import { dirname, isAbsolute, join } from "node:path";

export function withoutExtension(path: string): string {
  return path.replace(/(?<=[^\\/])\.[^.\\/]*$/, "");
}

export function resolveFrom(path: string, name: string): string {
  if (name.startsWith("~/")) return join(homedir(), name.slice(2));
  return isAbsolute(name) ? join(name) : join(dirname(path), name);
}
