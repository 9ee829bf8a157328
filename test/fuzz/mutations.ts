// Damages a text as typing, pasting and a cut-off save do.

import fc from 'fast-check';

/** `FUZZ_SCALE` multiplies the number of runs, and `FUZZ_SEED` chooses other ones. A long run needs mocha's `--timeout 0`. */
export const runs = (count: number) => ({
  numRuns: count * Number(process.env.FUZZ_SCALE ?? 1),
  seed: Number(process.env.FUZZ_SEED ?? 1),
});

/** One of the texts after a few mutations, which may bring in the given pieces. */
export function mutated(texts: readonly string[], pieces: readonly string[]) {
  const position = fc.noBias(fc.nat(1_000_000));
  const mutation = fc.record({
    change: fc.constantFrom(...Object.values(MUTATIONS)),
    here: position,
    there: position,
    piece: fc.noBias(fc.constantFrom(...pieces, ...ODD_CHARACTERS)),
  });
  return fc
    .tuple(fc.noBias(fc.constantFrom(...texts)), fc.array(mutation, { minLength: 1, maxLength: 3 }))
    .map(([original, mutations]) => mutations.reduce((text, { change, ...choice }) => change(text, choice), original));
}

const ODD_CHARACTERS = ['\r', '\f', '\\\n', '\ufeff', 'é', '😀', '\ud800', '"', "'", '/*', '*/', '//'];

const TOKENS = /\w+\s*|\W\s*/g;
const LINES = /.*\n|.+/g;

const MUTATIONS = {
  truncate: (text, { here }) => text.slice(0, here % (text.length + 1)),
  dropToken: replacing(TOKENS, () => ''),
  insertPiece: replacing(TOKENS, (own, other, piece) => `${piece} ${own}`),
  replaceToken: replacing(TOKENS, (own, other) => other),
  dropLine: replacing(LINES, () => ''),
  copyLine: replacing(LINES, (own, other) => other + own),
  joinLines: replacing(LINES, (own) => `${own.replace(/\/\/.*/, '').trimEnd()} `),
};

function replacing(pattern: RegExp, replacement: (own: string, other: string, piece: string) => string) {
  return (text, { here, there, piece }) => {
    const parts = text.match(pattern) ?? [''];
    const index = here % parts.length;
    return parts.with(index, replacement(parts[index], parts[there % parts.length], piece)).join('');
  };
}
