// A Prolog file declares its own operators, so a clause is a flat sequence here and the reader builds its term.
// Every text has a tree, so a fault costs only its clause.

/* global alias, choice, grammar, optional, repeat, repeat1, seq, token */

const HEXADECIMAL = /\\x[0-9a-fA-F]+/;
const OCTAL = /\\[0-7]+/;
const NUMERIC_ESCAPE = choice(HEXADECIMAL, OCTAL);
const OTHER_ESCAPE = /\\[^x0-7]/;

// A numeric escape takes all its digits, and then a backslash if one follows. The lexer prefers the longest token, so the
// pattern must allow no other reading, in which that backslash would escape the closing quote of '\7\'.
function quoted(quote) {
  const textWithout = (digits) => choice(new RegExp(`[^${digits}${quote}\\\\]`), quote + quote);
  const part = choice(
    textWithout(''),
    OTHER_ESCAPE,
    seq(HEXADECIMAL, choice('\\', textWithout('0-9a-fA-F'))),
    seq(OCTAL, choice('\\', textWithout('0-7'))),
  );
  return token(seq(quote, repeat(part), optional(NUMERIC_ESCAPE), quote));
}

export default grammar({
  name: 'prolog',
  extras: ($) => [/\s/, $.comment],
  rules: {
    program: ($) => seq(repeat($.clause), optional(alias($._tokens, $.unfinished))),
    clause: ($) => seq(optional($._tokens), $.end),
    _tokens: ($) => repeat1(choice($.variable, $.number, $.name, $.string, $.punctuation, $.stray)),

    comment: () => token(choice(/%[^\r\n]*/, /\/\*[^*]*\*+([^/*][^*]*\*+)*\//)),
    end: () => /\.(\s|%[^\r\n]*)/,
    variable: () => /[_\p{Lu}][_\p{L}\p{N}]*/,
    number: () =>
      token(
        choice(
          /\d+(_\d+)*(r\d+|(\.\d+)?([eE][+-]?\d+|Inf|NaN)?)/,
          /0(x[0-9a-fA-F]+|o[0-7]+|b[01]+)/,
          /[1-9]\d?'[0-9a-zA-Z]+/,
          seq("0'", choice(/[^\\]/, "''", OTHER_ESCAPE, seq(NUMERIC_ESCAPE, optional('\\')))),
        ),
      ),
    name: () => token(choice(/[\p{Ll}\p{Lo}][_\p{L}\p{N}]*/, /[-+*/\\^<>=~:.?@#&$]+/, '!', ';', quoted("'"))),
    string: () => token(choice(quoted('"'), quoted('`'))),
    punctuation: () => token(choice(...'()[]{},|')),
    stray: () => /\S/,
  },
});
