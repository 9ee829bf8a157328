// A Prolog file declares its own operators, so a clause is a flat sequence here and the reader builds its term.
// Every text has a tree, so a fault costs only its clause.

/* global alias, choice, grammar, optional, repeat, repeat1, seq, token */

const ESCAPE = /\\(x[0-9a-fA-F]+\\?|[0-7]+\\?|[^x0-7])/;
const quoted = (quote) => token(seq(quote, repeat(choice(new RegExp(`[^${quote}\\\\]`), quote + quote, ESCAPE)), quote));

export default grammar({
  name: 'prolog',
  extras: ($) => [/\s/, $.comment],
  rules: {
    program: ($) => seq(repeat($.clause), optional(alias($._tokens, $.unfinished))),
    clause: ($) => seq(optional($._tokens), $.end),
    _tokens: ($) => repeat1(choice($.variable, $.number, $.name, $.string, $.punctuation, $.stray)),

    comment: () => token(choice(/%[^\n]*/, /\/\*[^*]*\*+([^/*][^*]*\*+)*\//)),
    end: () => /\.(\s|%[^\n]*)/,
    variable: () => /[_\p{Lu}][_\p{L}\p{N}]*/,
    number: () =>
      token(
        choice(
          /\d+(_\d+)*(r\d+|(\.\d+)?([eE][+-]?\d+|Inf|NaN)?)/,
          /0(x[0-9a-fA-F]+|o[0-7]+|b[01]+)/,
          /[1-9]\d?'[0-9a-zA-Z]+/,
          seq("0'", choice(/[^\\]/, "''", ESCAPE)),
        ),
      ),
    name: () => token(choice(/[\p{Ll}\p{Lo}][_\p{L}\p{N}]*/, /[-+*/\\^<>=~:.?@#&$]+/, '!', ';', quoted("'"))),
    string: () => token(choice(quoted('"'), quoted('`'))),
    punctuation: () => token(choice(...'()[]{},|')),
    stray: () => /\S/,
  },
});
