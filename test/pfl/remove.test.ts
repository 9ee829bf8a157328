import assert from 'node:assert/strict';

import fc from 'fast-check';

import type { Translation } from '../../server/src/languages/language';
import { FAMILIES } from '../oracle/programs';
import { translate } from './translate';

/** Removes the sites that start at a `$`. */
function check(title: string, marked: string, expected: string, count?: number) {
  it(title, async () => {
    const offsets = [...marked.matchAll(/\$/g)].map(({ index }, before) => index - before);
    const removal = remove(await translate(marked.replaceAll('$', '')), (offset) => offsets.includes(offset));
    assert.equal(removal.text, expected);
    if (count !== undefined) assert.equal(removal.count, count);
  });
}

function remove(translation: Translation, goes: (offset: number) => boolean) {
  const [{ procedures, source }] = translation.files;
  const sites = procedures.flatMap(({ procedure, offset }) =>
    procedure.sites.flatMap(({ span }, site) => (goes(offset + span.start) ? { procedure, site } : [])),
  );
  const { edits, count } = translation.remove(sites)!;
  let { text } = source;
  let limit = text.length;
  for (const edit of edits.toSorted((first, second) => second.start - first.start)) {
    assert.ok(edit.end <= limit, 'edits overlap');
    text = text.slice(0, edit.start) + edit.text + text.slice(edit.end);
    limit = edit.start;
  }
  return { text, count };
}

describe('removing PFL sites', () => {
  const inF = (body: string) => `proc main() { }\nproc f(a, b) {${body}}`;
  const body = (title: string, marked: string, expected: string, count?: number) =>
    check(title, inF(marked), inF(expected), count);

  body('drops a line that is left empty', '\n  $a := 1;\n\n  skip;\n', '\n\n  skip;\n', 1);
  body('keeps the call of an initialiser', '\n  var $z := f(1, a);\n', '\n  f(1, a);\n', 1);
  body('declares a variable after its call', ' var $a2 := f(a, b); read a2; ', ' f(a, b); var a2; read a2; ');
  body(
    'splits a declaration at its calls',
    ' var p := 1, $q := f(p, p), $r := 2, s, $t := f(s, s), $u := 3; write r, t; ',
    ' var p := 1; f(p, p); var r, s; f(s, s); var t; write r, t; ',
  );
  body('drops a line that two statements shared', '\n  $a := 1;  $b := 2;\n', '\n', 2);
  body('keeps CR LF and lone CR', '\r\n  $a := 1;\r\n  skip;\r  $b := 1;\r', '\r\n  skip;\r');
  body('leaves one space within a line', ' skip; $a := 1; skip; $b := 1;\n', ' skip; skip;\n');
  body(
    'keeps the comments around it',
    '\n  /* one */ $a := 1; // two\n  $b := 1; // three\n',
    '\n  /* one */ // two\n  // three\n',
  );
  body('keeps the comments inside it', '\n  $a := 1 + // one\n    /* two */ b;\n', '\n  // one\n    /* two */\n');
  body('keeps a call', '\n  $a := f(a, b);\n', '\n  f(a, b);\n', 1);
  body('puts zero for arguments and results', ' $a := f($a + 1, b); return$(b); ', ' f(0, b); return 0; ', 1);
  body('keeps a declaration that is still mentioned', ' var $x := 1; read x; ', ' var x; read x; ');
  body('drops a declaration with its last mention', '\n  var x, y;\n  $x := y;\n', '\n', 1);
  body('drops a variable with its initialiser', ' var $x := 1, y, $z := 2, w, $v := 3; ', ' var y, w; ', 3);
  body('keeps a variable that a kept call is given', ' var x; $x := f(x, 1); ', ' var x; f(x, 1); ');
  body('keeps an initialiser that was not asked for', ' var x := 1; $a := x; ', ' var x := 1; ');
  body('tells a variable from the one it shadows', ' var x; { var x; $x := 1; } write x; ', ' var x; { } write x; ');
  check('drops a global', 'var g, h;\nvar $k := 1;\nproc main() { $g := h; write h; }', 'var h;\nproc main() { write h; }', 2);
  check(
    'keeps a global that broken code mentions',
    'var g, h; proc main() { $h := g; } proc f() { g }',
    'var g; proc main() { } proc f() { g }',
  );

  it('leaves a valid program, whichever sites go', () => {
    const { programs } = FAMILIES.mixed;
    const staysValid = fc.asyncProperty(programs, fc.func(fc.boolean()), fc.boolean(), async (program, goes, oneLine) => {
      const { text } = remove(await translate(oneLine ? program.replace(/\s+/g, ' ') : program), goes);
      assert.deepEqual((await translate(text)).files[0].problems, [], text);
    });
    return fc.assert(staysValid, { seed: 1, numRuns: 100 });
  });
});
