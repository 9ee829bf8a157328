// The effects that are kept for every node. Their sets are paged, so that neighbouring nodes share most of them.

import type { Lattice } from '../../solver/lattice';
import { paged, PAGED_SETS, pagedIntersect, type PagedSet, pagedSubtract, unpaged } from '../../solver/paged-set';
import { type Effect, effectOf, IDENTITY } from './effect';

/** Like an `Effect`, but `kill` may hold facts that `gen` brings back, so that each set is solved without the other. */
export interface PathEffect {
  readonly kill: PagedSet | 'all';
  readonly gen: PagedSet;
}

const EMPTY_PATH: PathEffect = { kill: null, gen: null };
const NO_PATH: PathEffect = { kill: 'all', gen: null };

export const pathEffectOf = (effect: Effect): PathEffect =>
  effect === IDENTITY ? EMPTY_PATH : { kill: effect.kill === 'all' ? 'all' : paged(effect.kill), gen: paged(effect.gen) };

/** The effect on the facts from `least` on. It leaves the others alone. */
export const effectFrom = ({ kill, gen }: PathEffect, least: number): Effect =>
  effectOf(kill === 'all' ? kill : unpaged(kill, least), unpaged(gen, least));

/** The effect of the paths followed by one more step. */
export function extend(path: PathEffect, step: PathEffect): PathEffect {
  if (step.kill === 'all') return step;
  const gen = PAGED_SETS.join(pagedSubtract(path.gen, step.kill), step.gen);
  const kill = path.kill === 'all' ? path.kill : PAGED_SETS.join(path.kill, step.kill);
  return kill === path.kill && gen === path.gen ? path : { kill, gen };
}

export const PATH_EFFECTS: Lattice<PathEffect> = {
  bottom: NO_PATH,
  join(a, b) {
    const kill = a.kill === 'all' ? b.kill : b.kill === 'all' ? a.kill : pagedIntersect(a.kill, b.kill);
    const gen = PAGED_SETS.join(a.gen, b.gen);
    return kill === a.kill && gen === a.gen ? a : { kill, gen };
  },
  equal: (a, b) =>
    a === b ||
    (PAGED_SETS.equal(a.gen, b.gen) &&
      (a.kill === 'all' || b.kill === 'all' ? a.kill === b.kill : PAGED_SETS.equal(a.kill, b.kill))),
};
