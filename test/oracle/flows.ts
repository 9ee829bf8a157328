// Each analysis, as a question about some run. Those about every run are asked the other way round.

import type { Cell, Step, Write } from './runs';
import type { Flow } from './spread';
import { termsOf, type Term } from './terms';

const writesOf = (step: Step) => step.writes ?? [];
const overwrites = (step: Step, cell: Cell) => writesOf(step).some(({ target }) => target === cell);

/** The cells that are read before they are written. */
export const readLater: Flow = {
  direction: 'backward',
  arising: (step) => [...(step.relevantReads ?? []), ...writesOf(step).flatMap(({ sources }) => sources)],
  across: (step, cell) => (overwrites(step, cell) ? [] : [cell]),
};

/** The cells whose value gets into a relevant read. */
export const relevantLater: Flow = {
  direction: 'backward',
  arising: (step) => step.relevantReads ?? [],
  across: (step, cell) => writesOf(step).find(({ target }) => target === cell)?.sources ?? [cell],
};

/** Follows labels on cells. A fact is the cell, a space, and the label. */
export interface Labelling {
  /** The label of a global before its first write. */
  readonly initial?: string;
  /** The label that a write gives its target. */
  gives(write: Write): string | undefined;
  /** Whether the target takes over the labels of the sources. */
  inherits?(write: Write): boolean;
}

export const NOT_CONSTANT = '?';

export const copiedLiterals: Labelling = {
  initial: NOT_CONSTANT,
  gives: ({ value }) => (value === 'copy' ? undefined : typeof value === 'bigint' ? `${value}` : NOT_CONSTANT),
  inherits: ({ value }) => value === 'copy',
};

export const writtenLiterals: Labelling = {
  initial: NOT_CONSTANT,
  gives: ({ value }) => (typeof value === 'bigint' ? `${value}` : NOT_CONSTANT),
};

export const unsetValues: Labelling = {
  initial: 'unset',
  gives: ({ value }) => (value === 'unset' ? value : undefined),
  inherits: () => true,
};

export function labelFlow({ initial, gives, inherits }: Labelling, globals: readonly Cell[]): Flow {
  return {
    direction: 'forward',
    initial: initial ? globals.map((cell) => `${cell} ${initial}`) : [],
    arising: (step) => writesOf(step).flatMap((write) => (gives(write) ? `${write.target} ${gives(write)}` : [])),
    across(step, fact) {
      if (!step.writes) return [fact];
      const [cell, label] = fact.split(' ');
      const heirs = step.writes.filter((write) => inherits?.(write) && write.sources.includes(cell));
      return [...(overwrites(step, cell) ? [] : [fact]), ...heirs.map(({ target }) => `${target} ${label}`)];
    },
  };
}

/** The terms that were not computed since the start, or since a write of one of their cells. */
export function staleTerms(terms: readonly Term[]): Flow {
  return {
    direction: 'forward',
    initial: terms.map(({ key }) => key),
    arising: (step) => terms.filter(({ cells }) => cells.some((cell) => overwrites(step, cell))).map(({ key }) => key),
    across: unlessComputed,
  };
}

/** The terms of which a cell is written before they are computed. */
export function spoiledTerms(terms: readonly Term[], globals: readonly Cell[]): Flow {
  const spoils = (step: Step, cell: Cell) => overwrites(step, cell) || (step.endsMain && globals.includes(cell));
  return {
    direction: 'backward',
    arising: (step) =>
      terms.filter(({ cells }) => cells.some((cell) => spoils(step, cell))).flatMap(({ key }) => unlessComputed(step, key)),
    across: unlessComputed,
  };
}

function unlessComputed({ evaluates }: Step, key: string): string[] {
  return evaluates && termsOf(evaluates.values, evaluates.frame).some((term) => term.key === key) ? [] : [key];
}
