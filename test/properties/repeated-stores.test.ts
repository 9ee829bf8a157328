// A redundant assignment must change nothing when random C functions run, in either configuration.
// `REPEATED_FIRST` and `REPEATED_COUNT` choose the seeds.

import assert from 'node:assert/strict';
import path from 'node:path';

import { findingsOf } from '../../server/src/features/findings';
import { applyEdits } from '../../server/src/features/text';
import { folderWith } from '../cli/support';
import { analyse } from '../support/analyse';
import { behaviourOf, hasGcc } from '../support/gcc';
import { Random } from '../support/random';

const FIRST = Number(process.env.REPEATED_FIRST ?? 1);
const COUNT = Number(process.env.REPEATED_COUNT ?? 2);
const PATH = '/project/program.c';
const FUNCTIONS = 150;
const TYPES = ['int', 'int', 'long', 'long', 'unsigned', 'size_t', 'char', 'unsigned char', '_Bool', 'word', 'enum level'];

const PRELUDE = `#include <stdio.h>
#ifdef WIDE
typedef long word;
#define SETTING 1
#else
typedef int word;
#define SETTING 0
#endif
enum level { LOW, HIGH };
unsigned state, fuel;
volatile long sink;
long any(void) {
  static const long values[] = {0, 0, 1, -1, 256, 255, 1L << 32, (1L << 32) + 1, 0xffffffffL};
  state = state * 1103515245 + 12345;
  return values[(state >> 16) % 9];
}
`;

function generateFunction(random: Random, name: string): string {
  const pick = (choices: readonly string[]) => choices[random.below(choices.length)];
  const oneOf = (...choices: (() => string)[]) => choices[random.below(choices.length)]();
  const variable = () => pick(['a', 'b', 'c']);
  const constant = () => pick(['0', '0', '0', '1', '-1', 'LOW', 'SETTING', '256', '1u']);
  const read = () => oneOf(variable, variable, () => `(${pick(TYPES)})${variable()}`);
  const tested = () =>
    oneOf(
      read,
      read,
      () => `(${variable()} = any())`,
      () => `(a = b = any())`,
      () => `${variable()}--`,
    );
  const test = () =>
    oneOf(
      tested,
      () => `!${tested()}`,
      () => `${tested()} ${pick(['==', '!='])} ${constant()}`,
    );
  const condition = () => oneOf(test, test, () => `${test()} ${pick(['&&', '||'])} ${test()}`);
  const store = () => `${variable()} = ${oneOf(constant, constant, read, read, () => 'any()')}; sink = a ^ b ^ c;\n`;
  const block = (depth: number): string => Array.from({ length: 1 + random.below(3) }, () => statement(depth)).join('');
  const statement = (depth: number): string =>
    depth === 0
      ? store()
      : oneOf(
          store,
          store,
          () => `if (${condition()}) {\n${block(depth - 1)}} else {\n${block(depth - 1)}}\n`,
          () => `while (fuel++ < 20 && (${condition()})) {\n${block(depth - 1)}}\n`,
          () => `if (fuel++ < 20 && (${condition()})) ${pick(['goto middle', 'return'])};\n`,
          () => `#ifdef WIDE\n${block(depth - 1)}#endif\n`,
        );
  const declarations = ['a', 'b', 'c'].map((each) => `${pick(TYPES)} ${each} = any();`).join(' ');
  return `void ${name}(void) {\n${declarations}\n${block(2)}middle:;\n${block(2)}}\n`;
}

function generateProgram(seed: number): string {
  const random = new Random(`repeated ${seed}`);
  const names = Array.from({ length: FUNCTIONS }, (_, index) => `f${index}`);
  const calls = names.map((name) => `fuel = 0; ${name}();`).join('\n');
  const functions = names.map((name) => generateFunction(random, name)).join('');
  return `${PRELUDE}${functions}int main(void) { for (int i = 0; i < 200; i++) {\n${calls}\n} }\n`;
}

describe('random functions that repeat their stores', () => {
  before(function () {
    if (!hasGcc && !process.env.CI) this.skip();
  });

  for (let seed = FIRST; seed < FIRST + COUNT; seed++) {
    it(`have no redundant assignment that changes its variable, for seed ${seed}`, async () => {
      const text = generateProgram(seed);
      const findings = findingsOf(await analyse(PATH, text), PATH).filter(({ rule }) => rule === 'redundant-assignment');
      assert.ok(findings.length >= 10, `Only ${findings.length} findings are checked.`);
      const checks = findings.map(({ variable, span }) => ({
        ...span,
        text: `{ long old = ${variable}; ${text.slice(span.start, span.end)}; if (old != (long)${variable}) printf("%d ", __LINE__); }`,
      }));
      const folder = path.join(folderWith({ 'source/program.c': applyEdits(text, checks) }), 'source');
      for (const flags of [[], ['-DWIDE']]) {
        const [output] = behaviourOf(folder, [...flags, '-w', '-fwrapv', '-O0', 'program.c']).output;
        assert.equal(output.slice(0, 100).trim(), '0', `These lines change their variable: ${output.slice(2, 100)}\n${text}`);
      }
    });
  }
});
