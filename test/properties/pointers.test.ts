// Findings and fixes have to hold in random C programs that keep their state behind pointers.
// `POINTERS_FIRST` and `POINTERS_COUNT` choose the seeds.

import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';

import { type Finding, findingsOf } from '../../server/src/features/findings';
import { applyEdits, type Edit } from '../../server/src/features/text';
import { folderWith } from '../cli/support';
import { analyse, fixedText } from '../support/analyse';
import { assertUnharmed, behaviourOf, hasGcc } from '../support/gcc';
import { withListings } from '../support/listings';
import { type GeneratedProgram, generateProgram } from './pointers/generator';
import { DECOY } from './pointers/stores';

const FIRST = Number(process.env.POINTERS_FIRST ?? 1);
const COUNT = Number(process.env.POINTERS_COUNT ?? 10);
const PATH = '/project/program.c';
const USELESS = ['dead-assignment', 'faint-assignment', 'defensive-assignment'];
// Older sanitizers crash at random in a position-independent program, where the kernel randomises many address bits.
const SANITIZERS = ['-no-pie', '-fsanitize=address,undefined', '-fno-sanitize-recover=all'];

/** Edits that change the value of each store that is reported as useless. Many of those have no safe fix. */
function perturbationsOf({ text, stores }: GeneratedProgram, findings: readonly Finding[]): Edit[] {
  const reported = new Set(findings.filter(({ rule }) => USELESS.includes(rule)).map(({ span }) => span.start));
  return [...text.matchAll(/\S.*/g)].flatMap(({ index, 0: line }) => {
    const store = stores.get(line);
    return store && reported.has(index + store.column) ? { start: index, end: index + line.length, text: store.perturbed } : [];
  });
}

/** Edits that make a reported constant print when it has another value. Only an `if` is sure to read no perturbed value. */
function constantChecksOf(text: string, findings: readonly Finding[]): Edit[] {
  return findings.flatMap(({ rule, message, span: { start, end } }) => {
    if (rule !== 'copy-constant' || !/^ *if \(/.test(text.slice(text.lastIndexOf('\n', start) + 1, start))) return [];
    const value = /is always (-?\d+)/.exec(message)?.[1] ?? assert.fail(`There is no value in: ${message}`);
    const read = text.slice(start, end);
    return { start, end, text: `((${read}) == ${value} || puts("${read} is not ${value}"), ${read})` };
  });
}

/** A sanitizer's report shows as an exit status other than 0. */
function run(text: string, flags: readonly string[]): ReturnType<typeof behaviourOf> {
  const folder = folderWith({ 'source/program.c': text });
  try {
    return behaviourOf(path.join(folder, 'source'), ['-pipe', ...flags, 'program.c']);
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

describe('random programs with pointers', () => {
  const counts = { programs: 0, fixed: 0, perturbed: 0 };

  before(function () {
    if (!hasGcc && !process.env.CI) this.skip();
  });

  for (let seed = FIRST; seed < FIRST + COUNT; seed++) {
    it(`has no false report and no harmful fix for seed ${seed}`, async () => {
      const program = generateProgram(seed);
      const { text } = program;
      const findings = findingsOf(await analyse(PATH, text), PATH);
      const perturbations = perturbationsOf(program, findings);
      const edits = [...perturbations, ...constantChecksOf(text, findings)].sort((one, other) => one.start - other.start);
      const fixed = await fixedText(PATH, text, { unsafe: true });
      counts.programs++;
      counts.fixed += Number(fixed !== text);
      counts.perturbed += Number(perturbations.length > 0);

      withListings({ [`seed ${seed}`]: text }, () => {
        const expected = run(text, SANITIZERS);
        for (const output of expected.output) assert.ok(output.startsWith('0 '), 'The generated program does not end cleanly.');
        if (edits.length > 0) {
          const perturbed = `${DECOY}\n${applyEdits(text, edits)}`;
          withListings({ 'with the reported stores changed and the constants checked': perturbed }, () => {
            // Other values cannot make the behaviour undefined, so this build saves the sanitizers' time.
            const { output } = run(perturbed, []);
            const wrong = /\S+ is not -?\d+/.exec(output.join('\n'));
            assert.deepEqual(output, expected.output, wrong ? `A constant is wrong: ${wrong[0]}.` : 'A reported store matters.');
          });
        }
        if (fixed !== text) {
          withListings({ 'after --fix': fixed }, () => {
            const after = run(fixed, SANITIZERS);
            const added = [...after.warnings].filter((warning) => !expected.warnings.has(warning));
            assertUnharmed(expected, after, `The fix ${added.length > 0 ? `adds ${added.join(' ')}` : 'changes the output'}.`);
          });
        }
      });
    });
  }

  it('fixes and perturbs more than a third of the programs', function () {
    // A few seeds say nothing about a share.
    if (counts.programs < 10) this.skip();
    assert.ok(Math.min(counts.fixed, counts.perturbed) > counts.programs / 3, JSON.stringify(counts));
  });
});
