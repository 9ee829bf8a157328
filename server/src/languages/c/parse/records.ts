// Structs, unions and enums.

import { bitField, INT, integerOfEitherSign, SOME_INTEGER, surelyHolds } from '../integers';
import { looksLikeMacro } from '../syntax/keywords';
import { namesWrittenIn } from '../syntax/queries';
import { keyOfRecord } from '../../../ir/members';
import type { CType, Member } from '../../../ir/types';
import { Extras, parseAttributes, parseTrailingAttributes, skipUnknownMacro } from './attributes';
import { constantValue } from './constants';
import { describe, NO_ATTRIBUTES } from './declared';
import { parseDeclarator, parseTypeName } from './declarators';
import { parseAssignment, parseConditional } from './expressions';
import { words } from '../../../base/words';
import { OPEN } from '../syntax/choices';
import { isStaticAssertion, startsTypeName } from './guesses';
import { alternativesEndIn, endOfClause, endsRun, parseHoisting } from './hoisting';
import { joinedType, withMember } from './joins';
import { parseElements, startsWithComma } from './lists';
import { PRAGMA, type Parser } from './parser';
import { parseSpecifiers, type Specifiers } from './specifiers';
import { UNKNOWN_VOLATILE, varied } from './type-operations';

/** From `struct`, `union` or `enum` to the end of the body, if there is one. */
export function parseTagged(parser: Parser, specifiers: Specifiers): CType {
  const keyword = parser.text;
  parser.advance();
  const extras = new Extras();
  parseAttributes(parser, extras);
  while (isMacroBeforeTag(parser)) skipUnknownMacro(parser, extras);
  const tag = parser.isName(parser.index) ? parser.expectName() : undefined;
  const hasBase = keyword === 'enum' && parser.text === ':' && startsTypeName(parser, parser.index + 1) && parser.accept(':');
  const base = hasBase ? parseTypeName(parser).type : undefined;
  if (parser.text !== '{') {
    if (tag === undefined) return parser.failExpecting('a tag');
    specifiers.declaresTag = keyword !== 'enum' && !parser.scopes.lookupTag(tag) && mayBeDefinedLater(parser, tag);
    return referTo(parser, keyword, tag, base);
  }

  const open = parser.index;
  // Another alternative of a choice may have defined it in this block.
  const sibling = tag === undefined ? undefined : parser.scopes.tagOfInnermostBlock(tag);
  const isRedefined = sibling !== undefined && (!('record' in sibling) || sibling.record.members !== undefined);
  let type =
    keyword === 'enum'
      ? parseEnum(parser, base, extras)
      : parseRecord(parser, keyword === 'union' ? 'union' : 'struct', tag, specifiers);
  if (extras.has('warn_unused_result')) type = { ...type, mustUse: true };
  specifiers.body = { first: open, after: parser.afterGroup(open) };
  if (tag === undefined) return type;
  return parser.scopes.declareTag(tag, isRedefined ? joinedType(sibling, type) : type);
}

/** A block's record is filled in where it is defined. No other item can have seen it before that. */
interface GrowingRecord {
  readonly tag?: string;
  readonly declaredAs?: string;
  members?: readonly Member[];
  hasOptionalMembers?: boolean;
}

const ENUM = integerOfEitherSign(undefined, 32);
const WIDE_ENUM = integerOfEitherSign(undefined, 32, 64);
const PACKED_ENUM = integerOfEitherSign(undefined, 8, 64);

function isMacroBeforeTag(parser: Parser): boolean {
  const { index } = parser;
  if (!parser.isName(index) || !looksLikeMacro(parser.text)) return false;
  const next = parser.textAt(index + 1) === '(' ? parser.afterGroup(index + 1) : index + 1;
  return parser.textAt(parser.isName(next) ? next + 1 : next > index + 1 ? next : index) === '{';
}

/** In a block, a tag that the item does not define is one of a header that is not read. */
function mayBeDefinedLater({ scopes, tokens, index }: Parser, tag: string): boolean {
  return scopes.depth === 0 || tokens.some(({ text }, at) => at > index && text === '{' && tokens[at - 1].text === tag);
}

function referTo(parser: Parser, keyword: string, tag: string, base: CType | undefined): CType {
  const known = parser.scopes.lookupTag(tag);
  if (keyword === 'enum') return known ?? base ?? WIDE_ENUM;
  const isNew = parser.scopes.depth > 0 && (!known || (parser.text === ';' && !parser.scopes.tagOfInnermostBlock(tag)));
  if (known && !isNew) return known;
  const type: CType = { kind: keyword === 'union' ? 'union' : 'struct', record: { tag, members: undefined } };
  return isNew ? parser.scopes.declareTag(tag, type) : type;
}

function parseRecord(parser: Parser, kind: 'struct' | 'union', tag: string | undefined, outer: Specifiers): CType {
  const announced = tag === undefined ? undefined : parser.scopes.tagOfInnermostBlock(tag);
  const record: GrowingRecord =
    announced?.kind === kind && !announced.record.members
      ? announced.record
      : { tag, declaredAs: tag === undefined ? nameAfterBody(parser) : undefined, members: undefined };
  const type: CType = { kind, record };
  if (tag !== undefined && parser.scopes.depth > 0) parser.scopes.declareTag(tag, type);
  parser.advance();
  parser.descend();
  const firstWritten = parser.writtenMembers.length;
  const members = parseMemberList(parser, outer);
  parser.expect('}');
  parser.depth--;
  const key = keyOfRecord(type);
  if (key !== undefined && parser.scopes.depth === 0) parser.scopes.file.defineRecord(key, parser.scopes.condition);
  if (key !== undefined && parser.isHeader) parser.notes.records = [...parser.notes.records, key];
  else if (key !== undefined) parser.records.push({ type, members: parser.writtenMembers.splice(firstWritten) });
  const optional = members.filter(({ isOptional }) => isOptional);
  record.hasOptionalMembers = optional.length > 0;
  record.members =
    optional.length > 0 ? members.reduce<readonly Member[]>((all, member) => withMember(all, member), []) : members;
  // The members of an anonymous union overlap in one configuration, and may have the names of plain ones in another.
  return optional.some((member) => member.name === undefined && 'record' in member.type) ? varied(type, false) : type;
}

const AFTER_DECLARATOR = words('; , = : )');

/** The name that the declarator after the body declares. An attribute's macro may stand on either side of it. */
function nameAfterBody(parser: Parser): string | undefined {
  const names: string[] = [];
  let index = parser.afterGroup(parser.index);
  for (; !endsRun(parser, index) && !AFTER_DECLARATOR.has(parser.textAt(index)); index = parser.afterTree(index))
    if (parser.isName(index)) names.push(parser.textAt(index));
  return names.find((name) => !looksLikeMacro(name)) ?? names.at(-1);
}

const MEMBER_ENDS = words(`; ${PRAGMA}`);

function parseMemberList(parser: Parser, outer: Specifiers): Member[] {
  const parse = (): Member[] => {
    if (parser.text !== OPEN || !alternativesEndIn(parser, parser.index, MEMBER_ENDS)) return parseMembers(parser, outer);
    const members = parser.eachAlternative(() => parseMemberList(parser, outer));
    return members.flat().map((member) => ({ ...member, isOptional: true }));
  };
  const members: Member[] = [];
  while (parser.text !== '}' && !parser.isAtEndOfAlternative) {
    if (MEMBER_ENDS.has(parser.text)) parser.advance();
    else members.push(...parseHoisting(parser, { parse, endFor: (_, open) => endOfClause(parser, open, false) }));
  }
  return members;
}

function parseMembers(parser: Parser, outer: Specifiers): Member[] {
  const members: Member[] = [];
  const start = parser.index;
  const isMacro = parser.isUndeclared(parser.index) && parser.textAt(parser.index + 1) === '(';
  if (isStaticAssertion(parser) || (isMacro && ';}'.includes(parser.textAt(parser.afterGroup(parser.index + 1))))) {
    if (!isStaticAssertion(parser)) members.push({ name: undefined, type: UNKNOWN_VOLATILE });
    parser.advance();
    parser.skipGroup();
    return members;
  }
  const specifiers = parseSpecifiers(parser, false);
  if (specifiers.after === specifiers.first) parser.failExpecting('a member');
  const written: { first: number; after: number; nameToken: number }[] = [];
  do {
    const first = parser.index;
    const declarator = parseDeclarator(parser, 'optional');
    const width = parser.accept(':') ? parseConditional(parser) : undefined;
    parseTrailingAttributes(parser, declarator);
    const { name, type } = describe(parser, specifiers, declarator, 'member');
    const bits = width && constantValue(width);
    const memberType = width && type.kind === 'integer' ? bitField(type, bits === undefined ? undefined : Number(bits)) : type;
    members.push({ name: name === '' ? undefined : name, type: memberType });
    written.push({ first, after: parser.index, nameToken: declarator.nameToken });
    if (parser.scopes.depth > 0) for (const length of declarator.lengths) outer.lengths.push(length);
  } while (parser.accept(','));
  if (parser.text !== '}') parser.expect(';');
  if (!parser.isHeader)
    parser.writtenMembers.push(...namesWrittenIn(parser.tokens, { first: start, after: parser.index }, written));
  return members;
}

function parseEnum(parser: Parser, base: CType | undefined, extras: Extras): CType {
  parser.advance();
  let next: bigint | undefined = 0n;
  let allFitInt = true;
  let previousEnd = parser.index;
  const parseEnumerator = (): void => {
    // A choice since the last one may add or leave out enumerators.
    if (parser.tokens.slice(previousEnd, parser.index).some(({ kind }) => kind === 'marker')) next = undefined;
    const name = parser.expectName();
    parseTrailingAttributes(parser, new Extras());
    const given = parser.accept('=') ? parseAssignment(parser) : undefined;
    if (parser.text === OPEN && !startsWithComma(parser)) parser.failExpecting("','");
    previousEnd = parser.index;
    const value: bigint | undefined = given ? constantValue(given) : next;
    const fitsInt = value !== undefined && surelyHolds(INT, value);
    const type = base ?? (fitsInt ? INT : SOME_INTEGER);
    parser.scopes.declare({
      name,
      kind: 'enumerator',
      type,
      storage: parser.scopes.depth > 0 ? 'automatic' : 'internal',
      threadLocal: false,
      attributes: NO_ATTRIBUTES,
      varies: false,
      inHeader: parser.isHeader,
      value,
    });
    next = value === undefined ? undefined : value + 1n;
    allFitInt &&= fitsInt;
  };
  parseElements(parser, parseEnumerator, () => undefined);
  parser.expect('}');
  parseAttributes(parser, extras);
  return (
    base ?? (extras.has('packed') || extras.has('mode') || extras.hasUnknownMacro ? PACKED_ENUM : allFitInt ? ENUM : WIDE_ENUM)
  );
}
