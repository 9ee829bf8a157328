import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

import { faint, folderWith } from './support';

const PROJECT = {
  'src/a.c': '#include "log.h"\nvoid print(int);\nvoid f(int n) {\n  int x;\n  x = n + 1;\n  LOG();\n}\n',
  'quiet headers/log.h': '#define LOG()\n',
  'chatty/log.h': '#define LOG() print(x)\n',
};

const rulesOf = (files, ...args) =>
  JSON.parse(
    faint(folderWith({ ...PROJECT, ...files }), 'check', 'src/a.c', '--format', 'json', ...args).stdout,
  ).files[0].findings.map(({ rule }) => rule);

describe('compile_commands.json', () => {
  it('is found in the root, with a command', () => {
    const database = [{ directory: '.', file: 'src/a.c', command: 'cc -I"quiet headers" -c src/a.c' }];
    assert.deepEqual(rulesOf({ 'compile_commands.json': JSON.stringify(database) }), ['dead-assignment']);
  });

  it('is found in build/, with arguments', () => {
    const database = [{ directory: '.', file: '../src/a.c', arguments: ['cc', '-I', '../chatty', '../src/a.c'] }];
    assert.deepEqual(rulesOf({ 'build/compile_commands.json': JSON.stringify(database) }), []);
  });

  it('can be named, and lends its flags to a file that it lacks', () => {
    const database = [{ directory: '.', file: 'src/other.c', arguments: ['cc', '-Iquiet headers'] }];
    assert.deepEqual(rulesOf({ 'flags.json': JSON.stringify(database) }, '--compile-commands', 'flags.json'), [
      'dead-assignment',
    ]);
  });

  it('has a forced include read first', () => {
    const database = [{ directory: '.', file: 'src/a.c', command: 'cc -include chatty/log.h src/a.c' }];
    const files = {
      'src/a.c': PROJECT['src/a.c'].replace('#include "log.h"', ''),
      'compile_commands.json': JSON.stringify(database),
    };
    assert.deepEqual(rulesOf(files), []);
  });

  it('may be larger than a source file', () => {
    const database = [{ directory: '.', file: 'src/a.c', command: 'cc -Ichatty', output: 'x'.repeat(17 * 2 ** 20) }];
    assert.deepEqual(rulesOf({ 'compile_commands.json': JSON.stringify(database) }), []);
  });

  it('may reach the project through a link, and go up from where that points', () => {
    const folder = folderWith({ ...PROJECT, 'deep/empty': '' });
    fs.symlinkSync(path.join(folder, 'src'), path.join(folder, 'deep/link'));
    const database = [
      { directory: folder, file: 'src/other.c', command: 'cc -Ichatty' },
      { directory: path.join(folder, 'deep/link'), file: 'a.c', command: 'cc "-I../quiet headers"' },
    ];
    fs.writeFileSync(path.join(folder, 'compile_commands.json'), JSON.stringify(database));
    assert.match(faint(folder, 'check', 'src').stdout, /dead-assignment/);
  });

  it('names a response file that is lacking, and with --verbose a flag that is not understood', () => {
    const database = [{ directory: '.', file: 'a.c', command: 'cc @gone.rsp -m32 -Wall' }];
    const source = PROJECT['src/a.c'].replace('#include "log.h"', '');
    const { stdout } = faint(
      folderWith({ 'a.c': source, 'compile_commands.json': JSON.stringify(database) }),
      'check',
      '--verbose',
    );
    assert.match(stdout, /gone\.rsp" cannot be read/);
    assert.deepEqual(stdout.match(/ignored: .*/g), ["ignored: The build's flag '-m32' is not understood."]);
    assert.doesNotMatch(stdout, /warning:/);
  });

  it('stops the command, with the cause, where it is broken or missing', () => {
    const folder = folderWith({ ...PROJECT, 'compile_commands.json': '[{ "directory": ".", "file": 3 }]' });
    const broken = faint(folder, 'check', 'src');
    assert.equal(broken.status, 2);
    assert.match(broken.stderr, /compile_commands\.json cannot be used: .*Expected string.*at 0\.file/);
    assert.match(
      faint(folder, 'check', 'src', '--compile-commands', 'none.json').stderr,
      /none\.json cannot be used: it is not a readable file/,
    );
  });
});

describe('faint check', () => {
  for (const [text, cause] of [
    ['\0', /"log\.h" cannot be read.*binary/],
    [' '.repeat(17 * 2 ** 20), /"log\.h" cannot be read.*limit of 16 MB/],
  ] as const) {
    it(`says of a header ${cause}, and takes no namesake`, () => {
      const { status, stdout } = faint(folderWith({ ...PROJECT, 'src/log.h': text }), 'check', 'src/a.c', '-Iquiet headers');
      assert.match(stdout, cause);
      assert.equal(status, 0);
    });
  }

  it('prints with --diff a patch that does what --fix does', () => {
    const files = {
      'a b.c': Buffer.from('/* caf\xe9 */\r\nint f(int n) {\r\n  int x;\r\n  x = n;\r\n  return n;\r\n}', 'latin1'),
    };
    const [patched, fixed] = [folderWith(files), folderWith(files)];
    assert.equal(faint(patched, 'check', '--diff').status, 1);
    const patch = execFileSync(process.execPath, [path.resolve('dist/faint.js'), 'check', '--diff', '--exit-zero'], {
      cwd: patched,
    });
    execFileSync('git', ['apply'], { cwd: patched, input: patch, stdio: ['pipe', 'ignore', 'ignore'] });
    faint(fixed, 'check', '--fix');
    assert.deepEqual(fs.readFileSync(path.join(patched, 'a b.c')), fs.readFileSync(path.join(fixed, 'a b.c')));
    assert.deepEqual(faint(patched, 'check', '--diff'), { status: 0, stdout: '', stderr: '' });
  });

  it('prints the same with any number of threads', () => {
    const files = Object.fromEntries(
      Array.from({ length: 40 }, (_, i) => [`f${i}.c`, `int f(int n) { int x; x = n + ${'1'.repeat(i % 7)}0; return n; }`]),
    );
    const folder = folderWith({ ...files, 'binary.c': '\0', 'a.pfl': 'proc main() { var x := 1; }' });
    const alone = faint(folder, 'check', '--jobs', '1');
    assert.equal(alone.stdout.match(/dead-assignment/g).length, 41);
    assert.deepEqual(faint(folder, 'check', '--jobs', '3'), alone);
  });

  it('says with --verbose what it leaves alone, and why', () => {
    const { stdout } = faint(
      folderWith({ 'a.c': 'void g(int *);\nvoid f(void) { int a; g(&a); }\nvoid h(void) { a b c; @ }\n' }),
      'check',
      '--verbose',
    );
    assert.match(stdout, /^a\.c:2:20: pinned: 'a' is not tracked, because its address is passed to g, which may keep it\.$/m);
    assert.match(stdout, /^a\.c:3:6: skipped: 'h' is skipped, because .*on line 3\.$/m);
  });
});
