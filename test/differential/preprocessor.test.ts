// Generated macros have to expand to the tokens that `gcc -E` gives. A program that gcc rejects is left out.

import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';

import fc from 'fast-check';

import { tokensOf } from '../../server/src/languages/c/preprocess/lexer';
import { parse } from '../c/parse-support';
import { runs } from '../fuzz/mutations';

const HAS_GCC = /Free Software Foundation/.test(spawnSync('gcc', ['--version'], { encoding: 'utf8' }).stdout ?? '');

const PLAIN = ['a', 'b', '1', 'A', 'B', 'F', 'G', 'V'];

/** A run of tokens with balanced parentheses. Every macro may use every other, and itself. */
function phrase(extras: fc.Arbitrary<string>[]) {
  return fc.letrec<{ run: string; part: string }>((tie) => ({
    run: fc.array(tie('part'), { maxLength: 3 }).map((parts) => parts.join(' ')),
    part: fc.oneof(
      { maxDepth: 2 },
      fc.oneof(fc.constantFrom(...PLAIN, '+', '"s\\n"', "'\"'"), ...extras),
      fc.tuple(fc.constantFrom('F', 'V', ''), tie('run')).map(([name, only]) => `${name}(${only})`),
      fc.tuple(fc.constantFrom('G', 'V'), tie('run'), tie('run')).map(([name, first, second]) => `${name}(${first}, ${second})`),
    ),
  })).run;
}

function operators(parameters: string[]) {
  const operand = fc.constantFrom(...parameters, ...parameters, ...PLAIN);
  const paste = fc.array(operand, { minLength: 2, maxLength: 3 }).map((operands) => operands.join(' ## '));
  return [paste, ...parameters.map((name) => fc.constantFrom(name, name, `#${name}`))];
}

const VARIADIC = operators(['x', '__VA_ARGS__']);
const OPTION = fc
  .tuple(fc.constantFrom('', '', '#', 'a ## '), phrase(VARIADIC))
  .map(([use, body]) => `${use}__VA_OPT__(${body})`);

const DEFINITIONS = {
  A: phrase(operators([])),
  B: phrase(operators([])),
  'F(x)': phrase(operators(['x'])),
  'G(x, y)': phrase(operators(['x', 'y'])),
  'V(x, ...)': phrase([...VARIADIC, OPTION, fc.constant('(x , ## __VA_ARGS__)')]),
};

const PROGRAM = fc.tuple(fc.record(DEFINITIONS), fc.array(phrase([]), { minLength: 4, maxLength: 4 })).map(([bodies, uses]) => {
  const definitions = Object.entries(bodies).map(([head, body]) => `#define ${head} ${body}\n`);
  return [...definitions, ...uses.map((use) => `${use};\n`)].join('');
});

/** Spaces in a string are not compared: gcc keeps the one before an empty argument, and no analysis looks at them. */
const textsOf = (tokens) => tokens.map((token) => token.text.replaceAll(' ', ''));

(HAS_GCC ? describe : describe.skip)('the preprocessor, against gcc', () => {
  it('expands generated macros to the same tokens', () => {
    fc.assert(
      fc.property(fc.noBias(PROGRAM), (input) => {
        const gcc = spawnSync('gcc', ['-E', '-P', '-nostdinc', '-x', 'c', '-'], { input, encoding: 'utf8', maxBuffer: 100_000 });
        fc.pre(gcc.status === 0 && !gcc.error);
        const ours = parse(input).items.flatMap(({ item }) => textsOf(item.tokens));
        assert.deepEqual(ours, textsOf(tokensOf(gcc.stdout.replaceAll('\n', ' '))));
      }),
      { ...runs(100), endOnFailure: true },
    );
  });
});
