import assert from 'node:assert/strict';

import { drawAt, MOST_POINTS } from '../../server/src/features/pictures/draw';
import { finish } from '../../server/src/base/work';
import { faint, folderWith } from '../cli/support';
import { atCursor } from '../support/cursor';

async function draw(text, analysis = 'live', name = 'a.pfl') {
  const { snapshot, path, span } = await atCursor(name, text);
  return finish(drawAt(snapshot, path, span.start, analysis));
}

const stepsOf = ({ links }) => links.map(({ description }) => description);
const formulasOf = ({ sheet }) => sheet.constraints.map(({ formula }) => formula);
const TOO_LONG = `proc main() { ${'write 1; '.repeat(MOST_POINTS)}}`;

describe('a picture', () => {
  it('has one step for each statement, and says which are useless', async () =>
    assert.deepEqual(
      stepsOf(await draw('proc ‸main() { var n := 3; var x := 0; while (n) { x := x + 1; n := n - 1; } x := 2; }')),
      [
        '1 to 2: n := 3',
        '2 to 3: x := 0, faint',
        '3 to 4: n ?',
        '4 to 5: [true] x := x + 1, faint',
        '4 to 6: [false] x := 2, dead',
        '5 to 3: n := n - 1',
      ],
    ));

  it('names no temporary, and links a call to its callee', async () => {
    const drawing = await draw('proc f(a) { return a; } proc ‸main() { var x := 1; x := f(x + 1); write x; }');
    assert.deepEqual(stepsOf(drawing).slice(1, 3), ['2 to 3: f(x + 1)', '3 to 4: x ← result of f(x + 1)']);
    assert.equal(drawing.links[1].callee.start, 'proc '.length);
  });

  it('labels the arms of a branch, also those that have no statement', async () => {
    assert.deepEqual(stepsOf(await draw('var a; proc ‸main() { if (a) { write 1; } if (*) { write 2; } }')), [
      '1 to 2: a ?',
      '2 to 3: [true] write 1',
      '2 to 3: [false]',
      '3 to 4: write 2',
    ]);
  });

  it('labels the arms of C by the operand that is tested, and by their cases', async () => {
    const captions = async (body) =>
      stepsOf(await draw(`void g(int); void ‸f(int a, int b) { ${body} }`, 'live', 'a.c'))
        .map((step) => step.replace(/^.*?: /, ''))
        .sort();
    assert.deepEqual(await captions('if (!a && b) g(1); else g(2);'), [
      '[false]',
      '[false] b ?',
      '[true]',
      '[true] g(1)',
      'a ?',
      'g(2)',
    ]);
    assert.deepEqual(await captions('if (a) {} g(1);'), ['a ?', 'g(1)']);
    assert.deepEqual(await captions('switch (a) { case 1: case 2: g(1); break; case 3: g(3); }'), [
      '[case 1, case 2] g(1)',
      '[case 3] g(3)',
      '[no case]',
      'a ?',
    ]);
  });

  it('folds a run of unset edges into one, up to a point where paths meet', async () => {
    const drawing = await draw('proc ‸main() { var a, b; var c; while (*) { var d, e; } }');
    assert.deepEqual(stepsOf(drawing), ['1 to 2: a, b, c ← unset', '2 to 2: d, e ← unset']);
    assert.equal(formulasOf(drawing)[1], 'L[1] ⊇ L[2] ∖ {a, b, c}');
  });

  it('puts each point before its statement, a fork after its condition, and the exit at the end', async () => {
    const text = 'var a; proc main() { if (a) { write 1; } write 2; }';
    const { points } = await draw(`‸${text}`);
    assert.deepEqual(
      points.map(({ source }) => text.slice(source.start, source.start + 7)),
      ['a) { wr', ') { wri', 'write 2', '}'],
    );
  });

  it('names the function of a thread in C, and links to it', async () => {
    const text =
      '#include <pthread.h>\nvoid *work(void *p) { return p; } int ‸main(void) { pthread_t t; pthread_create(&t, 0, work, 0); }';
    const { graph, links } = await draw(text, 'live', 'a.c');
    assert.match(graph.dot, /label="thread work"/);
    assert.equal(links.find(({ callee }) => callee).callee.start, text.indexOf('work'));
  });

  it('keeps an empty loop and unreachable code', async () => {
    const drawing = await draw('proc ‸main() { while (true) { } write 1; }');
    assert.match(stepsOf(drawing).at(-1), /write 1, unreachable/);
    assert.match((await draw('void ‸f(void) { for (;;); }', 'live', 'a.c')).graph.dot, /2 -> 2/);
  });

  it('refuses a layout past the limit, and still has the constraints', async () => {
    const { graph, sheet } = await draw(`‸${TOO_LONG}`);
    assert.match(graph.refusal, /at most 400/);
    assert.equal(sheet.solution.length, MOST_POINTS + 1);
  });

  it('says why there is none', async () => {
    assert.match(await draw('var ‸x := 1;'), /no procedure/);
    assert.match(await draw('proc f() { } proc main() { ‸write ; }'), /^main is not analysed/);
  });
});

describe('the constraints', () => {
  const expected = {
    live: 'L[1] ⊇ (L[2] ∖ {x}) ∪ {x, y}',
    'truly-live': 'T[1] ⊇ (T[2] ∖ {x}) ∪ ({x, y} if x ∈ T[2])',
    'copy-constants': 'C[2] ⊒ C[1][x ↦ ⊤]',
    'simple-constants': 'S[2] ⊒ S[1][x ↦ ⊤]',
    uninitialized: 'U[2] ⊇ (U[1] ∖ {x}) ∪ ({x} if {x, y} ∩ U[1] ≠ ∅)',
    unassigned: 'N[2] ⊇ N[1] ∖ {x}',
    reaching: 'R[2] ⊇ (R[1] ∖ defs(x)) ∪ {x@1}',
    available: 'A[2] ⊆ (A[1] ∪ {x + y}) ∖ terms(x)',
    'very-busy': 'B[1] ⊆ (B[2] ∖ terms(x)) ∪ {x + y}',
  };
  for (const [analysis, formula] of Object.entries(expected)) {
    it(`spell an assignment under ${analysis}`, async () =>
      assert.equal(formulasOf(await draw('var x, y; proc ‸main() { x := x + y; }', analysis))[1], formula));
  }

  it('name summaries, branches and interference, and are followed by their solution', async () => {
    const drawing = await draw('var x; proc f() { write x; } proc ‸main() { { f(); } || { x := 1; } }');
    assert.deepEqual(formulasOf(drawing), [
      'L[6] ⊇ context(main)',
      'L[1] ⊇ (⟦2→3⟧ ⊗ ⟦4→5⟧)(L[6])',
      'L[3] ⊇ L[6]',
      'L[5] ⊇ L[6]',
      'L[2] ⊇ ⟦f()⟧(L[3])',
      'L[4] ⊇ L[5] ∖ {x}',
      'L[p] ⊇ interference(p)',
    ]);
    assert.deepEqual(drawing.sheet.solution.slice(4), [
      { unknown: 'L[5]', value: '{x}' },
      { unknown: 'L[6]', value: '{}' },
    ]);
  });
});

describe('faint graph', () => {
  const folder = folderWith({
    'a.pfl': 'proc f() { write 1; } proc main() { spawn f(); f() || f(); }',
    'colours.pfl': 'var x; proc f() { } proc main() { spawn f(); f(); x := 1; }',
    'long.pfl': TOO_LONG,
    'text.c': 'int puts(const char *);\nvoid first(void) { puts("<b>&lt;\\"]\\n"); }\nvoid second(void) {}',
  });

  it('draws main, with a cluster for each branch and a dashed spawn', () => {
    const { stdout } = faint(folder, 'graph', 'a.pfl');
    assert.match(stdout, /^digraph "main"/);
    assert.equal(stdout.match(/subgraph cluster_/g).length, 2);
    assert.match(stdout, /-thread" \[style="dashed"/);
  });

  it('draws the first procedure where there is no main, and keeps its text as text', () =>
    assert.ok(
      faint(folder, 'graph', 'text.c', '--format', 'svg').stdout.includes('puts(&quot;&lt;b&gt;&amp;lt;\\&quot;]\\n&quot;)'),
    ));

  it('writes all text with a contrast of 4.5:1 on paper', () => {
    const luminance = (hex) => {
      const [r, g, b] = [...Buffer.from(hex, 'hex')]
        .map((byte) => byte / 255)
        .map((part) => (part <= 0.04045 ? part / 12.92 : ((part + 0.055) / 1.055) ** 2.4));
      return 0.2126 * r + 0.7152 * g + 0.0722 * b;
    };
    const { stdout } = faint(folder, 'graph', 'colours.pfl');
    const inks = new Set([...stdout.matchAll(/fontcolor="#(\w+)"/g)].map(([, hex]) => hex));
    const box = /fillcolor="#(\w+)"/.exec(stdout)[1];
    assert.equal(inks.size, 4);
    for (const ink of inks) assert.ok((luminance(box) + 0.05) / (luminance(ink) + 0.05) >= 4.5, ink);
  });

  it('lists the procedures after an unknown name', () => {
    const { status, stderr } = faint(folder, 'graph', 'a.pfl', '--procedure', 'g');
    assert.equal(status, 2);
    assert.match(stderr, /There are: f, main/);
  });

  it('writes a large graph as DOT only', () => {
    assert.equal(faint(folder, 'graph', 'long.pfl').status, 0);
    assert.match(faint(folder, 'graph', 'long.pfl', '--format', 'svg').stderr, /lays out at most/);
  });
});
