// The Emacs Lisp reader's syntax. `npm run grammar` rebuilds elisp.wasm from this file.
//
// A dot, a prefix and a `#` parse wherever they stand. They are the usual state of text being typed, and
// server/syntax/reader.ts words their errors better than tree-sitter's recovery can.

const DELIMITERS = "\\x00-\\x20\\u00a0\"';#()\\[\\]`,";
const ESCAPED = "\\\\(.|\\n)";
const symbolCharacter = (alsoExcluded = "") => `([^${DELIMITERS}\\\\${alsoExcluded}]|${ESCAPED})`;
const SYMBOL_REST = `${symbolCharacter()}*`;

const MODIFIER = "\\\\([ACHMSs]-|\\^)";
const CODE = "\\\\(x[0-9a-fA-F]+|u[0-9a-fA-F]{4}|U[0-9a-fA-F]{8}|[0-7]{1,3}|N\\{[^}]*\\})";
const STRING = `"([^"\\\\]|${ESCAPED})*"`;

// Patterns leave no node in the tree, where string tokens would: a third fewer nodes to visit.
const sequence = ($, open, close) => seq(open, repeat(choice($._datum, $.dot)), close);
const prefixed = ($, prefix) => prec.right(seq(prefix, optional($._datum)));

module.exports = grammar({
  name: "elisp",

  extras: ($) => [new RegExp(`[${"\\x01-\\x20\\u00a0"}]`), $.comment],

  rules: {
    source: ($) => repeat(choice($._datum, $.dot)),

    _datum: ($) =>
      choice(
        $.list,
        $.vector,
        $.string,
        $.character,
        $.integer,
        $.radix_integer,
        $.float,
        $.symbol,
        $.marked_symbol,
        $.quote,
        $.function,
        $.backquote,
        $.unquote,
        $.splice,
        $.record,
        $.propertized_string,
        $.byte_code,
        $.char_table,
        $.bool_vector,
        $.label,
        $.reference,
        $.load_file_name,
        $.invalid,
      ),

    list: ($) => sequence($, /\(/, /\)/),
    vector: ($) => sequence($, /\[/, /\]/),
    record: ($) => sequence($, /#s\(/, /\)/),
    propertized_string: ($) => sequence($, /#\(/, /\)/),
    byte_code: ($) => sequence($, /#\[/, /\]/),
    char_table: ($) => sequence($, /#\^\^?\[/, /\]/),

    quote: ($) => prefixed($, /'/),
    function: ($) => prefixed($, /#'/),
    backquote: ($) => prefixed($, /`/),
    unquote: ($) => prefixed($, /,/),
    splice: ($) => prefixed($, /,@/),
    label: ($) => prefixed($, /#[0-9]+=/),
    reference: () => /#[0-9]+#/,

    string: () => new RegExp(STRING),
    bool_vector: () => new RegExp(`#&[0-9]+${STRING}`),
    character: () => new RegExp(`\\?(${MODIFIER})*([^\\\\]|${CODE}|${ESCAPED})`),

    // Numbers come before symbols: of two tokens of one length, the earlier rule wins.
    integer: () => /[+-]?[0-9]+\.?/,
    radix_integer: () => /#([bBoOxX]|[0-9]+[rR])[+-]?[0-9a-zA-Z]*/,
    float: () => /[+-]?([0-9]*\.[0-9]+|([0-9]+\.?[0-9]*|\.[0-9]+)[eE]([+-]?[0-9]+|\+INF|\+NaN))/,
    symbol: () => new RegExp(`(${symbolCharacter("?.")}|\\.${symbolCharacter("?")})${SYMBOL_REST}`),
    marked_symbol: () => new RegExp(`##|#[:_]${SYMBOL_REST}`),

    load_file_name: () => /#\$/,
    dot: () => /\./,
    invalid: () => /[#?\\]/,

    // `#@N` hides text up to a unit separator, and `#@00` the rest of the file.
    comment: () => new RegExp(["(;|#!)[^\\n]*", "#@[0-9]+[^\\x1f]*", "#@00(.|\\n)*"].join("|")),
  },
});
