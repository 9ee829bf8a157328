import assert from 'node:assert/strict';

import { analyse } from '../support/analyse';
import { faint, folderWith } from './support';

const DEFINER =
  'int shared, hidden;\nstatic int own;\nstruct pair { int a; } both;\nint get(void) { return shared + hidden + own + both.a; }\n';
const mainWith = (before, inside = '') =>
  `${before}\nint get(void);\nint main(void) { ${inside}\n  shared = 3;\n  return get();\n}\n`;

function factsAtReturn(main: string, analysis: string) {
  const folder = folderWith({ 'a.c': main, 'b.c': DEFINER, 'b.h': 'extern int shared;\nextern struct pair { int a; } both;\n' });
  const { stdout } = faint(folder, 'facts', 'a.c', 'b.c', '--whole-program', '--analysis', analysis, '--format', 'json');
  return JSON.parse(stdout).files[0].points.at(-1).facts;
}

describe('the globals in facts about C', () => {
  it('include those of other files that the file declares', () => {
    assert.deepEqual(factsAtReturn(mainWith('extern int shared;'), 'copy-constants'), ['shared=3']);
    assert.deepEqual(factsAtReturn(mainWith('#include "b.h"'), 'live'), ['both.a', 'shared']);
    assert.deepEqual(factsAtReturn(mainWith('', 'extern int shared;'), 'live'), ['shared']);
  });

  it('leave out one that a static of the same name hides', () => {
    assert.deepEqual(factsAtReturn(mainWith('static int shared;'), 'live'), []);
  });

  it('are listed once for a procedure, since a set of them is cached by the list', async () => {
    const { translation } = await analyse('/a.c', 'static int g;\nint f(void) { static int s; return g + s++; }\n');
    const [{ procedure }] = translation.files[0].procedures;
    assert.deepEqual(translation.globalsIn(procedure).map(translation.globalName), ['g', 's']);
    assert.equal(translation.globalsIn(procedure), translation.globalsIn(procedure));
  });
});
