import assert from 'node:assert/strict';

import fc from 'fast-check';

import { ENTRY, EXIT } from '../../server/src/graph/flow-graph';
import { isGlobal } from '../../server/src/graph/variables';
import type { Translation } from '../../server/src/languages/language';
import { finish } from '../../server/src/base/work';
import { Oracle } from '../oracle/oracle';
import { editedPrograms } from './random-edits';
import { newFrontEnd, translate, translator } from './translate';

/** A front end numbers globals as it meets them, so they are compared by name. */
function comparable(translation: Translation) {
  const { program, files, exact } = translation;
  const globals = translation.globalsIn(program.procedures[0]);
  return JSON.stringify({ program, files, exact, globals }, (_, value) => {
    if (typeof value === 'bigint') return `${value}`;
    return typeof value === 'number' && isGlobal(value) ? translation.globalName(value) : value;
  });
}

describe('the PFL front end after an edit', () => {
  const PROGRAM = 'var g := 1;\nvar h;\nproc main() { f(); }\nproc f() { write g; }\nproc k() { h := 1; }\n';

  async function renewedBy(from: string, to: string) {
    const next = await translator();
    const before = next(PROGRAM).program.procedures;
    const after = next(PROGRAM.replace(from, to)).program.procedures;
    return after.filter((procedure) => !before.includes(procedure)).map(({ symbol }) => symbol);
  }

  it('renews only the edited procedure', async () => assert.deepEqual(await renewedBy('write g;', 'write g, h;'), ['f']));
  it('renews only the edited initialiser', async () => assert.deepEqual(await renewedBy('g := 1', 'g := 2'), ['var g']));
  it('renews nothing that only moved', async () => assert.deepEqual(await renewedBy('var g', '// note\nvar other;\nvar g'), []));
  it('renews only what an error touches', async () => assert.deepEqual(await renewedBy('h := 1', 'h := g +'), ['var g', 'f']));

  it('gives what a fresh one gives, even after work that was dropped', () => {
    const agree = fc.asyncProperty(editedPrograms, fc.infiniteStream(fc.nat(20)), async (versions, pauses) => {
      const frontEnd = await newFrontEnd();
      for (const text of versions) {
        const work = frontEnd.translate([{ path: '/a.pfl', text }], { wholeProgram: false });
        const dropAfter = pauses.next().value;
        if (dropAfter < 4) for (let pause = 0; pause < dropAfter; pause++) work.next();
        else assert.equal(comparable(finish(work)), comparable(await translate(text)));
      }
    });
    return fc.assert(agree, { seed: 1, numRuns: 200 });
  });
});

describe('a PFL flow graph', () => {
  it('keeps the invariants of its contract, whatever the text', () => {
    const holds = fc.asyncProperty(editedPrograms, async (versions) => {
      for (const text of versions) {
        const { procedures } = (await translate(text)).program;
        const parameterCounts = new Map(procedures.map(({ symbol, parameterCount }) => [symbol, parameterCount]));
        assert.equal(parameterCounts.size, procedures.length);
        for (const { statements } of procedures) {
          assert.equal(new Set(statements.map(({ body, node }) => `${body} ${node}`)).size, statements.length);
        }
        for (const { edges } of procedures.flatMap(({ bodies }) => bodies)) {
          for (const edge of edges) {
            assert.ok(edge.to !== ENTRY && edge.from !== EXIT);
            if (edge.kind !== 'skip') assert.equal(edges.filter(({ to }) => to === edge.to).length, 1);
            if ('callee' in edge) assert.equal(edge.arguments.length, parameterCounts.get(edge.callee));
          }
        }
      }
    });
    return fc.assert(holds, { seed: 1, numRuns: 60 });
  });

  it('links several sources', async () => {
    const sources = [
      { path: '/a.pfl', text: 'proc main() { write g; }' },
      { path: '/b.pfl', text: 'var g := 1; proc f() { x := 1; }' },
    ];
    const { files } = finish((await newFrontEnd()).translate(sources, { wholeProgram: true }));
    const summary = files.map(({ procedures, problems, procedureCount }) => [procedures.length, problems.length, procedureCount]);
    assert.deepEqual(summary, [
      [1, 0, 1],
      [1, 1, 1],
    ]);
  });
});

describe('PFL code with an error', () => {
  async function verdicts(text: string) {
    const sites = new Oracle(await translate(text), { threads: 2 }).sites();
    return Object.fromEntries(sites.filter(({ reported }) => reported).map(({ name, verdict }) => [name, verdict]));
  }

  it('is skipped, with the reason', async () => {
    const {
      files: [{ skipped, procedureCount }],
      exact,
    } = await translate('proc main() { }\nproc f() {\r\n x = 1; }');
    assert.deepEqual(
      skipped.map(({ name, reason }) => [name, reason]),
      [['f', 'it has a syntax error on line 3']],
    );
    assert.deepEqual([procedureCount, exact], [2, false]);
  });

  it('pins the globals it mentions, and no others', async () => {
    const text = 'var g, h; proc main() { var a := 1; g := a; h := 2; } proc f() { write g }';
    assert.deepEqual(await verdicts(text), { a: 'needed', h: 'dead' });
  });

  it('uses its arguments, and returns', async () => {
    assert.deepEqual(await verdicts('proc main() { var a := 1, b; b := f(a); } proc f(p) { ? }'), { a: 'needed', b: 'dead' });
  });

  it('may run the procedures it mentions at any time, and use their results', async () => {
    const text = 'var g; proc main() { get(); g := 1; } proc get() { var a := g; return a; } proc f() { get( }';
    assert.deepEqual(await verdicts(text), { g: 'needed', a: 'needed' });
  });

  it('may mean a procedure that nothing reaches', async () => {
    assert.deepEqual(await verdicts('proc main() { lop(); } proc loop() { var a := 1; write a; loop(); }'), { a: 'needed' });
  });

  it('may be the rest of a procedure with a brace too many', async () => {
    assert.deepEqual(await verdicts('proc main() { var a := 1; } var b := a; write b; }'), {});
  });

  it('may have set any global', async () => {
    const translation = await translate('var g; proc main() { set(); get() } proc set() { g := 1; } proc get() { write g; }');
    assert.deepEqual(
      new Oracle(translation, { threads: 2 }).facts('uninitialized').flatMap(({ facts }) => facts),
      [],
    );
  });
});
