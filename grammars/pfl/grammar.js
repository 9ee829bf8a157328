// PFL, the parallel flow language. After a change, run `scripts/grammars.sh build`.

/* global alias, choice, field, grammar, optional, prec, repeat, seq, token */

/** Loosest first. */
const BINARY_OPERATORS = [['or'], ['and'], ['==', '!=', '<', '<=', '>', '>='], ['+', '-'], ['*', '/', '%']];

const KEYWORDS = [
  'and',
  'else',
  'false',
  'if',
  'not',
  'or',
  'proc',
  'read',
  'return',
  'skip',
  'spawn',
  'true',
  'var',
  'while',
  'write',
];

const separated = (separator, rule) => seq(rule, repeat(seq(separator, rule)));
const oneOf = (rules) => (rules.length === 1 ? rules[0] : choice(...rules));

export default grammar({
  name: 'pfl',

  word: ($) => $.name,
  reserved: { global: () => KEYWORDS },
  extras: ($) => [/[\t-\r\p{Zs}\u2028\u2029\uFEFF]/, $.comment],
  inline: ($) => [$._statement, $._expression, $._condition],

  rules: {
    program: ($) => repeat(choice($.variables, $.procedure)),

    variables: ($) => seq('var', separated(',', $.binding), ';'),
    binding: ($) => seq(field('name', $.name), optional(seq(':=', field('value', choice($._expression, $.call))))),

    procedure: ($) => seq('proc', field('name', $.name), field('parameters', $.parameters), field('body', $.block)),
    parameters: ($) => seq('(', optional(separated(',', $.name)), ')'),

    block: ($) => seq('{', repeat($._statement), '}'),

    _statement: ($) =>
      choice(
        $.variables,
        $.assignment,
        $.calls,
        $.blocks,
        $.spawn_statement,
        $.if_statement,
        $.while_statement,
        $.read_statement,
        $.write_statement,
        $.return_statement,
        $.skip_statement,
      ),

    assignment: ($) => seq(field('target', $.name), ':=', field('value', choice($._expression, $.call)), ';'),
    calls: ($) => seq(separated('||', $.call), ';'),
    blocks: ($) => separated('||', $.block),
    spawn_statement: ($) => seq('spawn', $.call, ';'),
    if_statement: ($) =>
      seq('if', $._condition, field('then', $.block), optional(seq('else', field('else', choice($.block, $.if_statement))))),
    while_statement: ($) => seq('while', $._condition, field('body', $.block)),
    read_statement: ($) => seq('read', field('target', $.name), ';'),
    write_statement: ($) => seq('write', separated(',', $._expression), ';'),
    return_statement: ($) => seq('return', optional($._expression), ';'),
    skip_statement: () => seq('skip', ';'),

    call: ($) => seq(field('callee', $.name), '(', optional(separated(',', $._expression)), ')'),
    _condition: ($) => seq('(', field('condition', choice(alias('*', $.either_way), $._expression)), ')'),

    _expression: ($) => choice($.name, $.number, $.boolean, $.parenthesized, $.unary, $.binary),

    binary: ($) =>
      choice(
        ...BINARY_OPERATORS.map((operators, level) =>
          prec.left(level + 1, seq($._expression, alias(oneOf(operators), $.operator), $._expression)),
        ),
      ),
    unary: ($) => prec(BINARY_OPERATORS.length + 1, seq(alias(choice('-', 'not'), $.operator), $._expression)),
    parenthesized: ($) => seq('(', $._expression, ')'),

    boolean: () => choice('true', 'false'),
    number: () => /[0-9]+/,
    name: () => /[\p{L}_][\p{L}\p{M}\p{N}_]*/,
    comment: () => token(choice(/\/\/[^\r\n]*/, /\/\*[^*]*\*+([^/*][^*]*\*+)*\//)),
  },
});
