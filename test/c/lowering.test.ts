import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';

import { ENTRY, EXIT } from '../../server/src/graph/flow-graph';
import { isGlobal } from '../../server/src/graph/variables';
import { c } from '../../server/src/languages/c/front-end';
import { finish } from '../../server/src/base/work';
import { testHost } from '../support/host';

const FIXTURES = path.join(__dirname, '../fixtures/c');

/** Translates programs, given as texts by path, with one front end. */
async function translator(headers = {}) {
  const frontEnd = (await c.load(testHost(headers)))();
  return (texts, wholeProgram = false) =>
    finish(
      frontEnd.translate(
        Object.entries(texts).map(([path, text]) => ({ path, text })),
        { wholeProgram },
      ),
    );
}

const translate = async (text, headers = {}) => (await translator(headers))({ '/a.c': text });
const occurrencesOf = ({ program }, name) =>
  program.procedures.flatMap(({ occurrences }) => occurrences).filter((each) => each.name === name);
const pinOf = (translation, name) => occurrencesOf(translation, name).at(-1).pinned;
const edgesOf = (procedure) => procedure.bodies.flatMap(({ edges }) => edges);

describe('C lowering', () => {
  it('keeps the invariants of the graph on every fixture', async () => {
    for (const name of fs.readdirSync(FIXTURES).filter((name) => name.endsWith('.c'))) {
      const { program } = await translate(fs.readFileSync(path.join(FIXTURES, name), 'utf8'));
      const bySymbol = new Map(program.procedures.map((procedure) => [procedure.symbol, procedure]));
      assert.equal(bySymbol.size, program.procedures.length, name);
      for (const { bodies, locals } of program.procedures) {
        for (const { edges, nodeCount } of bodies) {
          for (const edge of edges) {
            assert.ok(edge.to !== ENTRY && edge.from !== EXIT && Math.max(edge.from, edge.to) < nodeCount, name);
            if (edge.kind !== 'skip') assert.equal(edges.filter(({ to }) => to === edge.to).length, 1, name);
            if (edge.callee) assert.equal(bySymbol.get(edge.callee).parameterCount, edge.arguments.length, name);
            for (const variable of edge.reads ?? []) assert.ok(isGlobal(variable) || variable < locals.length, name);
          }
        }
      }
    }
  });

  for (const [text, reason] of [
    ['int *p; int main(void) { int x = 1; p = &x; return *p; }', /address/],
    ['int main(void) { volatile int x = 1; return x; }', /volatile/],
    ['#include <other.h>\nint main(void) { word x = 1; return x; }', /not known/],
    ['int x; int main(void) { return x; }', /other files/],
    ['#include <setjmp.h>\nint main(void) { jmp_buf b; int x = 1; setjmp(b); return x; }', /setjmp/],
    ['static int x; void broken(void) { x + ; }\nint main(void) { return x; }', /not analysed/],
    ['#include "gone.h"\nstatic int x; int main(void) { return x; }', /missing header/],
  ]) {
    it(`says why it pins a variable: ${reason.source}`, async () => {
      const translation = await translate(text);
      assert.match(pinOf(translation, 'x'), reason);
      assert.equal(translation.exact, false);
    });
  }

  it('is exact where nothing was assumed', async () => {
    assert.equal((await translate('static int x; int main(void) { int y = x; return y; }')).exact, true);
  });

  it('names a missing header once, with what to set', async () => {
    const [{ problems }] = (await translate('#include "gone.h"\n#include "gone.h"\nint main(void) { return 0; }')).files;
    assert.deepEqual(
      problems.map(({ rule }) => rule),
      ['missing-header'],
    );
    assert.match(problems[0].message, /gone\.h.*-I.*faint\.includePaths/);
  });

  it('lets a macro of a missing header read every local', async () => {
    const [
      {
        procedures: [{ procedure }],
      },
    ] = (await translate('#include "gone.h"\nvoid f(void) { int x = 1; TRACE(); }')).files;
    const { variable } = procedure.occurrences[0];
    assert.ok(edgesOf(procedure).some((edge) => edge.kind === 'use' && edge.reads.includes(variable)));
  });

  it('counts a function with a syntax error as skipped', async () => {
    const [file] = (await translate('void broken(void) {\n  1 + ;\n}\nint main(void) { return 0; }')).files;
    assert.equal(file.procedureCount, 2);
    assert.deepEqual(
      file.skipped.map(({ name }) => name),
      ['broken'],
    );
    assert.match(file.skipped[0].reason, /line 2/);
  });
});

describe('C linking', () => {
  const program = (body) => ({
    '/a.c': `static int g = 1;\nstatic int f(void) { ${body} }\nint h(void) { return g; }\nint main(void) { return f(); }\n`,
  });
  const changed = (before, after) =>
    after.program.procedures.filter((each) => !before.program.procedures.includes(each)).map(({ name }) => name?.text);

  it('gives the same objects for all that an edit left alone', async () => {
    const translate = await translator();
    assert.deepEqual(changed(translate(program('return g;')), translate(program('return g + 1;'))), ['f']);
  });

  it('links other functions again when an edit pins a static, and when it frees it', async () => {
    const translate = await translator();
    const before = translate(program('return g;'));
    assert.ok(occurrencesOf(translate(program('return (long)&g;')), 'g').every(({ pinned }) => pinned));
    assert.ok(occurrencesOf(translate(program('return g;')), 'g').every(({ pinned }) => !pinned));
    assert.ok(occurrencesOf(before, 'g').every(({ pinned }) => !pinned));
  });

  it('shares external names between the files of a whole program, and no static ones', async () => {
    const linked = (await translator())(
      {
        '/a.c': 'int shared; static int own; void set(void) { shared = 1; own = 1; }',
        '/b.c': 'extern int shared; static int own; void set(void); int main(void) { set(); return shared + own; }',
      },
      true,
    );
    const variablesOf = (name) => new Set(occurrencesOf(linked, name).map(({ variable }) => variable));
    assert.deepEqual(
      [...variablesOf('shared')].map((variable) => linked.globalName(variable)),
      ['shared'],
    );
    assert.equal(variablesOf('own').size, 2);
    assert.ok(edgesOf(linked.files[1].procedures[0].procedure).some(({ callee }) => callee === 'set'));
  });

  it('pins a global that the header of another file uses', async () => {
    const translate = await translator({ '/peek.h': 'extern int g; static inline int peek(void) { return g; }' });
    const linked = translate(
      { '/a.c': 'int g; void set(void) { g = 1; }', '/b.c': '#include "peek.h"\nint main(void) { return peek(); }' },
      true,
    );
    assert.ok(pinOf(linked, 'g'));
  });

  it('keeps symbols apart where a function is defined twice', async () => {
    const { program } = await translate('static void f(void) { static int n; n++; }\nstatic void f(void) { static int n; n++; }');
    assert.equal(new Set(program.procedures.map(({ symbol }) => symbol)).size, program.procedures.length);
  });
});
