import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';

import { faint, folderWith } from './support';

const QUIET = '#undef LOG\n#define LOG() 0\n';
const CHATTY = 'void show(int);\n#undef LOG\n#define LOG() show(state)\n';
const WORK = 'void work(int n) {\n  int state, spare;\n  state = n;\n  spare = n;\n  LOG();\n}\n';

/** The variables with warnings. `links` has the target of each symbolic link. */
function reported(files, links = {}, ...given) {
  const folder = folderWith({ '.git/HEAD': '', ...files });
  for (const [link, target] of Object.entries<string>(links)) fs.symlinkSync(target, path.join(folder, link));
  const findings = JSON.parse(faint(folder, 'check', '--format', 'json', ...given).stdout).files.flatMap((file) => file.findings);
  return findings.filter(({ severity }) => severity === 'warning').map(({ variable }) => variable);
}

(process.platform === 'win32' ? describe.skip : describe)('a path that the file system resolves', () => {
  it('gives a linked source the headers beside each of its paths', () => {
    const sources = { 'lib/work.c': `#include "log.h"\n${WORK}` };
    const link = { 'src/linked.c': '../lib/work.c' };
    assert.deepEqual(reported({ ...sources, 'lib/log.h': QUIET, 'src/log.h': CHATTY }), ['state', 'spare']);
    assert.deepEqual(reported({ ...sources, 'lib/log.h': QUIET, 'src/log.h': CHATTY }, link), ['spare']);
    assert.deepEqual(reported({ ...sources, 'lib/log.h': CHATTY, 'src/log.h': QUIET }, link, 'src'), ['spare']);
  });

  it('gives a linked source the flags of each of its paths', () => {
    const database = ['lib', 'src'].map((folder) => ({ directory: '.', file: `${folder}/work.c`, command: `cc -I${folder}` }));
    const files = { 'lib/work.c': `#include <log.h>\n${WORK}`, 'lib/log.h': QUIET, 'src/log.h': CHATTY };
    const link = { 'src/work.c': '../lib/work.c' };
    assert.deepEqual(reported({ ...files, 'compile_commands.json': JSON.stringify(database) }, link), ['spare']);
  });

  it('finds the file that includes a link to a source', () => {
    const files = {
      'lib/part.c': 'static int calls, spare;\nvoid work(int n) {\n  calls = n;\n  spare = n;\n}\n',
      'src/check.c': '#include "other.c"\nint main(void) {\n  work(1);\n  return calls;\n}\n',
    };
    assert.ok(reported(files, {}, 'lib').includes('calls'));
    assert.ok(!reported(files, { 'src/other.c': '../lib/part.c' }, 'lib').includes('calls'));
  });

  it('finds the file that includes a source through a linked folder', () => {
    const files = {
      'lib/part.c': 'static int calls;\nvoid work(int n) {\n  calls = n;\n}\n',
      'tests/check.c': '#include "src/part.c"\nint count(void) {\n  return calls;\n}\n',
    };
    assert.deepEqual(reported(files, {}, 'lib'), ['calls']);
    assert.deepEqual(reported(files, { 'tests/src': '../lib' }, 'lib'), []);
  });

  it('reads a header with #pragma once under the path that each configuration takes', () => {
    const work = `#ifdef QUIET\n#include "a/log.h"\n#else\n#include "b/log.h"\n#endif\n${WORK}`;
    const files = { 'a/log.h': '#pragma once\n#include "own.h"\n', 'a/own.h': QUIET, 'b/own.h': CHATTY, 'work.c': work };
    assert.deepEqual(reported(files, { 'b/log.h': '../a/log.h' }), ['spare']);
  });

  it('reads a header with #pragma once only once, but its copy again', () => {
    const files = { 'one.h': `#pragma once\n${QUIET}`, 'work.c': `#include "one.h"\n${CHATTY}#include "two.h"\n${WORK}` };
    assert.deepEqual(reported(files, { 'two.h': 'one.h' }), ['spare']);
    assert.deepEqual(reported({ ...files, 'two.h': files['one.h'] }), ['state', 'spare']);
  });

  it('does not go up from a folder that is not there', () => {
    const files = { 'work.c': `#include "sub/../log.h"\n${WORK}`, 'log.h': QUIET, 'inc/log.h': CHATTY, 'inc/sub/empty': '' };
    assert.deepEqual(reported(files, {}, '-Iinc'), ['spare']);
    assert.deepEqual(reported({ ...files, 'sub/empty': '' }, {}, '-Iinc'), ['state', 'spare']);
  });
});
