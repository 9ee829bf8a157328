// The front ends catch only faults of the input, so an internal error surfaces here as an exception.

import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';

import fc from 'fast-check';

import { findingsOf } from '../../server/src/features/findings';
import { analyse, fixedText } from '../support/analyse';
import { mutated, runs } from './mutations';

const PIECES = {
  c: [
    ...'( ) { } [ ] ; , = * & ? : ++ && # ## ... else if(x) for(;;) do case default: goto return break; typedef struct'.split(
      ' ',
    ),
    ...['int x = 1;', 'x = y,', '({', '})', 'sizeof', '__attribute__((', 'asm(', '_Pragma(', '_Generic(', '__VA_OPT__('],
    ...[
      'if 0',
      'ifdef X',
      'elif (',
      'else',
      'endif',
      'define x(',
      'define x(a, ...) a ##',
      'define x x y',
      'undef x',
      'include',
    ].map((directive) => `\n#${directive}\n`),
    ...['\n#include "a.c"\n', '\n#pragma omp parallel\n', '\n#pragma omp section\n'],
  ],
  pfl: [...'( ) { } ; , := || * - var proc if else while spawn return write main'.split(' '), 'x := 1;', 'main();', 'var x;'],
};

for (const [language, pieces] of Object.entries(PIECES)) {
  describe(`mutated ${language} fixtures`, () => {
    const folder = path.join(__dirname, '../fixtures', language);
    const read = (name) => fs.readFileSync(path.join(folder, name), 'utf8');
    const named = (ending) => fs.readdirSync(folder).filter((name) => name.endsWith(ending));
    const headers = Object.fromEntries(named('.h').map((name) => [`/${name}`, read(name)]));
    const file = `/a.${language}`;

    it('are analysed, and fixed without a new syntax error', async () => {
      let fixes = 0;
      const property = fc.asyncProperty(mutated(named(`.${language}`).map(read), pieces), fc.boolean(), async (text, unsafe) => {
        const files = { ...headers, [file]: text };
        for (const { span } of findingsOf(await analyse(file, text, files, { exactBudget: 20_000 }), file)) {
          assert.ok(span.start >= 0 && span.start <= span.end && span.end <= text.length, 'a finding lies in the text');
        }
        // This throws where the fixed text parses worse than the original.
        if ((await fixedText(file, text, { files, unsafe })) !== text) fixes++;
      });
      await fc.assert(property, runs(150));
      assert.ok(fixes > 0, 'some mutants reach the fixer');
    });
  });
}
