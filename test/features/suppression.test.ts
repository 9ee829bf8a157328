import assert from 'node:assert/strict';

import { explainAt } from '../../server/src/features/explanations/explain';
import { findingsOf } from '../../server/src/features/findings';
import { hoverAt } from '../../server/src/features/hover/hover';
import { RULE_NAMES } from '../../server/src/rules';
import { suppressionFixesAt } from '../../server/src/features/suppression-fixes';
import { applyEdits, Lines } from '../../server/src/features/text';
import { finish } from '../../server/src/base/work';
import { directiveOf } from '../../server/src/workspace/suppression/directive';
import { analyse, fixedText, sessionFor } from '../support/analyse';

const C = '/a.c';
const PFL = '/a.pfl';
const inC = (body) => `int get(void);\nint f(int p) {\n  int x;\n${body}\n  return p;\n}\n`;

function listed(snapshot, name) {
  const lines = new Lines(snapshot.translation.files[0].source.text);
  return findingsOf(snapshot, name).map(({ rule, span }) => `${lines.positionAt(span.start).line} ${rule}`);
}

async function check(name, text, expected, settings = {}) {
  assert.deepEqual(listed(await analyse(name, text, {}, settings), name), expected, text);
}

describe('suppression comments', () => {
  it('accepts the usual spellings, beside and above, with every line end', async () => {
    const tails = ['', ' dead-assignment: why', ': why', ' faint-assignment -- why', '[dead-assignment]', ' some reason'];
    for (const tail of [...tails, ' copy-constant, dead-assignment', ' name of the game']) {
      for (const comment of [`// faint-ignore${tail}`, `/* faint-ignore${tail} */`]) {
        for (const end of ['\n', '\r\n', '\r']) {
          await check(C, inC(`  x = p; ${comment}\n  x = p;`).replaceAll('\n', end), ['5 dead-assignment']);
          await check(PFL, `proc main() {\n  var x;\n  ${comment}\n  x := 1;\n  x := 2;\n}`.replaceAll('\n', end), [
            '5 dead-assignment',
          ]);
        }
      }
    }
  });

  it('knows the name of every rule', () => {
    for (const rule of RULE_NAMES) assert.deepEqual(directiveOf(`// faint-ignore ${rule}: why`).rules, [rule]);
  });

  it('hints at a near miss of a name, which keeps its meaning', async () => {
    const commented = (tail) => inC(`  x = p; /* faint-ignore${tail} */`);
    for (const word of [
      'dead-asignment',
      'dead_assignment',
      'Dead-Assignment',
      'dead assignment',
      'dead-assign',
      'unreachable',
    ]) {
      for (const tail of [` ${word}`, ` ${word}: why`, `-file ${word} -- why`])
        await check(C, commented(tail), ['4 misspelt-rule']);
    }
    await check(C, commented(' faint-assignment, copy-constants why'), ['4 misspelt-rule']);
    await check(C, commented('[dead-asignment]'), ['4 dead-assignment', '4 misspelt-rule', '4 unused-suppression']);
    for (const tail of [
      ' assignment for the debugger',
      ' copy-paste',
      ': on purpose',
      ' misspelt-rule, dead-assignment, dead_assignment',
    ])
      await check(C, commented(tail), []);
    const [{ message }] = findingsOf(await analyse(C, commented(' dead-asignment')), C);
    assert.equal(message, "'dead-asignment' is not a rule, so this comment hides every rule. Did you mean 'dead-assignment'?");
  });

  it('is not fooled by strings, prose or longer words', async () => {
    for (const rest of ['(void)"// faint-ignore";', '// see faint-ignore', '// faint-ignored']) {
      await check(C, inC(`  x = p; ${rest}`), ['4 dead-assignment']);
    }
  });

  it('covers a file, and a line below a stack of comments', async () => {
    await check(C, `${inC('  x = p;')}/* faint-ignore-file: generated */`, []);
    await check(C, inC('  // faint-ignore dead-assignment\n  // faint-ignore uninitialized-read\n  x = get();'), [
      '5 unused-suppression',
    ]);
  });

  it('hides other rules without keeping the assignment, and never hides an error', async () => {
    await check(PFL, 'proc main() {\n  var x;\n  write x; // faint-ignore uninitialized-read\n}', []);
    await check(C, inC('  x = p; // faint-ignore unreachable-code'), ['4 dead-assignment', '4 unused-suppression']);
    await check(PFL, '// faint-ignore-file\nproc main() { y := 1; } // faint-ignore name', ['2 name']);
  });

  it('keeps what feeds an assignment through copies, calls and threads, in both tiers', async () => {
    const programs = [
      'proc id(v) { return v; }\nproc main() {\n  var a, b, c;\n  read a;\n  b := a + 1;\n  c := id(b); // faint-ignore\n}',
      'var g, h;\nproc t() {\n  h := g; // faint-ignore\n}\nproc main() { var a; read a; g := a; spawn t(); g := a + 1; }',
      'proc main() {\n  var a, b, c;\n  read a;\n  b := a;\n  { b := a + 1; } || {\n    c := b; // faint-ignore\n  }\n}',
    ];
    for (const text of programs) {
      for (const precision of ['fast', 'exact']) await check(PFL, text, [], { precision });
      assert.equal(await fixedText(PFL, text, { unsafe: true }), text);
    }
  });

  it('keeps a store and its declaration when the last read of its variable goes', async () => {
    for (const kept of ['int y;\n  y = p + 1; // faint-ignore', 'int y = p + 1; // faint-ignore']) {
      const fixed = await fixedText(C, inC(`  ${kept}\n  x = y;`), { unsafe: true });
      assert.ok(fixed.includes('y = p + 1;') && fixed.includes('int y') && !fixed.includes('x = y'), fixed);
    }
  });

  it('does not part a comment from the line below it', async () => {
    for (const comment of ['// faint-ignore', '/* faint-ignore */']) {
      const bodies = [`  int y;\n  ${comment}\n  y = p + 1;\n  x = y;`, `  int z = p,\n    ${comment}\n    y = p + 1;`];
      for (const body of bodies) {
        const fixed = await fixedText(C, inC(body));
        assert.ok(fixed.includes('y = p + 1;') && !/x = y|z = p/.test(fixed), fixed);
        await check(C, fixed, []);
      }
    }
  });

  it('says in the hover and the explanation that a comment keeps it', async () => {
    const text = inC('  int y = p + 1;\n  x = y; // faint-ignore');
    const snapshot = await analyse(C, text);
    const hover = (at) => finish(hoverAt(snapshot, C, text.indexOf(at), () => '')).markdown;
    assert.match(hover('x = y'), /counts as \*\*needed\*\*: a suppression comment keeps it/);
    assert.match(hover('y = p'), /reaches an assignment that a suppression/);
    const start = text.indexOf('x = y');
    assert.match(finish(explainAt(snapshot, C, { start, end: start })).summary, /comment keeps it/);
  });

  it('reports an unused one only where that is sure', async () => {
    await check(C, inC('  p = p + 1; // faint-ignore'), ['4 unused-suppression']);
    await check(PFL, '// faint-ignore-file\nproc main() { write 1; }', ['1 unused-suppression']);
    await check(C, inC('  x = p;\n  while (get())\n    x = x + 1; // faint-ignore'), []);
    await check(C, inC('#ifdef OTHER\n  x = p; // faint-ignore\n#endif'), []);
    await check(C, `// faint-ignore-file\n${inC('#ifdef OTHER\n  x = p;\n#endif')}`, []);
    await check(PFL, 'proc main() {\n  var x;\n  x := 1; // faint-ignore\n  y := 1;\n}', ['4 name']);
  });

  it('offers a comment that hides the finding', async () => {
    const cases = [
      [C, inC('\tx = p;').replaceAll('\n', '\r\n'), '\r\n\t/* faint-ignore dead-assignment */\r\n\tx = p;'],
      [C, inC('  get(); \\\n  x = p;'), '\\\n  /* faint-ignore dead-assignment */ x = p;'],
      [C, inC('  /* a\n  b */ x = p;'), 'b */ /* faint-ignore dead-assignment */ x = p;'],
      [PFL, 'proc main() {\r  var x;\r  x := 1; }', '\r  // faint-ignore dead-assignment\r  x := 1;'],
    ];
    for (const [name, text, expected] of cases) {
      const [fix] = suppressionFixesAt(await analyse(name, text), name, { start: 0, end: text.length });
      const fixed = applyEdits(text, fix.edits);
      assert.ok(fixed.includes(expected), fixed);
      await check(name, fixed, []);
    }
  });

  it('gives what a fresh run gives as comments come and go', async () => {
    const versions = [
      [C, (comment) => `${comment}\nint f(int p) { int x, y; x = p; y = x; return p; }`],
      [PFL, (comment) => `var a := 1;\n${comment}\nproc main() { var b; b := a + 1; }`],
    ];
    for (const [name, textWith] of versions) {
      const session = await sessionFor(name);
      for (const comment of ['', '// faint-ignore', '// faint-ignore limit', '// faint-ignore-file', '']) {
        const text = textWith(comment);
        await check(name, text, listed(finish(session.analyse([{ path: name, text }], { wholeProgram: false })), name));
      }
    }
  });
});
