import assert from 'node:assert/strict';

import { languageById } from '../../server/src/languages';
import { finish } from '../../server/src/base/work';
import { Workspace } from '../../server/src/workspace/workspace';
import { testHost } from '../support/host';

describe('the workspace', () => {
  let workspace, stale, defines;

  beforeEach(async () => {
    stale = [];
    defines = {};
    workspace = new Workspace({
      disk: testHost({ '/w/a.h': 'int a;', '/w/b.h': 'int b;' }),
      settingsFor: async (path) => ({ includePaths: [], defines: defines[path] ?? [] }),
      onStale: (path) => stale.push(path),
    });
    for (const name of ['a', 'b']) {
      workspace.open(`/w/${name}.c`, `#include "${name}.h"\n`, languageById('c'));
      finish((await workspace.document(`/w/${name}.c`)).analyse());
    }
  });

  it('makes stale exactly the documents that use a changed file', () => {
    workspace.changedOnDisk({ path: '/w/b.h', isCreatedOrDeleted: false });
    assert.deepEqual(stale, ['/w/b.c']);
  });

  it('makes nothing stale when a saved header is opened or closed', () => {
    workspace.open('/w/a.h', 'int a;', undefined);
    workspace.close('/w/a.h');
    assert.deepEqual(stale, []);
  });

  it('follows an open header, not the disk, until it is closed', () => {
    workspace.open('/w/a.h', 'int a;', undefined);
    workspace.changedOnDisk({ path: '/w/a.h', isCreatedOrDeleted: false });
    assert.deepEqual(stale, []);
    workspace.edit('/w/a.h', 'long a;');
    workspace.close('/w/a.h');
    assert.deepEqual(stale, ['/w/a.c', '/w/a.c']);
  });

  it('makes stale exactly the documents whose settings changed', async () => {
    defines['/w/a.c'] = ['DEBUG'];
    await workspace.reconfigure();
    assert.deepEqual(stale, ['/w/a.c']);
  });
});
