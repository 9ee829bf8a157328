import assert from 'node:assert/strict';

import { sliceAt } from '../../server/src/features/slices';
import { finish } from '../../server/src/base/work';
import { faint, folderWith } from '../cli/support';
import { atCursor } from '../support/cursor';

/** The lines that end in `//+` are the slice. */
async function check(direction, lines, name = 'a.pfl') {
  const { snapshot, path, span } = await atCursor(name, lines.join('\n'));
  const expected = lines.flatMap((line, index) => (line.endsWith('//+') ? [index + 1] : []));
  assert.deepEqual(finish(sliceAt(snapshot, path, span, direction)).lines.get(path), expected);
}

describe('a slice', () => {
  it('follows data and control backward, for the variable under the cursor', () =>
    check('backward', [
      'proc main() { //+',
      'var n, sum, product;',
      'read n; //+',
      'sum := 0; //+',
      'product := 1;',
      'while (n) { //+',
      'if (*) { //+',
      'sum := sum + 1; //+',
      '}',
      'product := product * 2;',
      'n := n - 1; //+',
      '}',
      'write ‸sum, product; //+',
      '}',
    ]));

  it('keeps calls apart, and sees a parameter that only steers a result', () =>
    check('backward', [
      'proc main() { //+',
      'var a := 1; //+',
      'var b := 2;',
      'a := sign(a); //+',
      'b := sign(b);',
      '‸write a; //+',
      '}',
      'proc sign(x) { //+',
      'if (x) { //+',
      'return 1; //+',
      '}',
      'return 0; //+',
      '}',
    ]));

  it('goes forward into another thread', () =>
    check('forward', [
      'var g, h;',
      'proc main() { //+',
      'spawn watch();',
      '‸g := 1; //+',
      'h := 2;',
      '}',
      'proc watch() { //+',
      'if (g) { //+',
      'write 7; //+',
      '}',
      'write h;',
      '}',
    ]));

  it('follows C through a join', () =>
    check(
      'backward',
      [
        '#include <pthread.h>',
        'static int total, other;',
        'static void *work(void *p) { //+',
        'total = 5; //+',
        'other = 6;',
        'return p; }',
        'int main(void) { //+',
        'pthread_t t;',
        'pthread_create(&t, 0, work, 0); //+',
        'pthread_join(t, 0);',
        'return ‸total; //+',
        '}',
      ],
      'a.c',
    ));

  it('is printed by the command, which names a wrong position', () => {
    const folder = folderWith({ 'a.pfl': 'proc main() {\n  var a := 1;\n  var b := 2;\n  write a;\n}\n' });
    assert.equal(
      faint(folder, 'slice', 'a.pfl:2', '--forward').stdout,
      'a.pfl:1: proc main() {\na.pfl:2:   var a := 1;\na.pfl:4:   write a;\n',
    );
    assert.deepEqual(faint(folder, 'slice', 'a.pfl:99'), {
      status: 2,
      stdout: '',
      stderr: 'faint: a.pfl:99: lies outside the file\n',
    });
    assert.match(faint(folder, 'slice', 'a.pfl').stderr, /FILE:LINE/);
  });
});
