import assert from 'node:assert/strict';

import { faint, folderWith } from './support';

const JOINED = `proc main() {
  var x, y, z;
  if (*) { x := 1; y := 2; } else { x := 2; y := 1; }
  z := x + y;
  write z;
}
`;

describe('faint compare', () => {
  it('prints where the strategies differ, and their costs', () => {
    const { status, stdout } = faint(folderWith({ 'a.pfl': JOINED }), 'compare', 'a.pfl');
    assert.equal(status, 0);
    assert.match(stdout, /^a\.pfl:5:3\n +relational-forward +z=3\n +relational-backward +z=3\n +functional-forward +-\n/);
    assert.equal(stdout.match(/\d+ unknowns, \d+ steps/g).length, 4);
  });

  it('says so where they agree', () => {
    const { stdout } = faint(folderWith({ 'a.pfl': 'proc main() { write 1; }' }), 'compare', 'a.pfl');
    assert.match(stdout, /a\.pfl: all strategies find the same constants/);
  });

  it('fails on a missing file', () => assert.equal(faint(folderWith({}), 'compare', 'a.pfl').status, 2));
});

describe('the strategy of faint facts', () => {
  it('comes from the project file, unless a flag overrides it', () => {
    const folder = folderWith({ 'a.pfl': JOINED, '.faint.json': '{ "strategy": "relational-forward" }' });
    const facts = (...flags) => faint(folder, 'facts', 'a.pfl', '--analysis', 'constants', ...flags).stdout;
    assert.match(facts(), /z=3/);
    assert.doesNotMatch(facts('--strategy', 'functional-forward'), /z=3/);
  });

  it('says where it gives up on arithmetic', () => {
    const choices = [...'abcde'].map((name) => `if (*) { ${name} := 1; } else { ${name} := 2; }`).join('\n');
    const callee = `proc p(n) { var a, b, c, d, e;\n${choices}\n${'write n;\n'.repeat(200)}}`;
    const calls = Array.from({ length: 30 }, (_, index) => `p(${index});`).join('\n');
    const folder = folderWith({ 'a.pfl': `${callee}\nproc main() {\n${calls}\n}\n` });
    const { status, stderr } = faint(folder, 'facts', 'a.pfl', '--analysis', 'constants', '--strategy', 'relational-forward');
    assert.equal(status, 0);
    assert.match(stderr, /^faint: a\.pfl: arithmetic takes more than the limit of \d+ steps/);
  });
});
