// The two engines against each other, also on recursive programs, whose runs the oracle cannot exhaust.

import assert from 'node:assert/strict';

import fc from 'fast-check';

import { AUTOMATA_ANALYSES, automataFactsOf } from '../../server/src/features/automata-facts';
import { factsOf } from '../../server/src/features/facts';
import { finish } from '../../server/src/base/work';
import { FAMILIES } from '../oracle/programs';
import { analyse } from '../support/analyse';

const SETTINGS = { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 40) };

const ALL = Object.keys(AUTOMATA_ANALYSES);
const BIT_VECTOR = ALL.filter((name) => name !== 'truly-live');

/** Recursion, nested parallel calls and terms, over globals alone. */
const simple = fc.constantFrom(
  'a := b + 1;',
  'b := a + c;',
  'c := 0;',
  'a := a + c;',
  'write b + 1;',
  'p();',
  'q();',
  'if (*) { p(); }',
);
const block = fc.array(simple, { maxLength: 3 }).map((statements) => `{\n${statements.join('\n')}\n}`);
const statement = fc.oneof(
  simple,
  fc.array(block, { minLength: 2, maxLength: 3 }).map((blocks) => blocks.join(' || ')),
  block.map((body) => `while (*) ${body}`),
);
const body = fc.array(statement, { maxLength: 3 }).map((statements) => statements.join('\n'));
const parallel = fc
  .tuple(body, body, body)
  .map(([main, p, q]) => `var a;\nvar b := 1;\nvar c;\nproc main() {\n${main}\n}\nproc p() {\n${p}\n}\nproc q() {\n${q}\n}\n`);

describe('the automata engine agrees with the constraints', () => {
  for (const [family, programs, analyses] of [
    ['sequential', FAMILIES.sequential.programs, ALL],
    ['recursive', FAMILIES.recursive.programs, ALL],
    ['relay', FAMILIES.relay.programs, BIT_VECTOR],
    ['recursive and parallel', parallel, BIT_VECTOR],
  ]) {
    it(`on ${family} programs`, () => {
      const agrees = fc.asyncProperty(programs, async (text) => {
        const snapshot = await analyse('a.pfl', text);
        const [{ source, problems }] = snapshot.translation.files;
        assert.deepEqual(problems, []);
        for (const analysis of analyses) {
          const [byAutomata, byConstraints] = [automataFactsOf, factsOf].map((of) => finish(of(snapshot, source.path, analysis)));
          assert.deepEqual({ [analysis]: byAutomata }, { [analysis]: byConstraints });
        }
      });
      return fc.assert(agrees, SETTINGS);
    });
  }
});
