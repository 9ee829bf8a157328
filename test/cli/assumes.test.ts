import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';

import { faint, folderWith } from './support';

const TEXT = '#include "config.h"\nint f(int n) {\n  int x;\n  x = n + 1;\n  REPORT();\n  return n;\n}\n';
const SENTENCE = /This assumes that .*REPORT/;

describe('a finding that assumes something', () => {
  const check = (...args: string[]) => faint(folderWith({ 'a.c': TEXT }), 'check', ...args);

  it('is information in JSON, without a fix', () => {
    const { status, stdout } = check('--format', 'json');
    const [{ findings, exact }] = JSON.parse(stdout).files;
    const { severity, fix, assumes } = findings.find(({ rule }) => rule === 'dead-assignment');
    assert.deepEqual([status, severity, fix, exact], [0, 'information', null, false]);
    assert.match(assumes, SENTENCE);
  });

  it('says what it assumes in every format', () => {
    assert.match(check().stdout, /^a\.c:4:3: note: .*\[dead-assignment\]\n.*\n.*\n {2}This assumes that .*REPORT/m);
    assert.match(check('--format', 'github').stdout, /^::notice .*dead-assignment.*This assumes that .*REPORT/m);
    const { results } = JSON.parse(check('--format', 'sarif', '--unsafe-fixes').stdout).runs[0];
    const { level, message, properties, fixes } = results.find(({ ruleId }) => ruleId === 'dead-assignment');
    assert.deepEqual([level, fixes], ['note', undefined]);
    for (const text of [message.text, properties.assumes]) assert.match(text, SENTENCE);
  });

  it('does not fail a run whose rule is raised, and goes with a rule that is off', () => {
    assert.equal(check('--rule', 'dead-assignment=error').status, 0);
    assert.doesNotMatch(check('--rule', 'dead-assignment=off').stdout, SENTENCE);
  });

  it('is left alone by --fix', () => {
    const folder = folderWith({ 'a.c': TEXT });
    assert.match(faint(folder, 'check', '--fix', '--unsafe-fixes').stdout, SENTENCE);
    assert.equal(fs.readFileSync(path.join(folder, 'a.c'), 'utf8'), TEXT);
  });

  it('is hidden by a baseline', () => {
    const folder = folderWith({ 'a.c': TEXT });
    faint(folder, 'check', '--write-baseline', 'base.json');
    const { stdout } = faint(folder, 'check', '--baseline', 'base.json');
    assert.match(stdout, /The baseline hides 1 finding\./);
    assert.doesNotMatch(stdout, SENTENCE);
  });
});
