import assert from 'node:assert/strict';
import fs from 'node:fs';

import { finish } from '../../server/src/base/work';
import { ANALYSIS_NAMES } from '../../server/src/features/named-analyses';
import { drawAt } from '../../server/src/features/pictures/draw';
import { TRACE_LIMITS, traceAt } from '../../server/src/features/pictures/trace';
import { atCursor } from '../support/cursor';

const PROGRAMS = {
  'loop.pfl': 'proc ‸main() { var n, s; read n; s := 0; while (n > 0) { s := s + n; n := n - 1; } write s; }',
  'recursion.pfl': `var g := 1, h := 2;
    proc even(n) { if (n) { h := g + n; odd(n - 1); } write g + h; }
    proc odd(n) { if (n) { g := 1; even(n - 1); } write h; }
    proc ‸main() { even(4); write g + h; }`,
  'threads.pfl': fs.readFileSync('examples/threads.pfl', 'utf8').replace('proc main', 'proc ‸main'),
  'workers.c': fs.readFileSync('examples/workers.c', 'utf8').replace(' main(', ' ‸main('),
};

async function trace(name, analysis = 'live', limits = {}, text = PROGRAMS[name]) {
  const { snapshot, path, offset } = await atCursor(name, text);
  return finish(traceAt(snapshot, path, offset, analysis, { ...TRACE_LIMITS, ...limits }));
}

/** By drawing, and then by point. */
function lastFacts({ drawings, steps }) {
  const facts = drawings.map(() => new Map());
  for (const { drawing, forgotten, changes } of steps) {
    for (const point of forgotten) facts[drawing].delete(point);
    for (const change of changes) facts[drawing].set(change.point, `{${change.facts.join(', ')}}`);
  }
  return facts;
}

describe("the solver's trace", () => {
  for (const [name, text] of Object.entries(PROGRAMS)) {
    it(`ends at the facts of every analysis, in ${name}`, async () => {
      const { snapshot, path, offset } = await atCursor(name, text);
      for (const analysis of ANALYSIS_NAMES.filter((each) => each !== 'constants')) {
        const traced = finish(traceAt(snapshot, path, offset, analysis));
        assert.equal(traced.steps.at(-1).stage, 'contexts');
        lastFacts(traced).forEach((facts, index) => {
          const { sheet, points } = finish(drawAt(snapshot, path, traced.drawings[index].place.start, analysis));
          const last = points.map(({ number }) => facts.get(number) ?? 'unreachable');
          assert.deepEqual(
            last,
            sheet.solution.map(({ value }) => value),
            `${analysis} in ${traced.drawings[index].name}`,
          );
        });
      }
    });
  }

  it('goes round a loop again, with the worklist, the constraint and the change', async () => {
    const { steps } = await trace('loop.pfl');
    const lines = steps.map(
      ({ point, changes, waitingPoints }) =>
        `${point ?? 'context'} +${changes.flatMap(({ gained }) => gained)} [${waitingPoints?.next ?? ''}]`,
    );
    assert.deepEqual(lines, [
      '7 + [6,5,4,3,2,1]',
      '6 +n [5,4,3,2,1]',
      '5 +n,s [4,3,2,1]',
      '4 +n,s [3,2,1,6]',
      '3 +n [2,1,6]',
      '2 + [1,6]',
      '1 + [6]',
      '6 +s [5]',
      '5 + []',
      'context + []',
    ]);
    assert.deepEqual(
      steps.find(({ point }) => point === 6).constraints.map(({ formula }) => formula),
      ['L[6] ⊇ (L[4] ∖ {n}) ∪ {n}'],
    );
  });

  it('spells the constraint that the solver applies, where value graphs have settled a part of it', async () => {
    const { steps, notes } = await trace('loop.pfl', 'truly-live');
    assert.equal(steps[1].constraints[0].formula, 'T[6] ⊇ (T[4] ∖ {n}) ∪ ({n} if the value is needed)');
    assert.match(notes[0], /^Which values are needed was settled before/);
  });

  it('solves a recursive procedure anew', async () => {
    const again = (await trace('recursion.pfl')).steps.filter(({ forgotten }) => forgotten.length > 0);
    assert.match(again[0].title, /of odd, anew/);
  });

  it('shows what a thread adds to a procedure that runs beside it', async () => {
    const { steps, drawings } = await trace('threads.pfl');
    const step = steps.find(({ title }) => title === 'What runs beside work');
    assert.equal(drawings[step.drawing].name, 'work');
    assert.deepEqual([...new Set(step.changes.flatMap(({ gained }) => gained))].sort(), ['audit', 'progress']);
  });

  it('adds the constants that only the exact tier finds, as a step of their own', async () => {
    const text = 'var a := 0, b := 0, c := 0; proc ‸main() { { a := 1; a := 0; c := b; } || { b := a; b := 0; } write c; }';
    const { steps } = await trace('exact.pfl', 'copy-constants', {}, text);
    assert.equal(steps.at(-1).stage, 'exact tier');
    assert.ok(steps.at(-1).changes.some(({ gained }) => gained.includes('c=0')));
  });

  it('says what it leaves out of a large program', async () => {
    const few = await trace('threads.pfl', 'live', { procedures: 2 });
    assert.deepEqual(
      few.drawings.map(({ name }) => name),
      ['main', 'monitor'],
    );
    assert.match(few.notes[0], /only the steps in 2 of its 3 procedures/);
    const short = await trace('threads.pfl', 'live', { steps: 5 });
    assert.equal(short.steps.length, 5);
    assert.match(short.notes[0], /ends after 5 steps/);
  });

  it('says why there is none', async () => {
    assert.match(await trace('loop.pfl', 'constants'), /Choose copy-constants/);
    assert.match(await trace('a.pfl', 'live', {}, 'proc ‸f() { } proc main() { }'), /No run gets to f/);
  });
});
