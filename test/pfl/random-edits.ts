import fc from 'fast-check';

import { FAMILIES } from '../oracle/programs';

const INSERTIONS = [
  '',
  '',
  ' ',
  '\n',
  '\r',
  ';',
  ',',
  '{',
  '}',
  '(',
  ')',
  '*',
  '-',
  '||',
  ':=',
  '=',
  '/*',
  '*/',
  '//',
  '/* é😀 */',
  '1',
  'g',
  'é',
  '😀',
  'proc',
  ' proc ',
  'var',
  'else',
  ' not ',
  ' or ',
  'return',
  'main',
  'first',
  ' g := h; ',
  ' first(1); ',
  ' nobody := 1; ',
  '\nvar k := 1;\n',
  '\nvar g;\n',
  '\nproc third() { h := 1; }\n',
  ' := 1',
];

const edit = fc.record({
  position: fc.noBias(fc.nat(10_000)),
  deleted: fc.constantFrom(0, 0, 0, 1, 1, 5, 60),
  inserted: fc.constantFrom(...INSERTIONS),
  startsOver: fc.boolean(),
  atBoundary: fc.boolean(),
});
const edits = fc.array(edit, { minLength: 1, maxLength: 12 });

/** A valid program, and then one version after each edit. Many are broken, and often they go back to the first. */
export const editedPrograms = fc.tuple(FAMILIES.mixed.programs, edits).map(([first, all]) => {
  const versions = [first];
  for (const { position, deleted, inserted, startsOver, atBoundary } of all) {
    const text = startsOver ? first : versions.at(-1)!;
    const offset = position % (text.length + 1);
    const start = atBoundary ? text.lastIndexOf(';', offset) + 1 : offset;
    versions.push(text.slice(0, start) + inserted + text.slice(start + deleted));
  }
  return versions;
});
