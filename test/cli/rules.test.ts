import assert from 'node:assert/strict';

import { RULES } from '../../server/src/features/rules';
import { faint, folderWith } from './support';

describe('faint rule', () => {
  for (const rule of Object.keys(RULES)) {
    it(`has a page on ${rule}, whose example is reported`, () => {
      const page = faint(folderWith({}), 'rule', rule).stdout;
      assert.deepEqual(page.match(/^#+ .*/gm), [`# ${rule}`, '## Why', '## Example', '## Fix']);
      // The page on limits describes its example in words.
      const doubling = `#define D(x) x x\nvoid f(void) { ${'D('.repeat(40)};${')'.repeat(40)} }\n`;
      const [, extension, example] = /```(\w+)\n(.*?)```/s.exec(page) ?? [page, 'c', doubling];
      const report = JSON.parse(faint(folderWith({ [`a.${extension}`]: example }), 'check', '--format', 'json').stdout);
      assert.ok(report.files[0].findings.some((finding) => finding.rule === rule));
    });
  }

  it('lists the rules when given an unknown one', () => {
    const { status, stderr } = faint(folderWith({}), 'rule', 'dead');
    assert.equal(status, 2);
    assert.match(stderr, /dead-assignment, faint-assignment/);
  });
});
