// Sets of concrete non-atomic runs, and their abstraction by the definitions of the paper (sections 3.3 and 4.2 to 4.7).
// Each run holds one mark, where its code returns.

import type { Move, Runs } from '../../server/src/analyses/traces/operators';
import type { Trace } from '../../server/src/analyses/traces/trace';
import { EMPTY, has, membersOf, setOf } from '../../server/src/solver/bit-set';
import { antichain } from './support';

export const VARIABLES = [0, 1, 2, 3];

/** A program variable is a number. A symbol is a virtual variable, private to one assignment. */
type Variable = number | symbol;
export type Run = readonly { readonly target: Variable; readonly sources: readonly Variable[] }[];

const MARK = { target: Symbol(), sources: [] };
export const SKIPS: Run[] = [[MARK]];

const early = (run: Run): Run => run.slice(0, run.indexOf(MARK));
const late = (run: Run): Run => run.slice(run.indexOf(MARK) + 1);

/** An assignment reads, and later writes. One that need not overwrite may also do nothing. */
export function runsOfMove({ target, sources, overwrites }: Move): Run[] {
  const held = Symbol();
  const run = [{ target: held, sources }, { target, sources: [held] }, MARK];
  return overwrites ? [run] : [run, ...SKIPS];
}

export const concatenations = (before: Run[], after: Run[]): Run[] =>
  before.flatMap((left) => after.flatMap((right) => shuffles(late(left), right).map((rest) => [...early(left), ...rest])));

/** The later of the two marks counts. */
export const interleavings = (one: Run[], other: Run[]): Run[] =>
  one.flatMap((left) => other.flatMap((right) => shuffles(left, right).map((run) => [...early(run), ...late(run)])));

export function prefixes(runs: Run[]): Run[] {
  const steps = runs.map((run) => [...early(run), ...late(run)]);
  return [...SKIPS, ...steps.flatMap((run) => run.map((_, index) => [...run.slice(0, index + 1), MARK]))];
}

export const spawns = (threads: Run[]): Run[] => prefixes(threads).flatMap((run) => shuffles(early(run), [MARK]));

const killedBy = (runs: Run[]) => setOf(VARIABLES.filter((variable) => runs.every((run) => writes(early(run), variable))));

/** With every trace that some run exhibits, but for the empty one. */
export function described(runs: Run[]): Runs {
  const traces = new Map(runs.flatMap(tracesOf).map((trace) => [`${show(trace)} ${trace.killed}`, trace]));
  return { killed: killedBy(runs), traces: [...traces.values()] };
}

export function abstraction(runs: Run[]): Runs {
  const [{ killed, traces }, into] = [described(runs), antichain()];
  into.addAll(traces);
  return { killed, traces: into.traces() };
}

/** Equal for sets of traces that subsume each other. A trace that is all late counts once for each variable that it spares. */
export function canonical({ killed, traces }: Runs) {
  const strongest = (some: readonly Trace[]) => {
    const distinct = [...new Map(some.map((trace) => [show(trace), trace])).values()];
    return distinct
      .filter((trace) => !distinct.some((other) => other !== trace && subsumes(other, trace)))
      .map(show)
      .sort();
  };
  const sparing = VARIABLES.map((variable) =>
    strongest(traces.filter((trace) => isAllLate(trace) && !has(trace.killed, variable))),
  );
  return { killed: membersOf(killed), traces: strongest(traces), sparing };
}

function tracesOf(run: Run): Trace[] {
  const dependences = dependencesOf(run);
  const mark = run.indexOf(MARK);
  const traceOf = (chain: Dependence[]): Trace => {
    const variables = chain.flatMap(({ from, to }) => [from, to]);
    const times = chain.flatMap(({ start, end }) => [start, end - 1]).filter((time) => time < mark);
    const isInVariable = times.length > 0 && times.length % 2 === 0;
    return {
      first: variables[0],
      last: variables.at(-1)!,
      gaps: String.fromCharCode(...variables.slice(1, -1)),
      late: variables.length - times.length,
      fromStart: times.length > 0 && !writes(run.slice(0, times[0]), variables[0]),
      toEnd: !isInVariable || !writes(run.slice(times.at(-1)! + 1, mark), variables[times.length - 1]),
      killed: times.length === 0 ? killedBy([run]) : EMPTY,
    };
  };
  const extensions = (chain: Dependence[]): Trace[] => [
    traceOf(chain),
    ...dependences.filter(({ start }) => start >= chain.at(-1)!.end).flatMap((next) => extensions([...chain, next])),
  ];
  return dependences.flatMap((dependence) => extensions([dependence]));
}

/** (1, ⟨(a, b), (c, d)⟩, 0) is shown as `1 ab cd 0`, and with a mark before its last event as `1 ab c|d 0`. */
export function show({ first, last, fromStart, toEnd, gaps, late }: Trace): string {
  const variables = [first, ...Array.from(gaps, (gap) => gap.charCodeAt(0)), last];
  const letters = variables.map(
    (variable, at) => `${at === variables.length - late ? '|' : ''}${(variable + 10).toString(36)}${at % 2 === 1 ? ' ' : ''}`,
  );
  return `${Number(fromStart)} ${letters.join('')}${Number(toEnd)}`;
}

const isAllLate = ({ gaps, late }: Trace) => late === gaps.length + 2;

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

/** Each gap of a trace, and its end, with how late it is. */
function gapsOf({ gaps, last, late, toEnd }: Trace) {
  const all = [...(gaps.match(/../gs) ?? []), `${last}`];
  return all.map((gap, index) => {
    const eventsAfter = 2 * (all.length - 1 - index);
    return { gap, rank: eventsAfter === late ? 1 + Number(toEnd) : eventsAfter < late ? 3 : 0 };
  });
}

function subsumes(one: Trace, other: Trace): boolean {
  if (one.first !== other.first || one.fromStart < other.fromStart || isAllLate(one) < isAllLate(other)) return false;
  const unmatched = gapsOf(one);
  for (const { gap, rank } of gapsOf(other)) if (unmatched[0]?.gap === gap && unmatched[0].rank >= rank) unmatched.shift();
  return unmatched.length === 0;
}

function shuffles(left: Run, right: Run): Run[] {
  if (left.length === 0 || right.length === 0) return [[...left, ...right]];
  return [
    ...shuffles(left.slice(1), right).map((rest) => [left[0], ...rest]),
    ...shuffles(left, right.slice(1)).map((rest) => [right[0], ...rest]),
  ];
}

const writes = (run: Run, variable: Variable) => run.some(({ target }) => target === variable);
