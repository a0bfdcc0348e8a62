/** The tree-sitter parser, started once. */
import { Language, Parser } from "web-tree-sitter";

export interface TreeCursor {
  readonly nodeType: string;
  readonly startIndex: number;
  readonly endIndex: number;
  gotoFirstChild(): boolean;
  gotoNextSibling(): boolean;
  gotoParent(): void;
}

type Step = "new" | "current_node_type_id" | "start_index" | "end_index" | "delete" | `goto_${Direction}`;
type Direction = "first_child" | "next_sibling" | "parent";
type Steps = Readonly<Record<`ts_tree_cursor_${Step}_wasm` | "ts_tree_root_node_wasm", (tree: number) => number>>;

let started: { readonly parser: Parser; readonly types: readonly string[]; readonly steps: Steps } | undefined;

/** Takes the two wasm modules as bytes: this layer reads no files. */
export async function startParser(runtime: BufferSource, grammar: BufferSource): Promise<void> {
  if (started) return;
  // Compiling on this thread takes a tenth of the time that waiting for V8's background compiler does.
  const module = new WebAssembly.Module(runtime);
  let steps: unknown;
  await Parser.init({
    instantiateWasm: (
      imports: WebAssembly.Imports,
      receive: (instance: WebAssembly.Instance, module: WebAssembly.Module) => void,
    ) => {
      const instance = new WebAssembly.Instance(module, imports);
      steps = instance.exports;
      receive(instance, module);
    },
  });
  const language = Language.loadSync(new WebAssembly.Module(grammar));
  started ??= { parser: new Parser().setLanguage(language), types: language.types, steps: steps as Steps };
}

/**
 * The library's own cursor copies its state to and from wasm memory at every step, which costs more than the steps.
 * This one leaves it there, and so nothing else may use the library while it walks.
 */
class ResidentCursor implements TreeCursor {
  constructor(
    private readonly steps: Steps,
    private readonly types: readonly string[],
    private readonly tree: number,
  ) {}

  get nodeType(): string {
    return this.types[this.steps.ts_tree_cursor_current_node_type_id_wasm(this.tree)] || "ERROR";
  }

  get startIndex(): number {
    return this.steps.ts_tree_cursor_start_index_wasm(this.tree);
  }

  get endIndex(): number {
    return this.steps.ts_tree_cursor_end_index_wasm(this.tree);
  }

  gotoFirstChild(): boolean {
    return this.steps.ts_tree_cursor_goto_first_child_wasm(this.tree) === 1;
  }

  gotoNextSibling(): boolean {
    return this.steps.ts_tree_cursor_goto_next_sibling_wasm(this.tree) === 1;
  }

  gotoParent(): void {
    this.steps.ts_tree_cursor_goto_parent_wasm(this.tree);
  }
}

/** Calls `visit` with a cursor on the root. The tree lives in wasm memory, and only for this call. */
export function withTree<T>(text: string, visit: (cursor: TreeCursor) => T): T {
  // Tree-sitter's lexer takes NUL for the end of input; Emacs treats it as any control character.
  const tree = started?.parser.parse(text.includes("\0") ? text.replaceAll("\0", "\x01") : text);
  if (!started || !tree) throw new Error("the parser has not been started");
  const { steps, types } = started;
  const { 0: address } = tree as unknown as { 0: number };
  steps.ts_tree_root_node_wasm(address);
  steps.ts_tree_cursor_new_wasm(address);
  try {
    return visit(new ResidentCursor(steps, types, address));
  } finally {
    steps.ts_tree_cursor_delete_wasm(address);
    tree.delete();
  }
}
