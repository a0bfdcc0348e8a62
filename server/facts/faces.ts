/** What a face's declaration says. */
import { evaluateIn } from "../lisp/evaluate";
import { defineDefinitionFact } from "./fact";

export const standardSpecOf = defineDefinitionFact(
  "face spec",
  "face",
  ([definition], home) => definition.declaration && evaluateIn(definition, definition.value, home),
);
