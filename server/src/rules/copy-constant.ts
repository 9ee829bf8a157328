import { groupBy } from '../base/collections';
import { memoize } from '../base/memo';
import { edgesOf, type Occurrence, type Procedure, type Span } from '../graph/flow-graph';
import type { OccurrenceFacts } from '../graph/source-facts';
import { isGlobal } from '../graph/variables';
import type { Language } from '../languages/language';
import { defineRule, type Match } from './rule';
import { MOST_RELATED } from './support/useless-assignment';

export const copyConstant = defineRule({
  name: 'copy-constant',
  level: 'hint',
  summary: 'A read always gives one value.',
  requires: ['copyConstants'],
  findInProcedure: ({ language, procedure, source, copyConstants }) => {
    const suspected = new Set<string>();
    return procedure.occurrences.flatMap((occurrence, index): Match[] => {
      const { name, span } = occurrence;
      const value = isReportedIfConstant(language, source.occurrences[index]) ? copyConstants(occurrence) : undefined;
      if (value === undefined) return [];
      const match = { message: `'${name}' is always ${value} here.`, span, variable: name };
      const stores = source.occurrences[index].isInCondition ? storesOfOnly(value, occurrence, procedure) : [];
      if (stores.length < 2) return [match];
      // One warning for a condition that names the variable twice.
      const key = `${occurrence.variable} ${procedure.statements.findLastIndex((each) => each.span.start <= span.start)}`;
      if (suspected.has(key)) return [match];
      suspected.add(key);
      return [
        {
          ...match,
          suspect: 'never-changes',
          message: `${match.message} All its assignments store ${value}, so one of another value may be missing.`,
          related: stores.slice(0, MOST_RELATED).map((store) => ({ span: store, message: `'${name}' is set to ${value} here.` })),
        },
      ];
    });
  },
  fix: { kind: 'replace' },
});

export function isReportedIfConstant({ reportsConstantsIn }: Language, read: OccurrenceFacts): boolean {
  if (!read.acceptsLiteral || read.isConst) return false;
  return reportsConstantsIn === 'every read' || read.isInCondition === true;
}

/** The places that assign a local, if all of them assign this literal. A parameter also has what its callers pass. */
function storesOfOnly(value: bigint, { variable }: Occurrence, procedure: Procedure): Span[] {
  if (variable === undefined || isGlobal(variable) || variable <= procedure.parameterCount) return [];
  const stores = storesByVariable(procedure).get(variable) ?? [];
  if (!stores.every((store) => store.value.kind === 'literal' && store.value.value === value)) return [];
  return [...new Set(stores.flatMap(({ site }) => site ?? []))].map((site) => procedure.sites[site].span);
}

const storesByVariable = memoize((procedure: Procedure) =>
  groupBy(
    edgesOf(procedure).flatMap((edge) => (edge.kind === 'assign' && edge.value.kind !== 'unset' ? edge : [])),
    ({ target }) => target,
  ),
);
