import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { mock } from 'node:test';

import { causeOf } from '../../server/src/host/errors';
import { replacementOf, replaceFiles } from '../../server/src/host/file-writes';
import { readTextFile } from '../../server/src/host/text-file';
import { faint, folderWith } from './support';

/** `--fix` removes the lines that store to `x`. */
const PROGRAMS = {
  c: '// café\n#define ONE \\\n  1\nint f(int x) {\n  g(x);\n  x = ONE;\n  x = x + 2;\n  return ONE; // fin\n}\n',
  pfl: '// café\nproc main() {\n  var x := 0;\n  write x;\n  x := 1;\n  x := x + 2;\n  write 1; // fin\n}\n',
};
const withoutStores = (text) => text.replace(/^ {2}x :?=.*\n/gm, '');

const WAYS_TO_SAVE = {
  clean: (text) => text,
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  'a lone CR': (text) => text.replaceAll('\n', '\r'),
  'mixed line ends': (text) => text.replaceAll(';\n', ';\r\n').replaceAll('{\n', '{\r'),
  'a byte order mark': (text) => `\ufeff${text}`,
  'UTF-16, little-endian': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'UTF-16, big-endian': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
  'Latin-1': (text) => Buffer.from(text, 'latin1'),
  'bytes of no encoding': (text) => Buffer.from(text.replace('é', '\x85\x81\xff\xc3'), 'latin1'),
  tabs: (text) => text.replace(/^ {2}/gm, '\t'),
  'form feeds': (text) => `\f${text}\f\n`,
  'no final newline': (text) => text.trimEnd(),
  'a päth with spaces': (text) => text,
};

for (const [extension, program] of Object.entries(PROGRAMS)) {
  describe(`a .${extension} file as people save it`, () => {
    const ways = Object.entries(WAYS_TO_SAVE).concat(
      extension === 'c' ? [['continued lines', (text) => text.replace('return', 'ret\\\nurn')]] : [],
    );
    let reports, fixedFolder;
    const findingsIn = (name) =>
      reports
        .find((report) => report.path === `${name}.${extension}`)
        .findings.map(({ rule, line, message, fix }) => ({ rule, line, message, fix }));

    before(() => {
      const files = Object.fromEntries(ways.map(([name, save]) => [`${name}.${extension}`, save(program)]));
      fixedFolder = folderWith({ ...files, [`empty.${extension}`]: '' });
      reports = JSON.parse(faint(fixedFolder, 'check', '--format', 'json').stdout).files;
      faint(fixedFolder, 'check', '--fix');
    });

    for (const [name, save] of ways) {
      it(`has the same findings, and keeps its other bytes: ${name}`, () => {
        assert.deepEqual(findingsIn(name), findingsIn('clean'));
        const fixed = fs.readFileSync(path.join(fixedFolder, `${name}.${extension}`));
        assert.deepEqual(fixed, Buffer.from(save(withoutStores(program))));
      });
    }

    it('may be empty, although PFL then lacks its main', () => {
      assert.deepEqual(
        findingsIn('empty').map(({ rule }) => rule),
        extension === 'pfl' ? ['name'] : [],
      );
    });
  });
}

describe('a file that cannot be written', () => {
  afterEach(() => mock.restoreAll());

  it('is named if it is read-only, and the others are fixed', () => {
    const folder = folderWith({ 'a.c': PROGRAMS.c, 'b.c': PROGRAMS.c });
    fs.chmodSync(path.join(folder, 'a.c'), 0o444);
    const { status, stderr } = faint(folder, 'check', '--fix');
    assert.equal(status, 2);
    assert.match(stderr, /a\.c.*read-only/);
    const texts = ['a.c', 'b.c'].map((name) => fs.readFileSync(path.join(folder, name), 'utf8'));
    assert.deepEqual(texts, [PROGRAMS.c, withoutStores(PROGRAMS.c)]);
  });

  it('stays whole when the disk fills up, with nothing left beside it', () => {
    const folder = folderWith({ 'a.c': 'old' });
    const file = readTextFile(path.join(folder, 'a.c'));
    const { writeFileSync } = fs;
    mock.method(fs, 'writeFileSync', (target, bytes, options) => {
      if (fs.readdirSync(folder).length === 1) return writeFileSync(target, bytes, options);
      writeFileSync(target, bytes.subarray(0, 1), options);
      throw Object.assign(new Error('ENOSPC'), { errno: -28 });
    });
    assert.throws(
      () => replaceFiles([replacementOf(file, 'new')]),
      (error) => causeOf(error) === 'no space left on device',
    );
    assert.deepEqual([fs.readdirSync(folder), readTextFile(file.path).text], [['a.c'], 'old']);
  });
});
