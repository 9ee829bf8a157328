// Sets of concrete non-atomic runs, and their abstraction by the definitions of the paper (sections 3.3 and 4.2 to 4.7).

import type { Trace } from '../../server/src/analyses/traces/antichain';
import type { Move, Runs } from '../../server/src/analyses/traces/operators';
import { setOf } from '../../server/src/solver/bit-set';

/** A program variable is a number. A symbol is a virtual variable, private to one assignment. */
type Variable = number | symbol;
export type Run = readonly { readonly target: Variable; readonly sources: readonly Variable[] }[];

/** An assignment reads, and later writes. One that need not overwrite may also do nothing. */
export function runsOfMove({ target, sources, overwrites }: Move): Run[] {
  const held = Symbol();
  const run = [
    { target: held, sources },
    { target, sources: [held] },
  ];
  return overwrites ? [run] : [run, []];
}

export const concatenations = (before: Run[], after: Run[]): Run[] =>
  before.flatMap((left) => after.map((right) => [...left, ...right]));

export const interleavings = (one: Run[], other: Run[]): Run[] =>
  one.flatMap((left) => other.flatMap((right) => shuffles(left, right)));

export const prefixes = (runs: Run[]): Run[] => runs.flatMap((run) => [[], ...run.map((_, index) => run.slice(0, index + 1))]);

export function abstraction(runs: Run[]): Runs {
  const written = runs[0].map(({ target }) => target).filter((target) => typeof target === 'number');
  const traces = [...new Map(runs.flatMap(tracesOf).map((trace) => [show(trace), trace])).values()];
  return {
    killed: setOf(written.filter((variable) => runs.every((run) => writes(run, variable)))),
    traces: traces.filter((trace) => !traces.some((other) => other !== trace && subsumes(other, trace))),
  };
}

/** Every trace that the run exhibits, but for the empty one. */
export function tracesOf(run: Run): Trace[] {
  const dependences = dependencesOf(run);
  const extensions = (opening: Dependence, closing: Dependence, gaps: string): Trace[] => [
    ...bits(!writes(run.slice(0, opening.start), opening.from)).flatMap((fromStart) =>
      bits(!writes(run.slice(closing.end), closing.to)).map((toEnd) => ({
        first: opening.from,
        last: closing.to,
        fromStart,
        toEnd,
        gaps,
      })),
    ),
    ...dependences
      .filter(({ start }) => start >= closing.end)
      .flatMap((next) => extensions(opening, next, gaps + String.fromCharCode(closing.to, next.from))),
  ];
  return dependences.flatMap((dependence) => extensions(dependence, dependence, ''));
}

/** (1, ⟨(a, b), (c, d)⟩, 0) is shown as `1 ab cd 0`. */
export function show({ first, last, fromStart, toEnd, gaps }: Trace): string {
  const variables = [first, ...Array.from(gaps, (gap) => gap.charCodeAt(0)), last];
  const letters = variables.map((variable) => (variable + 10).toString(36)).join('');
  return `${Number(fromStart)} ${letters.replace(/../g, '$& ')}${Number(toEnd)}`;
}

/** The steps from `start` up to `end` carry the value of `from` into `to`. */
interface Dependence {
  readonly from: number;
  readonly to: number;
  readonly start: number;
  readonly end: number;
}

function dependencesOf(run: Run): Dependence[] {
  const found: Dependence[] = [];
  for (const [start, read] of run.entries()) {
    const origins = read.sources.filter((source) => typeof source === 'number');
    const holders = new Set([read.target]);
    for (let at = start + 1; at < run.length; at++) {
      const { target, sources } = run[at];
      if (sources.some((source) => holders.has(source))) holders.add(target);
      else holders.delete(target);
      if (typeof target === 'number' && holders.has(target))
        found.push(...origins.map((from) => ({ from, to: target, start, end: at + 1 })));
    }
  }
  return found;
}

function subsumes(one: Trace, other: Trace): boolean {
  if (one.first !== other.first || one.last !== other.last) return false;
  if (one.fromStart !== other.fromStart || one.toEnd !== other.toEnd) return false;
  let unmatched = one.gaps;
  for (const gap of other.gaps.match(/../gs) ?? []) if (unmatched.startsWith(gap)) unmatched = unmatched.slice(2);
  return unmatched === '';
}

function shuffles(left: Run, right: Run): Run[] {
  if (left.length === 0 || right.length === 0) return [[...left, ...right]];
  return [
    ...shuffles(left.slice(1), right).map((rest) => [left[0], ...rest]),
    ...shuffles(left, right.slice(1)).map((rest) => [right[0], ...rest]),
  ];
}

const writes = (run: Run, variable: Variable) => run.some(({ target }) => target === variable);
const bits = (mayBeSet: boolean) => (mayBeSet ? [true, false] : [false]);
