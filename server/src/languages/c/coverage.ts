// What of a file was analysed, and why the rest was not.

import type { Linked } from '../../link/linked';
import type { PlacedProcedure, Problem, SkippedProcedure, Source, TranslatedFile } from '../language';
import type { LoweredFile } from './lower/lower-file';
import type { Item, ParsedFile, Unparsed } from './syntax/ast';
import { spanOf, tokenAt } from './syntax/queries';
import { countStores, unparsedRangesIn } from './unparsed/stores';

/** `linked` has one for each of the file's definitions. */
export function translatedFileOf({ source, parsed, lowered, unit }: LoweredFile, linked: readonly Linked[]): TranslatedFile {
  if (parsed.isCxx) return { ...refusedFileOf(source, parsed, { cause: 'C++', reason: 'its file is C++' }), problems: [] };
  if (parsed.refusals.length > 0) {
    const refused = refusedFileOf(source, parsed, { cause: 'limit', reason: 'its file passes a limit' });
    return { ...refused, countUnanalysedStores: () => countStores(parsed, (definition) => [definition]) };
  }
  const procedures: PlacedProcedure[] = [];
  const skipped: SkippedProcedure[] = [];
  const problems = missingHeadersOf(parsed);
  let analysed = 0;
  lowered.forEach(([{ item, syntax }, offset], index) => {
    const procedure = linked[index].code?.procedure;
    if (procedure) procedures.push({ procedure, offset });
    if (procedure?.name) analysed++;
    if (syntax.kind !== 'unparsed') return;
    const span = placedSpan(item, syntax.at, offset);
    if (syntax.pastLimit) problems.push({ rule: 'limit', message: `This code is not analysed, because ${syntax.reason}.`, span });
    if (syntax.functionName === undefined) return;
    skipped.push({
      ...nameAt(item, syntax.functionName, offset),
      cause: syntax.pastLimit ? 'limit' : 'syntax',
      // Counting lines would cost each edit a pass over the text.
      get reason() {
        return reasonOf(source, syntax, span.start);
      },
    });
  });
  const countUnanalysedStores = (): number => countStores(parsed, unparsedRangesIn);
  return {
    source,
    procedures,
    problems,
    procedureCount: analysed + skipped.length,
    skipped,
    countUnanalysedStores,
    outside: unit.outside,
  };
}

type Why = Pick<SkippedProcedure, 'cause' | 'reason'>;

function refusedFileOf(source: Source, parsed: ParsedFile, why: Why): TranslatedFile {
  const skipped = parsed.items.flatMap(({ item, offset }) =>
    item.definitions.flatMap((definition) => {
      if (definition.kind === 'declaration') return [];
      const name = definition.kind === 'function' ? definition.declarator.nameToken : definition.functionName;
      return name === undefined ? [] : [{ ...nameAt(item, name, offset), ...why }];
    }),
  );
  const limits = parsed.refusals.map(({ message, span }): Problem => ({ rule: 'limit', message, span }));
  return { source, procedures: [], problems: missingHeadersOf(parsed).concat(limits), procedureCount: skipped.length, skipped };
}

function missingHeadersOf({ missingHeaders }: ParsedFile): Problem[] {
  return missingHeaders.map(({ name, span, fault }) => ({
    rule: 'missing-header',
    message: fault
      ? `"${name}" cannot be read, so less is reported: ${fault}.`
      : `The header "${name}" was not found, so less is reported. Give its folder with -I or faint.includePaths.`,
    span,
    header: name,
    ...(fault && { isUnreadable: true }),
  }));
}

function nameAt(item: Item, nameToken: number, offset: number): Pick<SkippedProcedure, 'name' | 'span'> {
  return { name: item.tokens[nameToken].text, span: placedSpan(item, nameToken, offset) };
}

function reasonOf({ text }: Source, { reason }: Unparsed, position: number): string {
  return `${reason}, on line ${text.slice(0, position).split(/\r\n?|\n/).length}`;
}

function placedSpan(item: Item, token: number, offset: number): Problem['span'] {
  const { start, end } =
    item.tokens.length > 0 ? spanOf(item, tokenAt(Math.min(token, item.tokens.length - 1))) : { start: 0, end: 0 };
  return { start: start + offset, end: end + offset };
}
