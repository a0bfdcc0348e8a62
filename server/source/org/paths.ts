/** File names as an Org file gives them. */
import { dirname, isAbsolute, join } from "node:path";
import { expandEmacsHome } from "../paths";

export function withoutExtension(path: string): string {
  return path.replace(/(?<=[^\\/])\.[^.\\/]*$/, "");
}

export function resolveFrom(path: string, name: string): string {
  if (name.startsWith("~/")) return join(expandEmacsHome(name));
  return isAbsolute(name) ? join(name) : join(dirname(path), name);
}
