import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';

import { RULE_NAMES, RULES } from '../../server/src/rules';
import { faint, folderWith } from './support';

describe('faint rule', () => {
  for (const rule of RULE_NAMES) {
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

describe('the registry of rules', () => {
  const listing = (folder) => fs.readdirSync(path.join(__dirname, '../..', folder)).sort();

  it('has a rule for each page, and a page for each rule', () => {
    assert.deepEqual(
      listing('docs/rules').map((file) => `docs/rules/${file}`),
      RULES.map(({ page }) => page).sort(),
    );
  });

  it('lists each rule that has a file', () => {
    const files = listing('server/src/rules').filter((file) => !['index.ts', 'rule.ts', 'run.ts', 'support'].includes(file));
    assert.deepEqual(files, RULE_NAMES.map((name) => `${name}.ts`).sort());
  });
});

describe('the level of a rule', () => {
  const SOURCE = 'int f(int n) {\n  int a;\n  a = n;\n  return n;\n}\n';
  const project = (rules) => ({ 'a.c': SOURCE, '.faint.json': JSON.stringify({ rules }) });

  function check(files, ...flags) {
    const { status, stdout } = faint(folderWith(files), 'check', '--format', 'json', ...flags);
    return [status, ...JSON.parse(stdout).files.flatMap(({ findings }) => findings.map(({ severity }) => severity))];
  }

  it('decides the severity and the exit status', () => {
    assert.deepEqual(check(project({})), [1, 'warning']);
    assert.deepEqual(check(project({ 'dead-assignment': 'hint' })), [0, 'hint']);
    assert.deepEqual(check(project({}), '--rule', 'dead-assignment=error'), [1, 'error']);
    assert.deepEqual(check(project({}), '--rule', 'dead-assignment=off'), [0]);
  });

  it('is overridden by a flag, rule by rule', () => {
    const files = project({ 'dead-assignment': 'off' });
    assert.deepEqual(check(files, '--rule', 'copy-constant=error'), [0]);
    assert.deepEqual(check(files, '--rule', 'dead-assignment=information'), [0, 'information']);
  });

  it('is that of each file of a whole program', () => {
    const files = {
      ...project({}),
      'b/b.c': SOURCE.replace('f(', 'g('),
      'b/.faint.json': '{"rules":{"dead-assignment":"hint"}}',
    };
    assert.deepEqual(check(files, '--whole-program'), [1, 'warning', 'hint']);
  });

  it('keeps --fix from a rule that is off', () => {
    const folder = folderWith(project({ 'dead-assignment': 'off' }));
    assert.equal(faint(folder, 'check', '--fix').status, 0);
    assert.equal(fs.readFileSync(path.join(folder, 'a.c'), 'utf8'), SOURCE);
  });

  it('does not keep a finding out of a baseline', () => {
    const folder = folderWith(project({ 'dead-assignment': 'error' }));
    faint(folder, 'check', '--write-baseline', 'accepted.json');
    assert.equal(faint(folder, 'check', '--baseline', 'accepted.json').status, 0);
  });

  for (const [flag, cause] of [
    ['dead=off', /no rule called "dead"/],
    ['constructor=off', /no rule called "constructor"/],
    ['dead-assignment=loud', /"off" \| "hint"/],
    ['dead-assignment', /NAME=LEVEL/],
  ] as const) {
    it(`names what is wrong with --rule ${flag}`, () => {
      const { status, stderr } = faint(folderWith(project({})), 'check', '--rule', flag);
      assert.equal(status, 2);
      assert.match(stderr, cause);
    });
  }
});
