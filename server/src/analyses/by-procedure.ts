// The analyses that are solved after every edit, as a rule sees them: by name, and one procedure at a time.

import type { Occurrence, Point, Procedure } from '../graph/flow-graph';
import { type Intent, isStandaloneStore } from '../graph/source-facts';
import type { Solution } from './analyser';
import { routinesOf } from './control/routine';
import { UNSET } from './dependence/uninitialized';
import { type SignatureNeeds, signatureNeedsOf } from './signatures';
import { type DeadFate, type FaintFate, fateOfDead, fateOfFaint } from './store-fates';
import { deadnessOf, doubtfulSitesOf, routineAt, routineFinder, storesOf, verdictOf } from './verdicts';

export interface ProcedureResults {
  readonly reachability: { readonly isCalled: boolean; isReached(point: Point): boolean };
  /** In the order of the sites. */
  readonly uselessStores: readonly UselessStore[];
  readonly signature: SignatureNeeds;
  /** The one value that a variable holds at an occurrence, if it is a copy constant. */
  readonly copyConstants: (occurrence: Occurrence) => bigint | undefined;
  /** On which runs a variable is unset at an occurrence. */
  readonly uninitialized: (occurrence: Occurrence) => 'every run' | 'some run' | 'no run';
}

export type ProcedureAnalysis = keyof ProcedureResults;

export type UselessStore = { readonly site: number; readonly intent?: Intent } & (DeadFate | FaintFate);

interface Entry<Result> {
  /** All that the result takes from the solution for one routine, in a form that `===` compares. */
  readonly inputs: readonly ((solution: Solution, routine: number) => unknown)[];
  result(solution: Solution, procedure: Procedure): Result;
}

const ANALYSES: { readonly [Name in ProcedureAnalysis]: Entry<ProcedureResults[Name]> } = {
  reachability: {
    inputs: [({ flows }, routine) => flows[routine]],
    result: (solution, procedure) => {
      const routineOf = routineFinder(solution, procedure);
      return { isCalled: solution.indexOf.has(procedure.symbol), isReached: (point) => routineOf(point) !== undefined };
    },
  },
  uselessStores: {
    // Liveness itself is no input: one new read of a global changes it in most routines, but seldom changes a verdict.
    inputs: [deadnessOf, ({ needs }, routine) => needs[routine]],
    result: (solution, procedure) =>
      doubtfulSitesOf(solution, procedure).flatMap((site) => uselessStoreAt(solution, procedure, site) ?? []),
  },
  signature: { inputs: [({ needs }, routine) => needs[routine]], result: signatureNeedsOf },
  copyConstants: {
    inputs: [({ constants }, routine) => constants[routine]],
    result: (solution, procedure) => (occurrence) => constantAt(solution, procedure, occurrence),
  },
  uninitialized: {
    inputs: [({ uninitialized }, routine) => uninitialized[routine]],
    result: (solution, procedure) => (occurrence) => {
      const routine = routineAt(solution, procedure, occurrence);
      if (routine === undefined || occurrence.variable === undefined) return 'no run';
      const content = solution.uninitialized[routine].at(occurrence.node, occurrence.variable);
      if (content === UNSET) return 'every run';
      return content & UNSET ? 'some run' : 'no run';
    },
  },
};

export function resultsOf<Name extends ProcedureAnalysis>(
  solution: Solution,
  procedure: Procedure,
  names: readonly Name[],
): Pick<ProcedureResults, Name> {
  const entries = names.map((name) => [name, ANALYSES[name].result(solution, procedure)]);
  return Object.fromEntries(entries) as Pick<ProcedureResults, Name>;
}

/** A cache key: `resultsOf` gives the same answers for a procedure while the elements of this list stay the same. */
export function inputsOf(solution: Solution, procedure: Procedure, names: readonly ProcedureAnalysis[]): unknown[] {
  const inputs: unknown[] = [];
  for (const { key } of routinesOf(procedure)) {
    const routine = solution.indexOf.get(key);
    if (routine !== undefined)
      for (const name of names) for (const input of ANALYSES[name].inputs) inputs.push(input(solution, routine));
  }
  return inputs;
}

export function constantAt(solution: Solution, procedure: Procedure, occurrence: Occurrence): bigint | undefined {
  const routine = routineAt(solution, procedure, occurrence);
  if (routine === undefined || occurrence.variable === undefined) return undefined;
  const value = solution.constants[routine].at(occurrence.node, occurrence.variable);
  return typeof value === 'bigint' ? value : undefined;
}

function uselessStoreAt(solution: Solution, procedure: Procedure, site: number): UselessStore | undefined {
  const own = isStandaloneStore(solution.source, procedure, site) ? storesOf(solution, procedure, site) : undefined;
  if (!own) return undefined;
  const verdict = verdictOf(solution, own);
  if (verdict === 'needed') return undefined;
  const graph = solution.graphs[own.routine];
  const intent = solution.source.intentOf?.(procedure, site);
  return { site, intent, ...(verdict === 'dead' ? fateOfDead(graph, own.stores[0]) : fateOfFaint(graph, own.stores)) };
}
