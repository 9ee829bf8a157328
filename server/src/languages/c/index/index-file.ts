// The summary of one C file, for the project's link.

import { groupBy, sameElements } from '../../../base/collections';
import { memoize } from '../../../base/memo';
import { sameData } from '../../../base/same-data';
import { keyOfRecord } from '../../../ir/members';
import { isRecord, isVariable, nameOf, NEEDED, UNPARSED } from '../../../project/keys';
import { type Facts, FactSet, type Mention, shiftedMention, type Summary } from '../../../project/summary';
import type { Source } from '../../language';
import { isGenerated } from '../generated';
import type { LoweredFile } from '../lower/lower-file';
import { isHeaderPath } from '../paths';
import type { ParsedFile } from '../syntax/ast';
import { KEYWORDS, wordsInString } from '../syntax/keywords';
import { type IndexedItem, indexItem } from './index-item';
import { lentPlacesOf } from './lent-places';
import { partsOf, recordsNamedBy } from './pointees';
import { placeOfUnparsed } from './pointer-flow';
import { layoutOf } from './records';

const PACKS = /pragma\s*\(?\s*"?pack\b|pshpack/i;

/** Summarises the versions of one file. Where an edit leaves the facts as they were, they are the same object. */
export class FileIndexer {
  private last?: { readonly inputs: readonly unknown[]; readonly items: readonly IndexedItem[]; readonly facts: Facts };

  summarise({ source, parsed, lowered }: LoweredFile): Summary {
    const [isInHeader, isPacked] = [isHeaderPath(source.path), PACKS.test(source.text)];
    const offsets: number[] = [];
    const items = [...groupBy(lowered, ([{ item }]) => item)].map(([item, definitions]) => {
      const [[, offset]] = definitions;
      const kept = (source.kept?.stores ?? [])
        .filter(({ start, end }) => start <= offset + item.text.length && offset <= end)
        .map(({ start, end }) => ({ start: Math.max(start - offset, 0), end: Math.min(end - offset, item.text.length) }));
      offsets.push(offset);
      return indexItem(
        item,
        definitions.map(([each]) => each),
        { isInHeader, hasIncluders: parsed.hasIncluders, isPacked, kept },
      );
    });
    const mentions = mentionsOf(items, offsets);
    const isRefused = parsed.refusals.length > 0 || parsed.isCxx;
    const keptKeys = (source.kept?.declarations.length ? mentions() : [])
      .filter((mention) => isKeptDeclaration(mention, source))
      .map(({ key }) => key);
    // A generated file keeps its declarations.
    const fixedNames = isGenerated(source) ? [...new Set(mentions().map(({ key }) => nameOf(key)))] : [];
    const inputs = [
      parsed.scope,
      parsed.hasIncluders,
      parsed.hasUnreadHeader,
      parsed.hasUnknownPragma,
      isRefused && source.text,
      fixedNames.join(),
      ...keptKeys,
    ];
    const { last } = this;
    const isSame = last && sameElements(inputs, last.inputs, Object.is) && sameElements(items, last.items, addsSame);
    const facts = isSame
      ? last.facts
      : factsOf(items, parsed, isInHeader, { keptKeys, fixedNames }, isRefused ? source.text : '');
    this.last = { inputs, items, facts };
    return withMentions({ facts, includes: parsed.includes, unreadText: unreadTextOf(parsed) }, mentions);
  }
}

// After most edits nobody asks for the mentions. These two are apart, since a closure in `summarise` would keep the file alive.
const mentionsOf = (items: readonly IndexedItem[], offsets: readonly number[]): (() => Mention[]) =>
  memoize(() => items.flatMap((item, index) => item.mentions.map((mention) => shiftedMention(mention, offsets[index]))));

const withMentions = (summary: Omit<Summary, 'mentions'>, mentions: () => Mention[]): Summary => ({
  ...summary,
  get mentions() {
    return mentions();
  },
});

const addsSame = (one: IndexedItem, other: IndexedItem): boolean =>
  one === other ||
  (sameData(one.facts, other.facts) && sameElements([...one.records.keys()], [...other.records.keys()], Object.is));

const isKeptDeclaration = ({ role, start }: Mention, { kept }: Source): boolean =>
  role === 'definition' && (kept?.declarations ?? []).some((span) => span.start <= start && start <= span.end);

function unreadTextOf({ missingHeaders, refusals, surrounding, hasUnknownPragma }: ParsedFile): string | undefined {
  if (missingHeaders.length > 0) return `the missing header "${missingHeaders[0].name}"`;
  if (refusals.length > 0 || surrounding().isUnknown) return 'text that is not analysed';
  return hasUnknownPragma ? 'a pragma that is not understood' : undefined;
}

function factsOf(
  items: readonly IndexedItem[],
  parsed: ParsedFile,
  isHeader: boolean,
  { keptKeys, fixedNames }: Record<'keptKeys' | 'fixedNames', readonly string[]>,
  refusedText: string,
): Facts {
  const { scope, surrounding, hasIncluders, hasUnreadHeader } = parsed;
  const facts = new FactSet();
  const { names, members, records, macros, otherWords } = surrounding();
  const isLinked = (name: string): boolean => ['variable', 'function'].includes(scope.entity(name)?.kind ?? 'variable');
  for (const item of items) facts.addAll({ ...item.facts, names: item.facts.names?.filter(isLinked) ?? [] });
  for (const type of new Map(items.flatMap((item) => [...item.records])).values())
    for (const part of partsOf(type)) if ('record' in part) facts.addAll(layoutOf(part.record, part));
  for (const word of wordsInString(refusedText)) facts.add('unparsedWords', word);
  for (const name of names) if (scope.entity(name) && isLinked(name)) facts.add('names', name);
  for (const name of members) facts.add('memberNames', name);
  for (const word of [...otherWords, ...fixedNames]) facts.add('otherWords', word);
  for (const [macro, ...body] of macros) {
    for (const word of [macro, ...body]) facts.add('otherWords', word);
    for (const word of body) if (!KEYWORDS.has(word)) facts.add('expands', macro, word);
  }
  for (const key of keptKeys) facts.add('flows', NEEDED, key);

  const { unparsedWords = [], declares = [] } = facts.facts;
  const unparsed = placeOfUnparsed(new Set(unparsedWords));
  for (const word of unparsedWords) {
    const entity = scope.entity(word);
    for (const record of entity ? recordsNamedBy(entity.type) : []) facts.add('moves', record, unparsed);
  }
  for (const key of declares) {
    const entity = isVariable(key) ? scope.entity(key) : undefined;
    const isPrivate = isRecord(key) ? !hasIncluders && !records.has(key) : entity?.storage === 'internal' && !entity.inHeader;
    if (isHeader) facts.add('inHeader', key);
    else if (isPrivate) facts.add('hides', key);
    if (entity && scope.isMentionedElsewhere(key)) facts.add('names', key);
    if (hasUnreadHeader && entity?.kind === 'variable' && entity.storage === 'external') facts.add('sharesWithHeader', key);
  }
  // Of several definitions under `#if`, each file that includes it may take another.
  const shared = isHeader || hasIncluders ? parsed.items.flatMap(({ item }) => item.records) : [];
  for (const [record, { length }] of groupBy(shared, ({ type }) => keyOfRecord(type) as string))
    if (length > 1) facts.add('mayBeReached', record);
  if (!isHeader) for (const place of lentPlacesOf(parsed)) facts.add('moves', place, UNPARSED);
  return facts.facts;
}
