// The examples of Müller-Olm's paper. The run ⟨b := a, c := 0⟩ is written `b=a c=0`.

import assert from 'node:assert/strict';

import { interleaving, type Runs, runsOf, sequence, SKIP } from '../../server/src/analyses/traces/operators';
import { findingsOf, isExact } from '../../server/src/features/findings';
import { finish } from '../../server/src/base/work';
import { analyse } from '../support/analyse';
import { show } from './concrete';
import { antichain } from './support';

const numberOf = (letter: string) => parseInt(letter, 36) - 10;

const run = (text: string): Runs =>
  text
    .split(' ')
    .map(([target, , source]) => ({
      target: numberOf(target),
      sources: source === '0' ? [] : [numberOf(source)],
      overwrites: true,
    }))
    .reduce((before, move) => finish(sequence(before, runsOf(move, antichain()), antichain())), SKIP);

const parallel = (one: string, other: string) => finish(interleaving(run(one), run(other), antichain()));

/** A trace is present if it is there, or implied by one with a stronger ι or κ. */
function check({ traces }: Runs, present: string[], absent: string[] = []) {
  const weaker = (bit: boolean) => [bit, false];
  const shown = traces.flatMap((trace) =>
    weaker(trace.fromStart).flatMap((fromStart) => weaker(trace.toEnd).map((toEnd) => show({ ...trace, fromStart, toEnd }))),
  );
  assert.deepEqual(
    [...present, ...absent].filter((trace) => shown.includes(trace)),
    present,
  );
}

/** A thread for each of two propositions picks its value, and hands the 1 on past each clause that this satisfies. */
function programOfFormula(clauses: number[][]) {
  const links = (literal: number) =>
    clauses.map((clause, i) => (clause.includes(literal) ? `z${i + 1} := z${i};` : '')).join(' ');
  const threads = [1, 2].map((proposition) => `{ if (*) { ${links(proposition)} } else { ${links(-proposition)} } }`);
  const variables = clauses.map((_, i) => `var z${i + 1} := 0;`).join(' ');
  return `var z0; ${variables} proc main() { z0 := 1; ${threads.join(' || ')} write z${clauses.length}; }`;
}

describe("the paper's example", () => {
  it('8: a killed variable is no source', () => check(run('b=a c=b e=0 f=e'), ['1 ab 1', '1 ac 1'], ['1 ef 1']));

  // The paper counts (b, c) as a dependence of the whole run, although b is written before it is read.
  it('8: (b, c) holds only of a part of the run', () => check(run('b=a c=b e=0 f=e'), ['0 bc 1'], ['1 bc 1']));

  it('10: initial transparency tells two runs apart', () => {
    check(run('b=a b=0 d=c'), ['1 ab cd 1', '0 ab cd 0']);
    check(run('a=0 b=a b=0 d=c'), ['0 ab cd 0'], ['1 ab cd 1']);
  });

  it('11: a dependence may take several assignments', () => check(run('a=0 b=a c=b c=0 f=e e=0'), ['0 ac ef 1', '1 ef 1']));

  it('15: a run has the traces that its traces imply', () =>
    check(run('b=a c=0 d=c d=0'), ['1 ab cd 0', '0 ab cd 0', '1 ab 0', '0 ab 0', '0 cd 0'], ['1 cd 0']));

  it('24: a short trace subsumes a long one', () => check(run('c=a c=b e=d'), ['1 ac de 1'], ['1 ac bc de 1']));

  it('48: another thread cannot destroy a dependence', () => check(parallel('y=x', 'x=0 y=0'), ['1 xy 1']));

  it('50: a value waits between its read and its write', () => check(parallel('y=x', 'x=0 y=0 z=y'), ['1 xz 1']));

  it('62: the first assignment is faint exactly if the formula cannot be satisfied', async () => {
    const satisfiable = [
      [1, 2],
      [-1, 2],
      [1, -2],
    ];
    for (const [clauses, rule] of [
      [satisfiable, undefined],
      [[...satisfiable, [-1, -2]], 'faint-assignment'],
    ] as const) {
      const text = programOfFormula(clauses.map((clause) => [...clause]));
      const snapshot = await analyse('a.pfl', text);
      assert.ok(isExact(snapshot));
      assert.equal(findingsOf(snapshot, 'a.pfl').find(({ span }) => span.start === text.indexOf('z0 := 1'))?.rule, rule);
    }
  });
});
