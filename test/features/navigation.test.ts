import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';

import { hoverAt } from '../../server/src/features/hover/hover';
import { foldsOf } from '../../server/src/features/navigation/folds';
import { mentionAt, referencesAt } from '../../server/src/features/navigation/names';
import { sharedVariables } from '../../server/src/features/navigation/shared-variables';
import { finish } from '../../server/src/base/work';
import { translate } from '../pfl/translate';
import { atCursor } from '../support/cursor';

async function at(marked) {
  const found = await atCursor('a.pfl', marked);
  const [file] = found.snapshot.translation.files;
  return { ...found, file, structure: finish(found.snapshot.translation.structureOf(file)) };
}

describe('navigation', () => {
  describe('references', () => {
    const check = (title, marked, expected) =>
      it(title, async () => {
        const { structure, offset } = await at(marked);
        assert.equal(
          referencesAt(structure, offset)
            .map(({ role }) => role)
            .join(' '),
          expected,
        );
      });
    check(
      'leaves out a shadowing local',
      'var ‸x; proc main() { read x; { var x := x; write x; } x := 1; }',
      'declaration write read write',
    );
    check('lets no local hide a procedure', 'proc f() {} proc main() { var f; f := ‸f(); spawn f(); }', 'declaration call call');
    check('works in broken code', 'proc main() { var a, b\n b := a + ; write ‸b', 'declaration write read');

    it('ties names to the declarations that the analyses use, in every fixture', async () => {
      const folder = path.resolve(__dirname, '../fixtures/pfl');
      const names = fs.readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.pfl'));
      assert.ok(names.length > 0);
      for (const name of names) {
        const translation = await translate(fs.readFileSync(path.join(folder, name), 'utf8'));
        const structure = finish(translation.structureOf(translation.files[0]));
        for (const { procedure, offset } of translation.files[0].procedures) {
          for (const { span, role, variable } of procedure.occurrences.filter(({ pinned }) => !pinned)) {
            const mention = mentionAt(structure, offset + span.start);
            const local = mention.declared.kind === 'global' ? undefined : mention.declared.span.start - offset;
            assert.deepEqual([mention.role, local], [role, procedure.locals[variable]?.declaration.span.start], name);
          }
        }
      }
    });
  });

  describe('rename', () => {
    const check = (marked, newName, expected?: RegExp) =>
      it(`${expected ? 'refuses' : 'allows'} '${newName}' in ${JSON.stringify(marked)}`, async () => {
        const { structure, offset } = await at(marked);
        assert.match(structure.objectionToRename(mentionAt(structure, offset).declared, newName) ?? '', expected ?? /^$/);
      });
    check('var ‸x; proc main() {}', 'while', /keyword/);
    for (const name of ['', '1x', 'a b', 'a;']) check('var ‸x; proc main() {}', name, /not a name/);
    check('var ‸x; proc main() {}', 'größe');
    check('var ‸x; proc main() {}', 'main', /reserved/);
    check('proc ‸main() {}', 'start', /starts there/);
    check('var ‸x;\nproc f() {} proc main() {}', 'f', /already declared .* line 2/);
    check('proc f(‸a) { var b; } proc main() {}', 'b', /already declared/);
    check('proc main() { { var ‸a; } { var b; } }', 'b');
    check('var ‸x; proc main() { var y;\nwrite x; }', 'y', /'x' on line 2 would then mean the 'y' of line 1/);
    check('var y; proc main() { var ‸x;\nwrite y; }', 'y', /'y' on line 2 would then mean the renamed/);
    check('var y; proc main() { var ‸x := y; write x; }', 'y');
    check('var y; proc main() { var ‸x,z:=y; }', 'y', /renamed/);
    check('proc ‸f() {} proc main() { var g; f(); }', 'g');
    check('var ‸x;\nproc main() { x := ; }', 'y', /line 2 on mentions 'x' and has an error/);
    check('var ‸x; proc main() { write y; }', 'y', /mentions 'y' and has an error/);
    check('proc main() { var ‸x; x := ; }', 'y', /has an error/);
    check('proc f(‸x) {} proc main() { var x; x := ; }', 'y');
  });

  describe('while typing', () => {
    const HEAD = 'var g; proc add(a, b) { return a + b; }\n';
    const suggests = (marked, expected) =>
      it(`suggests '${expected}' in ${JSON.stringify(marked)}`, async () => {
        const { structure, offset } = await at(HEAD + marked);
        const { names, keywords } = structure.suggestionsAt(offset);
        assert.equal([...names.map(({ name }) => name), ...keywords].join(' '), expected);
      });
    suggests('proc main() { var x; { var gone; } x := ‸', 'x g add false not true');
    suggests('proc f(p) { var g; if (p + g‸ \n var later; }', 'g p false not true');
    suggests('proc main() { var x := 1\n wr‸\n}', 'x g add if read return skip spawn var while write and or');
    suggests('proc main() { var x := ‸', 'g false not true');
    suggests('proc main() { spawn ‸\nproc f() {}', 'add f');
    suggests('proc main() { read ‸ }', 'g');
    suggests('pr‸', 'proc var');
    suggests('proc main() { var a, ‸ }', '');
    suggests('proc f(a‸', '');
    suggests('proc main() { // a‸\n}', '');

    const helps = (marked, expected) =>
      it(`finds argument ${expected} in ${JSON.stringify(marked)}`, async () => {
        const { structure, offset } = await at(HEAD + marked);
        assert.equal(structure.callAt(offset)?.argument, expected);
      });
    helps('proc main() { add(‸', 0);
    helps('proc main() { g := add(1, (2 + ‸\n write g; }', 1);
    helps('proc main() { add(1, 2)‸ }', undefined);
    helps('proc f(‸) {}', undefined);
  });

  it('marks only the variables that two threads may use at once', async () => {
    const { snapshot, file, structure } = await at(`var both, before, alone, looped;
      proc work(n) { var own := n; looped := own; }
      proc main() {
        var local, left; before := 1;
        { both := 1; local := 1; left := 1; alone := before; } || { write both, local; }
        write left;
        while (*) { spawn work(alone); }
      }`);
    assert.deepEqual([...finish(sharedVariables(snapshot, file, structure))].sort(), ['both', 'looped', 'main local 0']);
  });

  it('folds blocks and runs of comments', async () => {
    const { structure, text } = await at('// a\n// b\nproc main() {\n  {\n    skip; // c\n    // d\n  } || { skip; }\n}\n');
    const folds = foldsOf(structure, text, (offset) => text.slice(0, offset).split('\n').length);
    assert.deepEqual(
      folds.map(({ startLine, endLine }) => `${startLine}-${endLine}`),
      ['1-2', '3-7', '4-6'],
    );
  });

  it('has a hover for a global without an initialiser', async () => {
    const { snapshot, path: name, offset } = await at('var ‸total; proc main() {}');
    assert.match(finish(hoverAt(snapshot, name, offset, () => '')).markdown, /`total` is a global without an initialiser/);
  });
});
