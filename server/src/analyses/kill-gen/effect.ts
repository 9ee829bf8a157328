import { type BitSet, EMPTY, equal, intersect, subtract, union, unionOf } from '../../solver/bit-set';
import type { Lattice } from '../../solver/lattice';

/** The function `facts => (facts − kill) ∪ gen`. The two sets are disjoint, so equal functions look alike. */
export interface Effect {
  /** `all` where no run gets through, so that nothing is passed on (Seidl and Fecht, example 16). */
  readonly kill: BitSet | 'all';
  readonly gen: BitSet;
}

export const IDENTITY: Effect = { kill: EMPTY, gen: EMPTY };
export const NO_RUN: Effect = { kill: 'all', gen: EMPTY };

/** Kills, and then generates. */
export function effectOf(kill: Effect['kill'], gen: BitSet): Effect {
  if (kill === 'all') return { kill, gen };
  return kill.length === 0 && gen.length === 0 ? IDENTITY : { kill: subtract(kill, gen), gen };
}

export const apply = ({ kill, gen }: Effect, facts: BitSet): BitSet => (kill === 'all' ? gen : union(subtract(facts, kill), gen));

/** Applies `first`, and then `second`. */
export function compose(first: Effect, second: Effect): Effect {
  if (second === IDENTITY) return first;
  return first === IDENTITY ? second : effectOf(killedByEither(first, second), apply(second, first.gen));
}

/** Every interleaving of the two: `f ⊗ g = f ∘ g ⊔ g ∘ f` (Seidl and Steffen). */
export const interleave = (a: Effect, b: Effect): Effect => effectOf(killedByEither(a, b), unionOf([a.gen, b.gen]));

export const EFFECTS: Lattice<Effect> = {
  bottom: NO_RUN,
  join(a, b) {
    if (a === NO_RUN) return EFFECTS.equal(a, b) ? a : b;
    const kill = a.kill === 'all' ? b.kill : b.kill === 'all' ? a.kill : intersect(a.kill, b.kill);
    const gen = union(a.gen, b.gen);
    const joined = effectOf(kill, gen);
    return EFFECTS.equal(a, joined) ? a : joined;
  },
  equal: (a, b) =>
    a === b || (equal(a.gen, b.gen) && (a.kill === 'all' || b.kill === 'all' ? a.kill === b.kill : equal(a.kill, b.kill))),
};

const killedByEither = (a: Effect, b: Effect): Effect['kill'] =>
  a.kill === 'all' || b.kill === 'all' ? 'all' : union(a.kill, b.kill);
