import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';

import { faint, folderWith } from './support';

const bytes = (text: string) => Buffer.from(text, 'latin1');

/** In Shift-JIS the comment is one character, whose second byte is that of a backslash. */
const COMMENT = '// \x95\x5c\n';
const DEAD = '  n = 2;\n';
const program = (dead: string) => `void print(int);\nvoid f(int n) {\n  n = n + 1;\n  ${COMMENT}  print(n);\n${dead}}\n`;

function fixed(files: Record<string, string | Buffer>, ...args: string[]) {
  const folder = folderWith(files);
  const { status, stdout, stderr } = faint(folder, 'check', '--fix', 'a.c', ...args);
  return { status, output: stdout + stderr, text: fs.readFileSync(path.join(folder, 'a.c'), 'latin1') };
}

describe('the encoding setting', () => {
  it('decodes a file, and a fix keeps its other bytes', () => {
    assert.equal(fixed({ 'a.c': bytes(program(DEAD)), '.faint.json': '{ "encoding": "Shift_JIS" }' }).text, program(''));
  });

  it('is asked for where a line may end in a character and not in a backslash', () => {
    const { output, text } = fixed({ 'a.c': bytes(program(DEAD)) });
    assert.match(output, /^a\.c:4:6: .*"encoding"/);
    assert.equal(text, program(DEAD));
  });

  it('is not asked for in UTF-8', () => {
    assert.equal(faint(folderWith({ 'a.c': `// é\\\n\nvoid f(int n) {\n${DEAD}}\n` }), 'check').status, 1);
  });

  it('holds for headers', () => {
    const source = (dead: string) => `#include "a.h"\nvoid print(int);\nvoid f(int n) {\n  n = n + 1;\n  LOG();\n${dead}}\n`;
    const files = { 'a.c': source(DEAD), 'a.h': bytes(`${COMMENT}#define LOG() print(n)\n`) };
    assert.equal(fixed(files, '--encoding', 'cp932').text, source(''));
    assert.match(fixed(files).output, /a line of a\.h .*"encoding"/);
  });

  it('gives way to a byte order mark', () => {
    const source = (dead: string) => Buffer.from(`\ufeff// 表\nvoid f(int n) {\n  print(n);\n${dead}}\n`);
    assert.equal(fixed({ 'a.c': source(DEAD) }, '--encoding', 'gbk').text, source('').toString('latin1'));
  });

  for (const [comment, encoding, cause] of [
    ['', 'klingon', /no encoding called "klingon"/],
    ['\n// \x95\n', 'shift_jis', /line 2 is not valid shift_jis/],
    ['// \x87\x90\n', 'shift_jis', /would change bytes outside the fix/],
  ] as const) {
    it(`leaves the file alone, and says ${cause}`, () => {
      const source = `${comment}void f(int n) {\n${DEAD}}\n`;
      const { status, output, text } = fixed({ 'a.c': bytes(source) }, '--encoding', encoding);
      assert.deepEqual([status, text], [2, source]);
      assert.match(output, cause);
    });
  }
});

describe('the search for includers', () => {
  const source = 'static int last;\nvoid f(int n) {\n  last = n;\n}\n';

  it("reads a file that is not valid in the project's encoding", () => {
    const includer = bytes('// \x95\n#include "a.c"\nint get(void) { return last; }\n');
    assert.equal(fixed({ 'a.c': source, 'test.c': includer }, '--encoding', 'shift_jis').text, source);
  });

  it('reads UTF-16', () => {
    const includer = Buffer.from('\ufeff#include "a.c"\nint get(void) { return last; }\n', 'utf16le');
    assert.notEqual(fixed({ 'a.c': source }).text, source);
    assert.equal(fixed({ 'a.c': source, 'test.c': includer }).text, source);
  });
});
