// The parameters and the result that a procedure could do without. They are judged only where its signature is free to change.

import type { Procedure, Site, Span } from '../graph/flow-graph';
import { FIRST_PARAMETER, RESULT } from '../graph/variables';
import { reach } from '../solver/search';
import type { Solution } from './analyser';
import { siteOf } from './dependence/needs';
import type { Value } from './dependence/value-graph';
import { fateOfFaint } from './store-fates';

export interface SignatureNeeds {
  readonly faintParameters: readonly FaintParameter[];
  readonly isResultIgnored: boolean;
  /** The sites whose values go into an ignored result. */
  readonly feedingResult: ReadonlySet<number>;
}

export interface FaintParameter {
  readonly name: string;
  readonly span: Span;
  readonly readers: readonly Site[];
}

const ALL_NEEDED: SignatureNeeds = { faintParameters: [], isResultIgnored: false, feedingResult: new Set() };

export function signatureNeedsOf(solution: Solution, procedure: Procedure): SignatureNeeds {
  const { freeSignature } = solution.source.sourceFactsOf(procedure);
  const routine = solution.indexOf.get(procedure.symbol);
  if (!freeSignature || routine === undefined) return ALL_NEEDED;
  const { graph, isNeeded } = solution.needs[routine];

  const parameters = procedure.locals.slice(FIRST_PARAMETER, FIRST_PARAMETER + procedure.parameterCount);
  const faintParameters = parameters.flatMap(({ name, declaration }, index) => {
    const entry = graph.entries.get(FIRST_PARAMETER + index);
    if (!declaration || !entry || isNeeded(entry)) return [];
    const { readers } = fateOfFaint(graph, [entry]);
    return readers.length > 0 ? [{ name, span: declaration.span, readers }] : [];
  });

  const result = freeSignature.hasResult ? graph.exits.get(RESULT) : undefined;
  if (!result || isNeeded(result)) return { ...ALL_NEEDED, faintParameters };
  const sources = reach<Value>([result], (value) => graph.inputsOf(value, 'computed'));
  return { faintParameters, isResultIgnored: true, feedingResult: new Set([...sources].flatMap((value) => siteOf(value) ?? [])) };
}
