import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';

import manifest from '../../package.json';
import { faint, folderWith } from './support';

const CLEAN = 'int twice(int n) {\n  return n + n;\n}\n';
const WASTEFUL = 'int twice(int n) {\n  int waste;\n  waste = n + 1;\n  return n + n;\n}\n';
const PFL = 'proc main() {\n  var x;\n  x := 1;\n  x := 2;\n  write x;\n}\n';

const read = (folder, name) => fs.readFileSync(path.join(folder, name));
const reportOf = (folder, ...args) => JSON.parse(faint(folder, 'check', '--format', 'json', ...args).stdout);
const rulesOf = (file) => file.findings.map((finding) => finding.rule);

describe('faint check', () => {
  it('ends with 0 on a clean file', () => {
    const result = faint(folderWith({ 'a.c': CLEAN }), 'check', 'a.c');
    assert.deepEqual(result, { status: 0, stdout: 'Checked 1 file: no warnings.\n', stderr: '' });
  });

  it('starts a finding with its place, and ends with 1 unless told otherwise', () => {
    const folder = folderWith({ 'a.c': WASTEFUL });
    const { status, stdout } = faint(folder, 'check', 'a.c');
    assert.match(stdout, /^a\.c:3:3: warning: .*waste.* \[dead-assignment\]\n/);
    assert.equal(status, 1);
    assert.equal(faint(folder, 'check', 'a.c', '--exit-zero').status, 0);
  });

  it('lists hints only on request', () => {
    const folder = folderWith({ 'a.pfl': 'proc main() {\n  return;\n  write 1;\n}\n' });
    assert.doesNotMatch(faint(folder, 'check').stdout, /unreachable-code/);
    const { status, stdout } = faint(folder, 'check', '--hints');
    assert.match(stdout, /^a\.pfl:3:3: hint: .*\[unreachable-code\]/);
    assert.equal(status, 0);
  });

  it('prints JSON', () => {
    const {
      version,
      files: [file],
    } = reportOf(folderWith({ 'a.pfl': PFL }), 'a.pfl');
    const { message, endColumn, ...finding } = file.findings[0];
    assert.deepEqual([version, file.path, file.exact, file.procedures], [1, 'a.pfl', true, { total: 1, analysed: 1 }]);
    assert.deepEqual(finding, {
      rule: 'dead-assignment',
      severity: 'warning',
      variable: 'x',
      line: 3,
      column: 3,
      endLine: 3,
      fix: 'safe',
    });
    assert.match(message, /x/);
    assert.ok(endColumn >= 9);
  });

  it('finds each source and header of a folder once, outside .git and node_modules', () => {
    const folder = folderWith({
      'a.c': CLEAN,
      'lib/b.h': '',
      'lib/c.pfl': PFL,
      'notes.txt': '',
      '.git/d.c': '',
      'node_modules/e.c': '',
    });
    fs.symlinkSync(folder, path.join(folder, 'lib/cycle'));
    fs.symlinkSync('a.c', path.join(folder, 'same.c'));
    assert.deepEqual(
      reportOf(folder, '.', 'a.c').files.map((file) => file.path),
      ['a.c', 'lib/b.h', 'lib/c.pfl'],
    );
  });

  it('finds a header by -I, or where it is the only one of its name', () => {
    const files = { 'src/a.c': `#include "config.h"\n${WASTEFUL}`, 'one/config.h': '' };
    assert.deepEqual(rulesOf(reportOf(folderWith(files), 'src/a.c').files[0]), ['dead-assignment']);
    const ambiguous = folderWith({ ...files, 'two/config.h': '' });
    assert.ok(rulesOf(reportOf(ambiguous, 'src/a.c').files[0]).includes('missing-header'));
    assert.deepEqual(rulesOf(reportOf(ambiguous, 'src/a.c', '-Itwo').files[0]), ['dead-assignment']);
  });

  it('passes -D on', () => {
    const folder = folderWith({ 'a.c': `#if LEVEL == 2\n#include "gone.h"\n#endif\n${CLEAN}` });
    const rulesWith = (...args: string[]) => reportOf(folder, ...args).files[0].findings.map(({ rule }) => rule);
    assert.deepEqual(rulesWith(), []);
    assert.deepEqual(rulesWith('-D', 'LEVEL=2', '-DOTHER'), ['missing-header']);
  });

  it('links the C files of a whole program', () => {
    const folder = folderWith({
      'a.c': 'int shared;\nvoid set(int n) {\n  shared = n;\n}\n',
      'b.c': 'void set(int n);\nint main(int argc, char **argv) {\n  set(argc);\n  return 0;\n}\n',
    });
    assert.equal(faint(folder, 'check').status, 0);
    assert.match(faint(folder, 'check', '--whole-program').stdout, /^a\.c:3:3: warning: /m);
  });

  it('names each file that it cannot handle, checks the rest, and ends with 2', () => {
    const folder = folderWith({ 'a.c': WASTEFUL, 'binary.c': Buffer.of(1, 0, 2), 'notes.txt': '' });
    const { status, stdout, stderr } = faint(folder, 'check', 'gone.c', 'notes.txt', 'binary.c', 'a.c');
    assert.match(stderr, /gone\.c: cannot be read: no such file/);
    assert.match(stderr, /notes\.txt: its language is unknown/);
    assert.match(stderr, /binary\.c: cannot be read: it is a binary file/);
    assert.match(stdout, /^a\.c:3:3/);
    assert.equal(status, 2);
  });

  it('keeps the control characters of a name from the terminal', () => {
    assert.match(faint(folderWith({ 'a\x1b[2J.c': WASTEFUL }), 'check').stdout, /^a\\x1b\[2J\.c:3:3/);
  });
});

describe('faint check --fix', () => {
  it('removes the assignment, and reports what is left', () => {
    const folder = folderWith({ 'a.c': WASTEFUL });
    const { status, stdout } = faint(folder, 'check', '--fix');
    assert.equal(read(folder, 'a.c').toString(), CLEAN);
    assert.equal(stdout, 'Removed 1 assignment. Checked 1 file: no warnings.\n');
    assert.equal(status, 0);
  });

  it('keeps the bytes of a file that is not UTF-8', () => {
    const latin1 = (text) => Buffer.from(`/* caf\xe9 \xff */\n${text}`, 'latin1');
    const folder = folderWith({ 'a.c': latin1(WASTEFUL) });
    faint(folder, 'check', '--fix');
    assert.deepEqual(read(folder, 'a.c'), latin1(CLEAN));
  });

  it('leaves all of a whole program alone where one file cannot be written', () => {
    const files = {
      'a.c': WASTEFUL,
      'b.c': 'int twice(int);\nint main(int n, char **v) {\n  int waste;\n  waste = n;\n  return twice(n);\n}\n',
    };
    const folder = folderWith(files);
    fs.chmodSync(path.join(folder, 'b.c'), 0o444);
    const { status, stderr } = faint(folder, 'check', '--fix', '--whole-program');
    assert.equal(stderr, 'faint: b.c: was not fixed: it is read-only\n');
    assert.equal(status, 2);
    for (const [name, text] of Object.entries(files)) assert.equal(read(folder, name).toString(), text);
  });
});

describe('faint facts', () => {
  it('keeps to the procedure that is named', () => {
    const folder = folderWith({ 'a.pfl': 'proc f(a) {\n  write a;\n}\nproc main() { f(1); }\n', 'a.pl': 'p(a).\nq(_).\n' });
    const only = (file, analysis, name) => faint(folder, 'facts', file, '--analysis', analysis, '--procedure', name);
    assert.equal(only('a.pfl', 'live', 'f').stdout, 'a.pfl\n1  proc f(a) {\n2    write a;  │ a\n3  }\n');
    assert.match(only('a.pl', 'groundness', 'p').stdout, /^a.pl\n {2}p\/1: [^\n]*\n$/);
    assert.match(only('a.pfl', 'live', 'g').stderr, /has no procedure 'g'/);
    assert.equal(only('a.pl', 'sharing', 'p/2').status, 2);
  });

  it("says when the exact tier's budget ran out", () => {
    const folder = folderWith({
      'a.pfl': 'var a, b := 0, c := 0, d; proc main() { { d := c; b := a; } || { c := b; } write d; }',
    });
    for (const analysis of ['copy-constants', 'uninitialized']) {
      const notes = (...flags) => faint(folder, 'facts', 'a.pfl', '--analysis', analysis, ...flags).stderr;
      assert.match(notes('--exact-budget', '10'), /ran out of its 10 steps .* the fast tier's/);
      assert.equal(notes(), '');
    }
  });

  it('prints the facts before each statement', () => {
    const folder = folderWith({ 'a.pfl': PFL });
    assert.match(faint(folder, 'facts', 'a.pfl', '--analysis', 'live').stdout, /^4 +x := 2; +│\n5 +write x; +│ x\n/m);
    const { analysis, files } = JSON.parse(
      faint(folder, 'facts', 'a.pfl', '--analysis', 'copy-constants', '--format', 'json').stdout,
    );
    assert.equal(analysis, 'copy-constants');
    assert.deepEqual(files[0].points.at(-1), { line: 5, column: 3, reachable: true, facts: ['x=2'] });
  });

  it('names the errors of the program', () => {
    const folder = folderWith({ 'a.pfl': 'proc main() {\n  write y;\n}\n' });
    const { status, stderr } = faint(folder, 'facts', 'a.pfl', '--analysis', 'live');
    assert.match(stderr, /a\.pfl:2:9: .*y/);
    assert.equal(status, 1);
  });
});

describe('the command line', () => {
  it('prints its version and its help', () => {
    assert.deepEqual(faint('.', '--version'), { status: 0, stdout: `${manifest.version}\n`, stderr: '' });
    assert.match(faint('.', 'check', '--help').stdout, /--whole-program/);
  });

  it('ends with 2 on wrong usage, and says what is wrong', () => {
    const { status, stderr } = faint('.', 'facts', 'a.pfl', '--analysis', 'lively');
    assert.match(stderr, /lively.*live/);
    assert.equal(status, 2);
  });
});
