// Several strategies' answers for one program, side by side.

import { type Cost, MOST_STEPS } from '../../analyses';
import { counted, textOfJson, textOfLines } from '../terminal';

type Place = { readonly path: string } & ({ readonly line: number; readonly column: number } | { readonly predicate: string });

/** All answers list the same places, in the same order. */
export interface Answer {
  readonly name: string;
  /** Undefined where the strategy gave up. */
  readonly cost: Cost | undefined;
  readonly places: readonly { readonly place: Place; readonly facts: readonly string[] }[];
}

export interface Comparison {
  readonly analysis: string;
  readonly paths: readonly string[];
  /** How many facts any of the strategies finds. */
  readonly facts: number;
  readonly strategies: readonly { readonly name: string; readonly facts: number; readonly cost: Cost | null }[];
  /** By the strategy's name, the facts that it finds and another does not. */
  readonly differences: readonly (Place & { readonly facts: Readonly<Record<string, readonly string[]>> })[];
}

export const COMPARISON_FORMATS = {
  text: (comparisons: readonly Comparison[]): string => textOfLines(comparisons.flatMap(linesOf)),
  json: (comparisons: readonly Comparison[]): string => textOfJson({ comparisons }),
};

export function comparisonOf(analysis: string, paths: readonly string[], answers: readonly Answer[]): Comparison {
  let total = 0;
  const differences = answers[0].places.flatMap(({ place }, index) => {
    const found = answers.map(({ places }) => new Set(places[index].facts));
    total += new Set(found.flatMap((facts) => [...facts])).size;
    const disputed = found.map((facts) => [...facts].filter((fact) => !found.every((others) => others.has(fact))));
    if (disputed.every((facts) => facts.length === 0)) return [];
    return [{ ...place, facts: Object.fromEntries(answers.map(({ name }, answer) => [name, disputed[answer]])) }];
  });
  const strategies = answers.map(({ name, places, cost }) => ({
    name,
    facts: places.reduce((sum, { facts }) => sum + facts.length, 0),
    cost: cost ?? null,
  }));
  return { analysis, paths, facts: total, strategies, differences };
}

function linesOf({ analysis, paths, facts, strategies, differences }: Comparison): string[] {
  const width = Math.max(...strategies.map(({ name }) => name.length));
  const row = (name: string, text: string): string => `  ${name.padEnd(width)}  ${text}`;
  const differencesIn = (path: string): string[] => {
    const own = differences.filter((difference) => difference.path === path);
    if (own.length === 0) return [`${path}: all strategies find the same ${analysis}`];
    return own.flatMap((difference) => [
      'line' in difference
        ? `${path}:${difference.line}:${difference.column}`
        : `${path}: ${analysis} of ${difference.predicate}`,
      ...strategies.map(({ name }) => row(name, difference.facts[name].join(', ') || '-')),
    ]);
  };
  return [
    ...paths.flatMap(differencesIn),
    'Cost',
    ...strategies.map(({ name, cost }) => row(name, wordsFor(cost))),
    'Precision',
    ...strategies.map((strategy) => row(strategy.name, `${strategy.facts} of ${counted(facts, 'fact')}`)),
  ];
}

function wordsFor(cost: Cost | null): string {
  if (!cost) return `gave up after ${MOST_STEPS.listing} steps, so it has only the copy constants`;
  return `${cost.unknowns} unknowns, ${cost.steps} steps${cost.isWidened ? ', widened' : ''}`;
}
