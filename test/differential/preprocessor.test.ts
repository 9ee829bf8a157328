// Generated macros have to expand to the tokens that `gcc -E` gives. Where they vary, gcc's tokens for a configuration
// have to be those of alternatives that admit it. A program that gcc rejects is left out.

import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';

import fc from 'fast-check';

import { tokensOf } from '../../server/src/languages/c/preprocess/lexer';
import { opensChoice, splitChoice } from '../../server/src/languages/c/syntax/choices';
import { type Condition, excludes } from '../../server/src/languages/c/syntax/conditions';
import type { Token } from '../../server/src/languages/c/syntax/tokens';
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

const FLAGS = ['P', 'Q'];

/** Some macros have a second definition, or none, under a flag. Some uses hold a group of their own. */
const VARYING = fc
  .tuple(
    fc.record(DEFINITIONS),
    fc.record(DEFINITIONS),
    fc.array(fc.tuple(fc.constantFrom(...FLAGS), fc.constantFrom('one', 'one', 'two', 'optional')), {
      minLength: 5,
      maxLength: 5,
    }),
    fc.array(phrase([fc.constantFrom(...FLAGS.map((flag) => `\n#ifdef ${flag}\nA\n#else\nF\n#endif\n`))]), {
      minLength: 3,
      maxLength: 3,
    }),
  )
  .map(([bodies, others, ways, uses]) => {
    const definitions = Object.keys(DEFINITIONS).map((head, index) => {
      const [[flag, way], own] = [ways[index], `#define ${head} ${bodies[head]}\n`];
      return way === 'one'
        ? own
        : `#ifdef ${flag}\n${own}${way === 'two' ? `#else\n#define ${head} ${others[head]}\n` : ''}#endif\n`;
    });
    return [...definitions, ...uses.map((use) => `int ${use};\n`)].join('');
  });

/** Where in `expected` the tokens can end, from any of the starts. A string may be made of a choice, so any two are alike. */
function endsOf(tokens: readonly Token[], configuration: Condition, expected: readonly string[], starts: number[]): number[] {
  let ends = starts;
  for (let index = 0; index < tokens.length; index++) {
    if (opensChoice(tokens[index])) {
      const { alternatives, after } = splitChoice(tokens, index);
      const admitting = alternatives.filter(({ condition }) => !excludes(condition, configuration));
      ends = [...new Set(admitting.flatMap((alternative) => endsOf(alternative.tokens, configuration, expected, ends)))];
      index = after - 1;
    } else {
      const { kind, text } = tokens[index];
      ends = ends.flatMap((end) => ((kind === 'string' ? expected[end]?.endsWith('"') : expected[end] === text) ? end + 1 : []));
    }
  }
  return ends;
}

function gccTokens(input: string, defined: string[] = []): string[] {
  const options = ['-E', '-P', '-nostdinc', ...defined.map((flag) => `-D${flag}`), '-x', 'c', '-'];
  const gcc = spawnSync('gcc', options, { input, encoding: 'utf8', maxBuffer: 100_000 });
  fc.pre(gcc.status === 0 && !gcc.error);
  return textsOf(tokensOf(gcc.stdout.replaceAll('\n', ' ')));
}

/** Spaces in a string are not compared: gcc keeps the one before an empty argument, and no analysis looks at them. */
const textsOf = (tokens) => tokens.map((token) => token.text.replaceAll(' ', ''));

(HAS_GCC ? describe : describe.skip)('the preprocessor, against gcc', () => {
  it('expands generated macros to the same tokens', () => {
    fc.assert(
      fc.property(fc.noBias(PROGRAM), (input) => {
        const expected = gccTokens(input);
        const ours = parse(input).items.flatMap(({ item }) => textsOf(item.tokens));
        assert.deepEqual(ours, expected);
      }),
      { ...runs(100), endOnFailure: true },
    );
  });

  it('has the tokens of each configuration in the alternatives that admit it', () => {
    fc.assert(
      fc.property(fc.noBias(VARYING), fc.subarray(FLAGS), (input, defined) => {
        const expected = gccTokens(input, defined);
        const configuration = new Map(FLAGS.map((flag) => [`defined ${flag}@0`, defined.includes(flag)]));
        const parsed = parse(input);
        // Past the limit on expansion, a file or an item is refused and its tokens are not used.
        fc.pre(
          parsed.refusals.length === 0 && !parsed.items.some(({ item }) => item.definitions.some(({ pastLimit }) => pastLimit)),
        );
        const ours = parsed.items.flatMap(({ item }) => item.tokens);
        assert.ok(
          endsOf(ours, configuration, expected, [0]).includes(expected.length),
          `${expected.join(' ')}\n${textsOf(ours).join(' ')}`,
        );
      }),
      { ...runs(50), endOnFailure: true },
    );
  });
});
