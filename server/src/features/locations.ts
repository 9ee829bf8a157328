// From offsets in a file to the graph, and from the graph's variables to their names.

import { memoize } from '../base/memo';
import type { Occurrence, Procedure, Span } from '../graph/flow-graph';
import { isGlobal, type VariableId } from '../graph/variables';
import type { PlacedProcedure, TranslatedFile, Translation } from '../languages/language';
import { groupBy, partitionPoint } from '../base/collections';
import { Lines, shifted, touches } from './text';

export function fileOf({ files }: Translation, path: string): TranslatedFile {
  const file = files.find(({ source }) => source.path === path);
  if (!file) throw new Error(`${path} is not part of the analysed program`);
  return file;
}

export function proceduresAt(file: TranslatedFile, span: Span): PlacedProcedure[] {
  const { procedures } = file;
  const ends = furthestEndsOf(file);
  const spanOf = ({ procedure, offset }: PlacedProcedure): Span => shifted(procedure.span, offset);
  const first = partitionPoint(procedures.length, (index) => ends[index] < span.start);
  const after = partitionPoint(procedures.length, (index) => spanOf(procedures[index]).start <= span.end);
  return procedures.slice(first, after).filter((placed) => touches(spanOf(placed), span));
}

/** For each procedure, the furthest end of it and those before it, which it may overlap. */
const furthestEndsOf = memoize(({ procedures }: TranslatedFile) => {
  let furthest = 0;
  return procedures.map(({ procedure, offset }) => (furthest = Math.max(furthest, offset + procedure.span.end)));
});

export interface PlacedOccurrence extends PlacedProcedure {
  readonly occurrence: Occurrence;
  /** Its index in the procedure's occurrences. */
  readonly index: number;
}

export function occurrencesAt(file: TranslatedFile, span: Span): PlacedOccurrence[] {
  return proceduresAt(file, span).flatMap(({ procedure, offset }) =>
    procedure.occurrences.flatMap((occurrence, index) =>
      touches(shifted(occurrence.span, offset), span) ? [{ procedure, offset, occurrence, index }] : [],
    ),
  );
}

/** The occurrence at a cursor. Where a struct's name and its member's both touch it, this is the shorter one. */
export function occurrenceAt(file: TranslatedFile, offset: number): PlacedOccurrence | undefined {
  const width = ({ occurrence: { span } }: PlacedOccurrence): number => span.end - span.start;
  return occurrencesAt(file, { start: offset, end: offset }).sort((a, b) => width(a) - width(b))[0];
}

/** The line and the column, which count from 1, are those of the span's start. */
export interface Location {
  readonly path: string;
  readonly span: Span;
  readonly line: number;
  readonly column: number;
}

/** Where a span of a procedure lies. Undefined for a procedure that has no text. */
export function locate(translation: Translation, procedure: Procedure, span: Span): Location | undefined {
  const home = filesOfProcedures(translation).get(procedure);
  if (!home) return undefined;
  const placed = shifted(span, home.offset);
  return { path: home.file.source.path, span: placed, ...linesOf(home.file).positionAt(placed.start) };
}

export const linesOf = memoize(({ source }: TranslatedFile) => new Lines(source.text));

const filesOfProcedures = memoize(
  ({ files }: Translation) =>
    new Map(files.flatMap((file) => file.procedures.map(({ procedure, offset }) => [procedure, { file, offset }] as const))),
);

/** The variables that code at one offset in a procedure can name. */
export class VisibleVariables {
  /** `at` counts from the procedure's start. */
  constructor(
    private readonly translation: Translation,
    private readonly procedure: Procedure,
    private readonly at: number,
  ) {}

  nameOf(variable: VariableId): string {
    return isGlobal(variable) ? this.translation.globalName(variable) : this.procedure.locals[variable].name;
  }

  has(variable: VariableId): boolean {
    // A part of a struct that has no name, such as its padding.
    if (this.nameOf(variable).includes('.<')) return false;
    if (isGlobal(variable) && !setOfGlobals(this.translation.globalsIn(this.procedure)).has(variable)) return false;
    const innermost = localsByName(this.procedure)
      .get(this.nameOf(variable))
      ?.find(({ scope }) => scope.start <= this.at && this.at < scope.end);
    return innermost ? innermost.variable === variable : isGlobal(variable);
  }

  all(): VariableId[] {
    return [...this.procedure.locals.keys(), ...this.translation.globalsIn(this.procedure)].filter((variable) =>
      this.has(variable),
    );
  }

  /** The sorted names of those among the variables that are visible. */
  namesOf(variables: readonly VariableId[]): string[] {
    return variables
      .filter((variable) => this.has(variable))
      .map((variable) => this.nameOf(variable))
      .sort();
  }
}

const setOfGlobals = memoize((globals: readonly VariableId[]) => new Set(globals));

/** A procedure's declared locals by name, each list with the innermost scope first. */
const localsByName = memoize(({ locals }: Procedure) => {
  const declared = locals.flatMap(({ name, declaration }, variable) =>
    declaration ? [{ name, variable, scope: declaration.scope }] : [],
  );
  return groupBy(
    declared.sort((a, b) => b.scope.start - a.scope.start),
    ({ name }) => name,
  );
});
