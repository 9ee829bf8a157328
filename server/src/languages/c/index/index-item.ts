// What one top-level item adds to its file's summary.

import { groupBy } from '../../../base/collections';
import { memoize } from '../../../base/memo';
import type { Span } from '../../../graph/flow-graph';
import { keyOfRecord } from '../../../ir/members';
import type { CType, RecordDefinition } from '../../../ir/types';
import { INERT_ON_FUNCTIONS } from '../../../memory/attributes';
import { BYTES, memberKey, NEEDED, parameterKey, resultKey } from '../../../project/keys';
import { type Facts, FactSet, type Mention } from '../../../project/summary';
import { intentOf } from '../intent/intent';
import { libraryName, runtimeMayRead, systemMayDefine } from '../library/library';
import type { Lowered } from '../lower/lower-item';
import type { Declaration, FunctionDefinition, Item } from '../syntax/ast';
import { cutOfDeclarator } from './cuts';
import { MentionFinder } from './mentions';
import { functionBehind, holdsPointer } from './pointees';
import { PointerFlow } from './pointer-flow';
import { defineRecord } from './records';
import { addValueFlow } from './value-flow';

export interface IndexedItem {
  readonly facts: Facts;
  readonly mentions: readonly Mention[];
  /** The complete records that it uses. */
  readonly records: ReadonlyMap<RecordDefinition, CType>;
}

/** What an item's facts depend on, apart from the item. */
export interface ItemSetting {
  /** Other files compile it in their own ways. */
  readonly isInHeader: boolean;
  /** Its file is a `.c` file that another includes. */
  readonly hasIncluders: boolean;
  /** Its file has a pragma that packs records. */
  readonly isPacked: boolean;
  /** Where comments keep stores. */
  readonly kept: readonly Span[];
}

export const indexItem = memoize(
  (item: Item, lowered: readonly Lowered[], setting: ItemSetting): IndexedItem => {
    const facts = new FactSet();
    const finder = new MentionFinder(item, facts);
    const isShared = setting.isInHeader || setting.hasIncluders;
    for (const { syntax, ir, stores } of lowered) {
      addValueFlow(ir, facts, setting.kept, suspectSitesOf({ ir, stores }));
      if (syntax.kind === 'unparsed') {
        finder.noteUnparsed(syntax);
        continue;
      }
      const flow = new PointerFlow(item, facts, isShared, syntax.kind === 'function' ? syntax : undefined);
      finder.walk(syntax, flow);
      finder.finish(syntax);
      flow.finish(finder.unparsed);
      const mayBeReplaced = setting.isInHeader || ir.conditions.length > 0;
      if (syntax.kind === 'function') defineFunction(syntax, mayBeReplaced, facts);
      else defineVariables(syntax, mayBeReplaced, facts);
    }
    for (const record of item.foreignRecords) facts.add('moves', record, BYTES);
    for (const word of finder.unparsed) facts.add('unparsedWords', word);
    for (const { text, start } of [...item.unusedWords, ...item.otherUnusedWords])
      facts.add(/(?:\.|->)\s*$/.test(item.text.slice(Math.max(start - 8, 0), start)) ? 'memberNames' : 'names', text);
    // A symbol can be looked up by its name, as with `dlsym`.
    for (const { kind, text } of item.tokens)
      if (kind === 'string' && /^"\w+"$/.test(text)) facts.add('names', text.slice(1, -1));
    const says = (word: RegExp): boolean => item.records.length > 0 && item.tokens.some(({ text }) => word.test(text));
    const [isPacked, isAligned] = [setting.isPacked || says(/packed/i), says(/alignas|aligned/i)];
    for (const record of item.records) {
      defineRecord(record, { isPacked, isShared }, facts);
      // A member that is aligned places those after it too.
      if (isAligned) facts.add('measures', keyOfRecord(record.type) as string);
      finder.noteType(record.type);
      for (const member of record.members) {
        const { text, origin, start, end, invocation } = member.name;
        if (origin === 'macro') continue;
        const isAlone = !invocation || record.members.every(({ name }) => name.invocation !== invocation || name.start === start);
        const cut = isAlone ? cutOfDeclarator(item, member) : undefined;
        finder.mentions.push({ key: memberKey(keyOfRecord(record.type), text), role: 'definition', start, end, cut });
      }
    }
    return { facts: facts.facts, mentions: finder.mentions, records: finder.records };
  },
  {
    dependsOn: (...[, , { isInHeader, hasIncluders, isPacked, kept }]) => [
      isInHeader,
      hasIncluders,
      isPacked,
      ...kept.flatMap(({ start, end }) => [start, end]),
    ],
    storeOnKey: true,
  },
);

/** Those that store to a member. Its name is stored to twice or lies in a copy, and asking that first spares most functions a survey. */
function suspectSitesOf({ ir: { sites }, stores }: Pick<Lowered, 'ir' | 'stores'>): Set<number> {
  const byName = groupBy(sites, ({ name }) => name);
  const mayBe = (name: string): boolean => name.includes('.') || (name.includes('->') && byName.get(name)?.length !== 1);
  const isSuspect = (site: number): boolean =>
    stores.ofSites[site]?.some((store) => typeof intentOf(store) === 'object') === true;
  return new Set([...sites.keys()].filter((site) => mayBe(sites[site].name) && isSuspect(site)));
}

function defineFunction(definition: FunctionDefinition, isConditional: boolean, facts: FactSet): void {
  const heads = [definition, ...definition.otherHeads];
  for (const { declarator, parameters } of heads) {
    const { name, storage, type, varies, attributes, inHeader } = declarator.entity;
    facts.add('declares', name);
    // It may be a test's stand-in for the library's.
    if (storage === 'external' && libraryName(name)) continue;
    if (inHeader) facts.add('sharesWithHeader', name);
    const keys = [...parameters.keys(), ...(functionBehind(type)?.variadic ? (['...'] as const) : [])].map((index) =>
      parameterKey(name, index),
    );
    const mayBeReplaced =
      isConditional || varies || heads.length > 1 || [...attributes].some((each) => !INERT_ON_FUNCTIONS.has(each));
    for (const key of [...keys, resultKey(name)]) facts.add('defines', key);
    for (const key of mayBeReplaced ? keys : []) facts.add('flows', NEEDED, key);
    for (const [index, { entity }] of parameters.entries())
      if (mayBeReplaced && holdsPointer(entity.type)) facts.add('mayBeStubs', keys[index]);
    // The linker can send the calls of a function to its wrapper.
    if (name.startsWith('__wrap_')) facts.add('names', name.slice('__wrap_'.length));
    if (name === 'main' || heads.length > 1) facts.add('flows', NEEDED, resultKey(name));
  }
}

function defineVariables({ declarators }: Declaration, mayBeReplaced: boolean, facts: FactSet): void {
  for (const { entity, isExtern, initializer } of declarators) {
    const { name, kind, storage, inHeader } = entity;
    if (kind === 'typedef') facts.add('holdsPointers', name);
    else facts.add('declares', name);
    if (kind === 'variable' && isExtern && !systemMayDefine(name)) facts.add('expects', name);
    if (kind !== 'variable' || (isExtern && !initializer)) continue;
    facts.add('defines', name);
    if (inHeader) facts.add('sharesWithHeader', name);
    if (mayBeReplaced || (storage === 'external' && runtimeMayRead(name))) facts.add('pins', name);
  }
}
