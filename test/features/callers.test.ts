import assert from 'node:assert/strict';

import { hoverAt } from '../../server/src/features/hover/hover';
import { finish } from '../../server/src/base/work';
import { atCursor } from '../support/cursor';

/** The hover's paragraphs on callers, without their Markdown. */
async function callersIn(marked, name = 'a.pfl') {
  const { snapshot, path, offset } = await atCursor(name, marked);
  const { markdown } = finish(hoverAt(snapshot, path, offset, () => ''));
  return markdown
    .split('\n\n')
    .filter((paragraph) => paragraph.includes('only when called'))
    .map((paragraph) => paragraph.replace(/\(<>\)|[*`[\]]/g, ''));
}

const STAMP = 'var g;\nproc stamp() { ‸g := 1; }\n';

describe('the hover on a procedure with several callers', () => {
  it('names those for which an assignment is needed', async () => {
    const text = `${STAMP}proc save() { stamp(); write g; }\nproc load() { stamp(); g := 0; }\nproc main() { load(); save(); }`;
    assert.deepEqual(await callersIn(text), ['Live and needed only when called from save (line 3)']);
  });

  it('says nothing where all of them need it', async () => {
    assert.deepEqual(await callersIn(`${STAMP}proc main() { stamp(); write g; stamp(); write g; }`), []);
  });

  it('tells live from needed', async () => {
    const text = `${STAMP}proc main() { var t;\nstamp(); t := g;\nstamp(); write g;\nstamp(); }`;
    assert.deepEqual(await callersIn(text), [
      'Live only when called from main (line 4); or from main (line 5)',
      'Needed only when called from main (line 5)',
    ]);
  });

  it('goes further out where the caller does not decide', async () => {
    const text = `${STAMP}proc wrap() { stamp(); }\nproc main() { wrap(); write g;\nwrap(); }`;
    assert.deepEqual(await callersIn(text), ['Live and needed only when called from wrap (line 3), called from main (line 4)']);
  });

  it('shows recursion finitely', async () => {
    const text = 'var g;\nproc p() { if (*) { p(); } else { ‸g := 1; } }\nproc main() { p(); write g;\np(); }';
    assert.deepEqual(await callersIn(text), [
      'Live and needed only when called from p (line 2), and so on through the recursion; or from main (line 3)',
    ]);
  });

  it('says nothing where another thread may need it', async () => {
    assert.deepEqual(await callersIn(`${STAMP}proc t() { write g; }\nproc main() { spawn t(); stamp(); write g; stamp(); }`), []);
  });

  it('follows a result in C', async () => {
    const text =
      'static int size(int n) { int ‸s = n * 2; return s; }\nint save(int n) { return size(n); }\nvoid load(int n) { size(n); }';
    assert.deepEqual(await callersIn(text, 'a.c'), ['Needed only when called from save (line 2)']);
  });

  it('follows a static in C, unless other files may call in at any time', async () => {
    const text = (linkage) =>
      `static int g;\nstatic void stamp(void) { ‸g = 1; }\n${linkage} int save(void) { stamp(); return g; }\n` +
      'int main(void) { stamp(); return save(); }';
    assert.deepEqual(await callersIn(text('static'), 'a.c'), ['Live and needed only when called from save (line 3)']);
    assert.deepEqual(await callersIn(text('extern'), 'a.c'), []);
  });
});
