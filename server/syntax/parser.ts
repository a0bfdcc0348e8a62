/** The tree-sitter parser, started once. */
import { Language, Parser, type TreeCursor } from "web-tree-sitter";

let parser: Parser | undefined;

/** Takes the two wasm modules as bytes: this layer reads no files. */
export async function startParser(runtime: BufferSource, grammar: BufferSource): Promise<void> {
  if (parser) return;
  // Compiling on this thread takes a tenth of the time that waiting for V8's background compiler does.
  const module = new WebAssembly.Module(runtime);
  await Parser.init({
    instantiateWasm: (
      imports: WebAssembly.Imports,
      receive: (instance: WebAssembly.Instance, module: WebAssembly.Module) => void,
    ) => receive(new WebAssembly.Instance(module, imports), module),
  });
  parser = new Parser().setLanguage(Language.loadSync(new WebAssembly.Module(grammar)));
}

/** Calls `visit` with a cursor on the root. The tree lives in wasm memory, and only for this call. */
export function withTree<T>(text: string, visit: (cursor: TreeCursor) => T): T {
  // Tree-sitter's lexer takes NUL for the end of input; Emacs treats it as any control character.
  const tree = parser?.parse(text.includes("\0") ? text.replaceAll("\0", "\x01") : text);
  if (!tree) throw new Error("the parser has not been started");
  const cursor = tree.walk();
  try {
    return visit(cursor);
  } finally {
    cursor.delete();
    tree.delete();
  }
}

export type { TreeCursor };
