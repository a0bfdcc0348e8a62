/** zk-phi's library, also named setup.el, whose forms name a file by a string. */
import { type Datum, isKeyword, itemsOf, makeSymbol, quoted } from "../../syntax/datum";
import { defineDialect, type ReadCall } from "../dialect";
import { type Emitter, featureOf } from "../emitter";
import { autoload, callOf, postponed } from "./idioms";

/** A body may start with one keyword and its form. */
function withoutKeyword(body: readonly Datum[], emit: Emitter): readonly Datum[] {
  if (!isKeyword(body[0])) return body;
  emit.perhaps().run([body[1]]);
  return body.slice(2);
}

export const setupFile: ReadCall = ({ args: [target, ...body] }, emit) => {
  if (!target) return;
  emit.load({ how: "file", target, isOptional: true });
  emit.with({ after: [...emit.context.after, featureOf(target) ?? ""] }).run(body);
};

export const setupByFile = defineDialect({
  home: /^setup/,
  configures: true,
  macros: {
    "setup-include": setupFile,
    "setup-after": ({ args: [file, ...body] }, emit) => emit.afterLoading(file ? [file] : []).run(body),
    "setup-lazy": ({ args: [commands, file, ...body] }, emit) => {
      if (file?.kind !== "string") return;
      for (const command of itemsOf(quoted(commands))) autoload(command, makeSymbol(file.value, file), emit);
      const deferred = withoutKeyword(body, emit);
      emit.afterLoading([file]).run(deferred);
    },
    "setup-expecting setup-fallback": ({ args: [, ...body] }, emit) => emit.perhaps().run(withoutKeyword(body, emit)),
    "setup-hook": ({ args: [hook, ...body] }, emit) => {
      const [first] = body;
      emit.hook(hook, body.length === 1 && quoted(first) ? first : undefined);
      emit.later(body);
    },
    "!-": ({ args }, emit) => postponed(emit).run(args),
    // These decide their tests while the file is compiled.
    "!if !when !unless !cond": ({ list, head, args }, emit) => emit.run([callOf(head.slice(1), list, ...args)]),
  },
});
