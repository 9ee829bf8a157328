import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';

import { faint, folderWith } from './support';

const TEXT = 'void forget(char **out, int n) {\n  out = 0;\n  n = n * 2;\n}\n';

describe('a suspect in the command', () => {
  const check = (...args: string[]) => faint(folderWith({ 'a.c': TEXT }), 'check', ...args);
  const findings = (...args: string[]) => JSON.parse(check('--format', 'json', ...args).stdout).files[0].findings;

  it('keeps its rule, is a warning with an unsafe fix, and is all that --suspects lists', () => {
    assert.equal(findings().length, 2);
    const listed = findings('--suspects').map((each) => [each.rule, each.suspect, each.severity, each.fix, each.related[0].line]);
    assert.deepEqual(listed, [['defensive-assignment', 'pointer-not-target', 'warning', 'unsafe', 1]]);
  });

  it('is named in text and in SARIF', () => {
    assert.match(check().stdout, /^a\.c:2:3: warning: .*'\*out' may be meant.*\n.*\n.*\n {2}.*pointer-not-target/m);
    const [{ properties, fixes }] = JSON.parse(check('--format', 'sarif').stdout).runs[0].results;
    assert.deepEqual([properties, fixes], [{ suspect: 'pointer-not-target' }, undefined]);
  });

  it('takes the level that is set for its rule', () => {
    assert.equal(check('--suspects').status, 1);
    assert.equal(check('--suspects', '--rule', 'defensive-assignment=hint').status, 0);
  });

  it('keeps a member that nothing reads from going across files', () => {
    const files = {
      '.git/HEAD': '',
      'box.h': 'struct box { int width; int height; };\nvoid fill(struct box *b, int n);\n',
      'fill.c':
        '#include "box.h"\nvoid fill(struct box *b, int n) {\n  b->width = n;\n  b->width = n + 1;\n  b->height = n;\n}\n',
      'main.c': '#include "box.h"\nint main(void) {\n  struct box b;\n  fill(&b, 2);\n  return b.height;\n}\n',
    };
    const folder = folderWith(files);
    const [{ findings }] = JSON.parse(faint(folder, 'check', '--whole-program', '--format', 'json').stdout).files;
    assert.deepEqual(
      findings.map(({ rule, fix }) => [rule, fix]),
      [['unread-member', null]],
    );
    assert.match(faint(folder, 'check', '--whole-program', '--fix').stdout, /\[unread-member\][^]*stored-twice/);
    for (const [name, text] of Object.entries(files)) assert.equal(fs.readFileSync(path.join(folder, name), 'utf8'), text);
  });
});
