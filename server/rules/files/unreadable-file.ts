import { defineRule } from "../rule";

export const unreadableFile = defineRule({
  code: "unreadable-file",
  severity: "warning",
  doc: {
    what: "Says that a file is binary, or in a coding that the checker cannot decode, and was not checked.",
    why: "Guessing at the text would give wrong findings. UTF-8 suits Emacs and every other tool.",
    fileName: "my.el",
    bad: ';;; my.el -*- coding: iso-2022-7bit -*-\n(message "\x1b$(Q&k\x1b(B")',
    good: ';;; my.el -*- coding: utf-8 -*-\n(message "é")',
  },
  file(_, { scope, report }) {
    const { obstacle } = scope.file;
    if (obstacle?.kind === "unreadable") report({ start: 0, end: 0 }, obstacle.message);
  },
});
