import assert from 'node:assert/strict';

import { faint, folderWith } from './support';

const JOINED = `proc main() {
  var x, y, z;
  if (*) { x := 1; y := 2; } else { x := 2; y := 1; }
  z := x + y;
  write z;
}
`;

const CONTEXTS = 'proc main() { p(1, 2); p(2, 1); }\nproc p(x, y) { var z := x + y; write z; }\n';
const EITHER_SHARES = 'top(X, Y, Z) :- (X = Y ; X = Z), p(X, Y).\np(_, _).\n';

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

  it('gives the precision of each, also as JSON', () => {
    const folder = folderWith({ 'a.pfl': JOINED });
    assert.match(faint(folder, 'compare', 'a.pfl').stdout, /Precision\n +relational-forward +3 of 3 facts\n/);
    const [{ strategies, differences }] = JSON.parse(faint(folder, 'compare', 'a.pfl', '--format', 'json').stdout).comparisons;
    const [relational, , functional] = strategies;
    assert.equal(relational.facts, functional.facts + 1);
    assert.ok(strategies.every(({ cost }) => cost.unknowns > 0));
    assert.deepEqual(
      differences.map(({ line, facts }) => [line, facts['relational-forward'], facts['functional-forward']]),
      [[5, ['z=3'], []]],
    );
  });

  it('adds the strategies as the flags vary them', () => {
    const { stdout } = faint(folderWith({ 'a.pfl': JOINED }), 'compare', 'a.pfl', '--disjunctive');
    assert.match(stdout, /functional-forward +-\n[^]*functional-forward\+disjunctive +z=3\n/);
  });

  it('shows what output subsumption saves', () => {
    const folder = folderWith({ 'a.pfl': 'proc main() { var x; read x; if (*) { x := 1; } write x; write x; }' });
    const [{ strategies }] = JSON.parse(
      faint(folder, 'compare', 'a.pfl', '--no-subsumption', '--format', 'json').stdout,
    ).comparisons;
    const [subsuming, keeping] = strategies.filter(({ name }) => name.startsWith('relational-forward'));
    assert.equal(keeping.name, 'relational-forward+no-subsumption');
    assert.equal(keeping.facts, subsuming.facts);
    assert.ok(keeping.cost.steps > subsuming.cost.steps);
  });

  it('compares groundness and sharing on Prolog', () => {
    const folder = folderWith({ 'a.pl': EITHER_SHARES, 'a.pfl': JOINED });
    const { status, stdout } = faint(folder, 'compare', 'a.pl');
    assert.equal(status, 0);
    assert.match(stdout, /^a\.pl: all strategies find the same groundness\n/);
    assert.match(
      stdout,
      /a\.pl: sharing of top\/3\n +relational-forward +.*2 and 3 do not share.*\n.*\n +functional-forward +-\n/,
    );
    assert.equal(stdout.match(/\d+ unknowns, \d+ steps/g).length, 8);
    assert.doesNotMatch(faint(folder, 'compare', 'a.pl', '--analysis', 'sharing').stdout, /groundness/);
    assert.match(faint(folder, 'compare', 'a.pl', 'a.pfl').stderr, /a\.pl is Prolog and a\.pfl is not/);
    assert.match(faint(folder, 'compare', 'a.pl', '--reachability', 'inequations').stderr, /does not apply to Prolog/);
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

  it('is varied by flags and settings', () => {
    const folder = folderWith({ 'a.pfl': JOINED, 'b.pfl': CONTEXTS, '.faint.json': '{ "disjunctive": true }' });
    const facts = (...args) => faint(folder, 'facts', '--analysis', 'constants', ...args).stdout;
    assert.match(facts('a.pfl'), /z=3/);
    assert.doesNotMatch(facts('a.pfl', '--no-disjunctive'), /z=3/);
    assert.match(facts('b.pfl', '--no-disjunctive'), /z=3/);
    assert.doesNotMatch(facts('b.pfl', '--no-disjunctive', '--reachability', 'inequations'), /z=3/);
  });

  it('counts for Prolog and for faint graph too', () => {
    const folder = folderWith({ 'a.pfl': JOINED, 'a.pl': EITHER_SHARES, '.faint.json': '{ "strategy": "relational-forward" }' });
    const functional = ['--strategy', 'functional-forward'];
    assert.doesNotMatch(faint(folder, 'facts', 'a.pl', '--analysis', 'sharing').stdout, /2 and 3/);
    assert.match(faint(folder, 'facts', 'a.pl', '--analysis', 'sharing', ...functional).stdout, /2 and 3/);
    assert.match(faint(folder, 'graph', 'a.pfl', '--analysis', 'constants').stdout, /z=3/);
    assert.doesNotMatch(faint(folder, 'graph', 'a.pfl', '--analysis', 'constants', ...functional).stdout, /z=3/);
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
