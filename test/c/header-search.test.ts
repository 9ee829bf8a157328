import assert from 'node:assert/strict';
import path from 'node:path';

import { libraryFolders } from '../../server/src/host/library-folders';
import { HeaderCache, HeaderSearch } from '../../server/src/languages/c/preprocess/headers';
import { NO_FLAGS } from '../../server/src/languages/compiler-flags';
import { flagsOf } from '../../server/src/workspace/compiler-options';
import { DEFAULT_SETTINGS } from '../../server/src/workspace/settings';
import { Sources } from '../../server/src/workspace/sources';
import { testHost } from '../support/host';

/** The project lies in /p. `include` is as after `#include`. */
function found(
  include: string,
  paths: string[],
  { includer = '/p/src/a.c', flags = {}, text = '', isNext = false } = {},
): string {
  const host = testHost(Object.fromEntries(paths.map((each) => [each, text])));
  const machine = {
    ...host,
    find: (suffix: string) => host.find(suffix).filter((each) => each.startsWith('/p/')),
    libraryFolders: () => ['/local', '/usr'],
    realPath: (file: string) => path.resolve(file.replace('/p/link/', '/p/deep/target/')),
  };
  const search = new HeaderSearch(new HeaderCache(machine), { path: includer, flags: { ...NO_FLAGS, ...flags } });
  const result = search.resolve({ includer, name: include.slice(1, -1), isQuoted: include[0] === '"', isNext });
  return typeof result === 'string' ? result : result.path;
}

describe('the search for a header', () => {
  it("takes the machine's folders in order, after the build's and the table", () => {
    assert.equal(found('<z.h>', ['/usr/z.h', '/local/z.h']), '/local/z.h');
    assert.equal(found('"z.h"', ['/usr/z.h']), '/usr/z.h');
    assert.equal(found('<z.h>', ['/usr/z.h', '/local/z.h'], { includer: '/local/z.h', isNext: true }), '/usr/z.h');
    assert.equal(found('<z.h>', ['/usr/z.h', '/sdk/z.h'], { flags: { afterPaths: ['/sdk'] } }), '/sdk/z.h');
    assert.equal(found('<stdio.h>', ['/usr/stdio.h']), 'standard');
    assert.equal(found('<z.h>', ['/usr/z.h'], { flags: { skipsLibraryFolders: true } }), 'system');
  });

  it("never reads libc's own", () => {
    for (const name of ['features.h', 'bits/wordsize.h', 'gnu/stubs.h', 'sys/cdefs.h']) {
      assert.equal(found(`<${name}>`, [`/usr/${name}`], { includer: '/usr/z.h' }), 'standard');
      assert.equal(found(`<${name}>`, [`/usr/${name}`]), 'system');
    }
    assert.equal(found('<argp.h>', ['/usr/argp.h'], { text: '/* This file is part of the GNU C Library. */' }), 'system');
  });

  it("prefers the project's own, but not for a library's header", () => {
    assert.equal(found('<z.h>', ['/usr/z.h', '/p/z.h']), '/p/z.h');
    assert.equal(found('<lib/z.h>', ['/usr/lib/z.h', '/p/include/lib/z.h']), '/p/include/lib/z.h');
    assert.equal(found('"z.h"', ['/usr/z.h', '/p/deps/z.h']), '/p/deps/z.h');
    assert.equal(found('"z.h"', ['/usr/z.h', '/p/one/z.h', '/p/two/z.h']), 'missing');
    assert.equal(found('"config.h"', ['/p/config.h'], { includer: '/usr/z.h' }), 'system');
  });

  it('takes no mock for an angle include', () => {
    assert.equal(found('<board.h>', ['/p/tests/board.h']), 'missing');
    assert.equal(found('<board.h>', ['/p/tests/board.h', '/usr/board.h']), '/usr/board.h');
  });

  it("goes on behind the includer's folder for an #include_next of any name", () => {
    const options = { includer: '/p/q/wrap.h', isNext: true, flags: { includePaths: ['/p/q', '/p/r'] } };
    assert.equal(found('<log.h>', ['/p/q/log.h', '/p/r/log.h'], options), '/p/r/log.h');
  });

  it("goes up from a symbolic link's target", () => {
    const paths = ['/p/log.h', '/p/deep/log.h'];
    assert.equal(found('"../log.h"', paths, { includer: '/p/link/api.h' }), '/p/deep/log.h');
    assert.equal(found('"../log.h"', paths, { includer: '/p/plain/api.h' }), '/p/log.h');
  });

  it('does not take a header for its own namesake', () => {
    assert.equal(found('"../u.h"', ['/p/tools/u.h'], { includer: '/p/tools/u.h' }), 'missing');
  });

  it('takes the nearest of several namesakes', () => {
    assert.equal(found('"u.h"', ['/p/u.h', '/p/src/include/u.h', '/p/tests/u.h']), '/p/src/include/u.h');
  });
});

describe("the machine's folders", () => {
  it('are those of FAINT_LIBRARY_FOLDERS that exist', () => {
    assert.deepEqual(libraryFolders({ FAINT_LIBRARY_FOLDERS: '' }), []);
    assert.deepEqual(
      libraryFolders({ FAINT_LIBRARY_FOLDERS: [path.join(__dirname, 'absent'), __dirname].join(path.delimiter) }),
      [__dirname],
    );
  });

  it('are skipped for a build for another system, and by the setting', () => {
    const skips = (command: string) =>
      flagsOf({ words: command.split(' '), directory: '/p', file: '/p/a.c', resolve: (each) => each }).skipsLibraryFolders ===
      true;
    const commands = ['gcc -O2', 'gcc -nostdinc', 'clang --sysroot=/arm', 'arm-none-eabi-gcc -c', 'cl /c'];
    assert.deepEqual(commands.map(skips), [false, true, true, true, true]);
    const { source } = new Sources(testHost()).configure('/p/a.c', '', { ...DEFAULT_SETTINGS, libraryHeaders: false });
    assert.equal(source.flags?.skipsLibraryFolders, true);
  });
});
