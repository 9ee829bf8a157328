// What the user points at: a variable's name, or an expression such as `*p` or `s->a`.

import { routineAt, routinesOf } from '../../analyses';
import { isAccess, type AccessEdge } from '../../graph/edges';
import type { Occurrence, Procedure, Span } from '../../graph/flow-graph';
import type { Mention } from '../../graph/trail';
import type { VariableId } from '../../graph/variables';
import type { PlacedProcedure, TranslatedFile, Translation } from '../../languages/language';
import type { Snapshot } from '../../workspace/session';
import { proceduresAt, VisibleVariables } from '../locations';
import { shifted, touches } from '../text';

/** It has an occurrence where it is one variable of the graph or is pinned, and a mention where the language has pointers. */
export interface Name extends PlacedProcedure, Pick<Occurrence, 'name' | 'span' | 'role'> {
  readonly occurrence?: Occurrence;
  readonly mention?: Mention;
}

export const widthOf = ({ start, end }: Span): number => end - start;
export const covers = (outer: Span, inner: Span): boolean => outer.start <= inner.start && inner.end <= outer.end;

/** Those whose span is the narrowest that covers another. */
export function narrowestRound<Item>(inner: Span, items: readonly Item[], spanOf: (item: Item) => Span): Item[] {
  const round = items.filter((item) => covers(spanOf(item), inner));
  const least = round.reduce((width, item) => Math.min(width, widthOf(spanOf(item))), Infinity);
  return round.filter((item) => widthOf(spanOf(item)) === least);
}

/** The names that touch a span of a file, the narrowest first. */
export function namesAt(translation: Translation, file: TranslatedFile, at: Span): Name[] {
  return proceduresAt(file, at)
    .flatMap(({ procedure, offset }) => {
      const isThere = ({ span }: Occurrence | Mention): boolean => touches(shifted(span, offset), at);
      const occurrences = procedure.occurrences.filter(isThere);
      const mentions = translation.trailOf?.(procedure)?.mentions.filter(isThere) ?? [];
      return [...occurrences, ...mentions].map(({ name, span, role }): Name => {
        const isSame = (other: Occurrence | Mention): boolean =>
          other.role === role && other.span.start === span.start && other.span.end === span.end;
        return { procedure, offset, name, span, role, occurrence: occurrences.find(isSame), mention: mentions.find(isSame) };
      });
    })
    .sort((a, b) => widthOf(a.span) - widthOf(b.span));
}

/** A struct has one for each member. */
export function variablesNamed(translation: Translation, { procedure, name, span, occurrence, mention }: Name): VariableId[] {
  if (occurrence || mention?.isIndirect) return occurrence?.variable === undefined ? [] : [occurrence.variable];
  const visible = new VisibleVariables(translation, procedure, span.end);
  return visible.all().filter((variable) => visible.nameOf(variable).startsWith(`${name}.`));
}

/** Whether some run gets to a name, or else to its statement. */
export function isReached(
  { solution }: Snapshot,
  { procedure, span, occurrence }: Pick<Name, 'procedure' | 'span' | 'occurrence'>,
): boolean {
  const point = occurrence ?? procedure.statements.findLast((statement) => covers(statement.span, span));
  return point ? routineAt(solution, procedure, point) !== undefined : solution.indexOf.has(procedure.symbol);
}

/** The positions in the solution of a procedure's routines. */
export const routinesIn = ({ solution }: Snapshot, procedure: Procedure): number[] =>
  routinesOf(procedure).flatMap(({ key }) => solution.indexOf.get(key) ?? []);

export interface Reader {
  readonly routine: number;
  readonly edge: AccessEdge;
  readonly variable: VariableId;
}

export const readersIn = ({ solution }: Snapshot, routines: readonly number[], variables: readonly VariableId[]): Reader[] =>
  routines.flatMap((routine) =>
    solution.flows[routine].edges
      .filter(isAccess)
      .flatMap((edge) => edge.reads.filter((read) => variables.includes(read)).map((variable) => ({ routine, edge, variable }))),
  );
