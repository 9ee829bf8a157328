import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { stripVTControlCharacters } from 'node:util';

import { Progress } from '../../server/src/cli/progress';
import { wantsColour } from '../../server/src/cli/terminal';
import { COMMAND, faint, folderWith } from './support';

const functionWith = (body) => `int f(int n) {\n  int x;\n${body}\n  return n;\n}\n`;
const outputFor = (text, ...args) => faint(folderWith({ 'a.c': text }), 'check', ...args).stdout;
const excerptFor = (body) => outputFor(functionWith(body)).split('\n').slice(1, 3);

describe('the text format', () => {
  it('names a missing header once', () => {
    const folder = folderWith({ 'a.c': '#include "one.h"\n', 'b.c': '#include "one.h"\n#include "two.h"\n' });
    assert.deepEqual(faint(folder, 'check').stdout.match(/header "\w+\.h"/g), ['header "one.h"', 'header "two.h"']);
  });

  it('marks the finding and its related places', () => {
    const output = outputFor('int f(int n) {\r\n  int x;\r\n  x = n;\r\n  x = 2 * n;\r\n  return x;\r\n}\r\n');
    assert.match(
      output,
      /^a\.c:3:3: warning: .*\n {2}3 \| {3}x = n;\n {4}\| {3}\^~+\n {2}a\.c:4:3: .*\n {2}4 \| {3}x = 2 \* n;\n/,
    );
  });

  for (const [name, before, shown, width] of [
    ['tabs', '\t\t', '        ', 8],
    ['control characters', '/*\x1b[2J\u202e*/', '/*\\x1b[2J\\u202e*/', 17],
    ['wide and combining characters', '/*漢😀e\u0301*/', '/*漢😀e\u0301*/', 9],
  ]) {
    it(`keeps the caret in place after ${name}`, () => {
      const [source, carets] = excerptFor(`${before}x = n;`);
      assert.equal(source, `  3 | ${shown}x = n;`);
      assert.equal(carets.indexOf('^'), '  3 | '.length + width);
    });
  }

  it('cuts a long line on both sides', () => {
    const comment = `/* ${'long '.repeat(1000)}*/`;
    const [source, carets] = excerptFor(`${comment} x = n; ${comment}`);
    assert.match(source, /^ {2}3 \| ….{140}…$/);
    assert.equal(carets.indexOf('^'), source.indexOf('x = n'));
  });

  it('shows the first line of a longer statement', () => {
    assert.deepEqual(excerptFor('x = n +\n  1;'), ['  3 | x = n +', '    | ^~~~~~~']);
  });

  it('says what --fix and --unsafe-fixes would do', () => {
    const unsafe = '__attribute__((warn_unused_result)) int must(void);\nvoid g(void) {\n  int y;\n  y = must();\n}\n';
    const folder = folderWith({ 'a.c': functionWith('x = n;') + unsafe });
    assert.match(faint(folder, 'check').stdout, /\n--fix can fix 1 warning, and 1 more with --unsafe-fixes\.\n$/);
    assert.match(faint(folder, 'check', '--fix').stdout, /\nRemoved 1 .*\n--fix --unsafe-fixes can fix 1 warning\.\n$/);
    assert.doesNotMatch(faint(folder, 'check', '--fix', '--unsafe-fixes').stdout, /can fix/);
  });

  it('does not advise the --fix that has just removed nothing', () => {
    const call = '#ifdef A\nn += g(1,\n#else\nx = g(2,\n#endif\nn);';
    const { stdout } = faint(folderWith({ 'a.c': `int g(int, int);\n${functionWith(call)}` }), 'check', '--fix');
    assert.match(stdout, /\nRemoved 0 assignments\. Checked 1 file: 1 warning\.\n$/);
  });
});

describe('the terminal', () => {
  it('gets colour unless the environment says otherwise', () => {
    const wants = (isTTY, environment) => wantsColour({ isTTY, write() {} }, environment);
    assert.deepEqual([wants(true, {}), wants(true, { NO_COLOR: '' }), wants(false, { FORCE_COLOR: '1' })], [true, true, true]);
    for (const environment of [{ NO_COLOR: '1' }, { TERM: 'dumb' }, { FORCE_COLOR: '0' }]) assert.ok(!wants(true, environment));
    assert.ok(!wants(false, {}));
  });

  it('gets the same text with colour as without', () => {
    const cwd = folderWith({ 'a.c': functionWith('x = n;') });
    const outputWith = (env) =>
      spawnSync(process.execPath, [COMMAND, 'check', '--no-cache'], { cwd, env, encoding: 'utf8' }).stdout;
    const coloured = outputWith({ FORCE_COLOR: '1' });
    assert.ok(coloured.includes('\x1b[33mwarning:'));
    assert.equal(stripVTControlCharacters(coloured), outputWith({}));
  });

  it('gets progress, which is erased at the end, and a pipe gets none', () => {
    const writesTo = (isTTY) => {
      const writes = [];
      const progress = new Progress(2, { isTTY, write: (text) => writes.push(text) }, {});
      progress.advance(1);
      progress.erase();
      return writes;
    };
    assert.deepEqual(writesTo(true), ['\r\x1b[KAnalysed 0 of 2 files', '\r\x1b[KAnalysed 1 of 2 files', '\r\x1b[K']);
    assert.deepEqual(writesTo(false), []);
    assert.equal(faint(folderWith({ 'a.c': '', 'b.c': '' }), 'check').stderr, '');
  });
});

describe('a closed pipe', () => {
  const start = (...args) =>
    spawn(process.execPath, [COMMAND, 'check', ...args], { cwd: folderWith({ 'a.c': functionWith('x = n;') }) });

  it('ends the command quietly, with its usual status', async () => {
    const child = start();
    child.stdout.destroy();
    const [errors, [status]] = await Promise.all([child.stderr.toArray(), once(child, 'close')]);
    assert.deepEqual([errors, status], [[], 1]);
  });

  it('does not change the status where it takes the errors too', async () => {
    const child = start('a.c', 'gone.c');
    child.stdout.destroy();
    child.stderr.destroy();
    assert.deepEqual(await once(child, 'close'), [2, null]);
  });
});

describe('--help', () => {
  it('goes to standard output with status 0, and names the commands, the formats and the statuses', () => {
    const { status, stdout, stderr } = faint('.', '--help');
    assert.deepEqual([status, stderr], [0, '']);
    assert.match(stdout, /^Usage: faint .*check.*lsp.*Exit status/s);
    assert.match(faint('.', 'check', '-h').stdout, /"sarif",\s+"github".*--write-baseline/s);
  });
});
