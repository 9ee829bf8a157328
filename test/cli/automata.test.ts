import assert from 'node:assert/strict';

import { faint, folderWith } from './support';

const CALLS = `var g;
proc stamp() { skip; }
proc save() { g := 1; stamp(); write g; }
proc load() {
  g := 2; stamp();
}
proc main() { load(); save(); }
`;

const facts = (text, ...args) => faint(folderWith({ 'a.pfl': text }), 'facts', 'a.pfl', '--format', 'json', ...args);

describe('faint facts with the automata engine', () => {
  it('gives the facts under one call stack', () => {
    const under = (stack, analysis) => JSON.parse(facts(CALLS, '--analysis', analysis, '--stack', stack).stdout).files[0].points;
    const point = (facts, reachable = true) => [{ line: 2, column: 16, reachable, facts }];
    assert.deepEqual(under('main,save,stamp', 'live'), point(['g']));
    assert.deepEqual(under('main,load,stamp', 'live'), point([]));
    assert.deepEqual(under('main,load,stamp', 'reaching'), point(['g@5']));
    assert.deepEqual(under('main,stamp', 'live'), point([], false));
    assert.deepEqual(under('save,stamp', 'live'), point([], false));
  });

  for (const [text, args, message] of [
    ['proc p() {} proc main() { spawn p(); }', ['live'], /does not handle spawn.*--engine constraints does/],
    ['proc main() { var x; { x := 1; } || { write x; } }', ['live'], /a local, such as 'x'.*--engine constraints does/],
    ['var x; proc main() { { x := 1; } || { write x; } }', ['truly-live'], /chains of assignments/],
    [CALLS, ['copy-constants'], /the analysis copy-constants/],
    [CALLS, ['live', '--stack', 'main,safe'], /has no procedure 'safe'/],
  ]) {
    it(`refuses with ${message}`, () => {
      const { status, stderr } = facts(text, '--engine', 'automata', '--analysis', ...args);
      assert.equal(status, 2);
      assert.match(stderr, message);
    });
  }
});
