import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

import { MAX_FILE_MEGABYTES } from '../../server/src/host/text-file';
import * as limits from '../../server/src/languages/c/limits';
import { MAX_NESTING } from '../../server/src/languages/pfl/syntax/tree';
import { Client } from '../lsp/client';
import { COMMAND, folderWith } from './support';

const C_WITH_FINDING = '\nint sound(int x) { x = 1; return 0; }\n';
const PFL_WITH_FINDING = '\nproc main() { var x; x := 1; deep(); }\n';

const nested = (open, inside, close) => open.repeat(5000) + inside + close.repeat(5000);
const doubling = (level) => `#define M${level + 1} M${level} + M${level}\n`;
const BOMB = Array.from({ length: 40 }, (_, level) => doubling(level)).join('');

function check(folder) {
  const args = ['--max-old-space-size=512', COMMAND, 'check', '--format', 'json'];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd: folder, encoding: 'utf8' });
  const findings = Object.fromEntries(JSON.parse(stdout).files.map((file) => [file.path, file.findings]));
  return { status, stderr, findings };
}

const rulesOf = (findings) => findings.map(({ rule }) => rule);

describe('the limits, under a heap of 512 MB', () => {
  const PAST_A_LIMIT = {
    'parentheses.c': [`int deep(void) { return ${nested('(', '1', ')')}; }`, limits.MAX_SYNTAX_NESTING],
    'blocks.c': [`void deep(void) ${nested('{', '', '}')}`, limits.MAX_SYNTAX_NESTING],
    'chain.c': [`int deep(int a) { return ${nested('', 'a', '+a')}; }`, limits.MAX_SYNTAX_NESTING],
    'expansion.c': [`${BOMB}int deep(void) { return M40; }`, limits.MAX_EXPANDED_TOKENS],
    'arguments.c': [`#define F(x) x\nint deep(void) { return ${nested('F(', '1', ')')}; }`, limits.MAX_PREPROCESSOR_NESTING],
    'parentheses.pfl': [`proc deep() { write ${nested('(', '1', ')')}; }`, MAX_NESTING],
    'blocks.pfl': [`proc deep() { ${nested('if (*) {', '', '}')} }`, MAX_NESTING],
  };
  let result;

  before(() => {
    const sources = Object.entries(PAST_A_LIMIT).map(([name, [text]]) => [
      name,
      text + (name.endsWith('.c') ? C_WITH_FINDING : PFL_WITH_FINDING),
    ]);
    const folder = folderWith({
      ...Object.fromEntries(sources),
      'cycle.c': `#include "cycle.h"${C_WITH_FINDING}`,
      'cycle.h': '#include "cycle.h"\n#include "cycle.h"\n',
      'large.c': ' '.repeat(MAX_FILE_MEGABYTES * 2 ** 20 + 1),
      'dense.c': 'int x;'.repeat(200_000),
      'comments.c': '/* a b c */'.repeat(200_000) + C_WITH_FINDING,
      'binary.c': Buffer.of(0x7f, 0, 1),
      'folder.h/empty': '',
      'includes.c': `#include "/dev/zero"\n#include "folder.h"\n#include "loop.h"\n#include "binary.c"${C_WITH_FINDING}`,
    });
    fs.symlinkSync('loop.h', path.join(folder, 'loop.h'));
    fs.symlinkSync('.', path.join(folder, 'again'));
    result = check(folder);
  });

  for (const [name, [, limit]] of Object.entries(PAST_A_LIMIT)) {
    it(`refuse one function of ${name}, and not the next`, () => {
      assert.deepEqual(rulesOf(result.findings[name]), ['limit', 'dead-assignment']);
      assert.match(result.findings[name][0].message, new RegExp(`limit of ${limit}\\b`));
    });
  }

  it('refuse a file whose headers include each other for ever', () => {
    assert.deepEqual(rulesOf(result.findings['cycle.c']), ['limit']);
    assert.match(result.findings['cycle.c'][0].message, new RegExp(`limit of ${limits.MAX_INCLUDE_DEPTH}\\b`));
  });

  it('refuse a large file and a binary one, and fail the run', () => {
    assert.match(result.stderr, new RegExp(`large\\.c.*limit of ${MAX_FILE_MEGABYTES} MB`));
    assert.match(result.stderr, /binary\.c.*binary file/);
    assert.equal(result.status, 2);
  });

  it('refuse more code than the heap holds, and do not count comments', () => {
    assert.match(result.stderr, /dense\.c.*limit of \d+ tokens/);
    assert.deepEqual(rulesOf(result.findings['comments.c']), ['dead-assignment']);
  });

  it('take a device, a folder, a link cycle and a binary file for missing headers', () => {
    assert.deepEqual(rulesOf(result.findings['includes.c']), [...Array(4).fill('missing-header'), 'dead-assignment']);
  });

  it('do not follow a link back into the folder', () => {
    assert.ok(!Object.keys(result.findings).some((name) => name.startsWith('again')));
  });
});

describe('the limit on tokens, under a small heap', () => {
  const SMALL_HEAP = '--max-old-space-size=64';
  const denseFunction = (name, statements) => `int ${name}(int a) {\n${'a += a;\n'.repeat(statements)}return a;\n}\n`;

  it('holds for the files that are named as a whole program together', () => {
    const files = Object.fromEntries([...'abcdefgh'].map((name) => [`${name}.c`, denseFunction(name, 4000)]));
    const options = { cwd: folderWith(files), encoding: 'utf8' } as const;
    const { status, stderr } = spawnSync(
      process.execPath,
      [SMALL_HEAP, COMMAND, 'check', '--whole-program', ...Object.keys(files)],
      options,
    );
    assert.match(stderr, /the whole program is longer than the limit of \d+ tokens/);
    assert.equal(status, 2);
  });

  it('holds in the editor, which goes on with other files', async () => {
    const client = new Client({}, COMMAND, [SMALL_HEAP]);
    await client.start();
    try {
      const [{ message }] = await client.open('dense.c', denseFunction('f', 200_000)).diagnostics();
      assert.match(message, /longer than the limit of \d+ tokens/);
      assert.deepEqual(await client.open('a.c', 'void f(int a) { a = a + 1; }').rules(), ['dead-assignment']);
    } finally {
      await client.stop();
    }
  });
});
