/** A document has no forms whose findings could outlast an edit, so its rules keep their own answers. */
import { type Asked, Scope, stillHolds } from "../../lisp/scope";
import type { SourceFile } from "../../source/source-file";

/** For one run over a document: each answer from the run before, if nothing that it rests on has changed. */
type Recall<Key, Answer> = (key: Key, find: (scope: Scope) => Answer) => Answer;

export function keptAnswers<Key, Answer>(): (document: Scope) => Recall<Key, Answer> {
  const byDocument = new WeakMap<SourceFile, Map<Key, Asked & { readonly answer: Answer }>>();
  return ({ file, world }) => {
    const earlier = byDocument.get(file);
    const current: NonNullable<typeof earlier> = new Map();
    byDocument.set(file, current);
    return (key, find) => {
      let known = current.get(key) ?? earlier?.get(key);
      if (!known || !stillHolds(known, world.changes)) {
        const scope = new Scope(file, world);
        const answer = find(scope);
        known = { answer, dependencies: scope.dependencies, answers: scope.answers, revision: world.changes.revision };
      }
      current.set(key, known);
      return known.answer;
    };
  };
}
