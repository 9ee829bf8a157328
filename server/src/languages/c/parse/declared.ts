// Puts specifiers and a declarator together, with all that other configurations may make of them.

import type { Entity } from '../syntax/ast';
import { SOME_INTEGER } from '../integers';
import type { CType } from '../../../ir/types';
import type { DeclaratorSyntax } from './declarators';
import type { Parser } from './parser';
import { mayChangeStorage, restrictingAttributes } from '../unparsed/risks';
import type { Specifiers } from './specifiers';
import { partOf, pointerTo, qualified, UNKNOWN_TYPE, varied } from './type-operations';
import type { PlacedText } from '../unparsed/declaration-variations';
import { INERT_ON_VARIABLES } from '../../../memory/attributes';

export interface Description {
  readonly name: string;
  readonly type: CType;
  readonly attributes: ReadonlySet<string>;
  readonly varies: boolean;
}

export type Role = 'declaration' | 'parameter' | 'member' | 'type name';

export const NO_ATTRIBUTES: ReadonlySet<string> = new Set();

export function describe(parser: Parser, specifiers: Specifiers, declarator: DeclaratorSyntax, role: Role): Description {
  const { variations } = parser;
  const name = declarator.nameToken < 0 ? '' : parser.textAt(declarator.nameToken);
  const isTypedef = specifiers.storage === 'typedef';
  const { inSpecifiers, inDeclarator, all } = variationsOf(parser, specifiers, declarator, role !== 'member' && !isTypedef);
  const hasUnknownMacro = specifiers.hasUnknownMacro || declarator.hasUnknownMacro;

  let type = withMachineMode(specifiers, declarator);
  if (inSpecifiers.length > 0 || specifiers.hasUnknownMacro) {
    type = { ...varied(type, specifiers.hasUnknownMacro || variations.mayChangeType(inSpecifiers)), spelling: undefined };
  }
  for (const derive of declarator.derivations) type = derive(type);
  if (role === 'parameter') type = asParameter(type);
  type = parser.scopes.completed(type);

  const varies = all.length > 0 || hasUnknownMacro;
  if (type.kind !== 'function' && (inSpecifiers.length > 0 || inDeclarator.length > 0 || hasUnknownMacro)) {
    const isObject = !isTypedef && role !== 'type name' && role !== 'member';
    const mayHaveStorage = isObject && all.some(({ text }) => mayChangeStorage(text));
    type = varied(type, hasUnknownMacro || mayHaveStorage || variations.mayChangeType(inDeclarator));
  }
  const attributes = attributesOf(parser, specifiers, declarator, all);
  if (attributes.has('warn_unused_result')) type = withResultRequired(type);
  // On a type or a member, an attribute that is not understood may do what `volatile` does.
  const isOnType = isTypedef || role === 'member' || role === 'type name';
  if (isOnType && attributes.size > 0 && [...attributes].some((each) => each !== 'unused' && !INERT_ON_VARIABLES.has(each)))
    type = qualified(type, false, true);
  if (isTypedef) type = { ...type, spelling: name };
  return { name, type, attributes, varies };
}

export function entityOf(
  parser: Parser,
  specifiers: Specifiers,
  description: Description,
  role: 'declaration' | 'parameter',
): Entity {
  const { name, type, attributes, varies } = description;
  const declaredKind = specifiers.storage === 'typedef' ? 'typedef' : type.kind === 'function' ? 'function' : 'variable';
  const kind = role === 'parameter' ? role : declaredKind;
  const storage = storageOf(kind, specifiers.storage, parser.scopes.depth === 0);
  const threadLocal = specifiers.isThreadLocal || attributes.has('thread');
  return { name, kind, type, storage, threadLocal, attributes, varies, inHeader: parser.isHeader, value: undefined };
}

interface Bearing {
  readonly inSpecifiers: readonly PlacedText[];
  /** Those that may change the declared type other than through its base type. */
  readonly inDeclarator: readonly PlacedText[];
  /** Also those in array lengths and parameter lists. */
  readonly all: readonly PlacedText[];
}

const UNVARIED: Bearing = { inSpecifiers: [], inDeclarator: [], all: [] };

function variationsOf(parser: Parser, specifiers: Specifiers, declarator: DeclaratorSyntax, isVariable: boolean): Bearing {
  const { variations } = parser;
  if (variations.isEmpty) return UNVARIED;
  const { first, after, body } = specifiers;
  const { nameToken, suffixesEnd } = declarator;
  const anchor = nameToken < 0 ? declarator.after : nameToken;
  // One that holds the whole declaration counts only if it may declare the name in another way.
  const isInside = (placed: PlacedText): boolean => placed.first > first || placed.after <= anchor;
  // The members and enumerators answer for the variations in a type's body.
  const touching = body
    ? [...variations.touching(first, body.first), ...variations.touching(body.after, after)]
    : variations.touching(first, after);
  const redeclaring = nameToken < 0 ? [] : variations.redeclaring(first, anchor, parser.textAt(nameToken), isVariable);
  const inSpecifiers = [...touching.filter(isInside), ...redeclaring];
  const rest = variations
    .touching(declarator.first, declarator.after)
    .filter((placed) => isInside(placed) && placed.after > after);
  const inDeclarator = [...rest.filter((placed) => placed.first <= anchor + 1 || placed.after >= suffixesEnd), ...redeclaring];
  return { inSpecifiers, inDeclarator, all: [...inSpecifiers, ...rest] };
}

function withMachineMode(specifiers: Specifiers, declarator: DeclaratorSyntax): CType {
  const { type } = specifiers;
  const has = (attribute: string): boolean => specifiers.has(attribute) || declarator.has(attribute);
  if (has('vector_size') || has('ext_vector_type')) return qualified(UNKNOWN_TYPE, type.const, type.volatile);
  return has('mode') && type.kind === 'integer' ? qualified(SOME_INTEGER, type.const, type.volatile) : type;
}

function withResultRequired(type: CType): CType {
  return type.kind === 'pointer' ? { ...type, target: withResultRequired(type.target) } : { ...type, mustUse: true };
}

function asParameter(type: CType): CType {
  if (type.kind === 'array') return qualified(pointerTo(partOf(type, type.element)), false, type.volatile);
  return type.kind === 'function' ? pointerTo(type) : type;
}

function attributesOf(
  parser: Parser,
  specifiers: Specifiers,
  declarator: DeclaratorSyntax,
  varying: readonly PlacedText[],
): ReadonlySet<string> {
  if (!specifiers.attributes && !declarator.attributes && varying.length === 0) return NO_ATTRIBUTES;
  const attributes = new Set<string>();
  for (const [name, token] of [...(specifiers.attributes ?? []), ...(declarator.attributes ?? [])]) {
    // It would make code unreachable that another configuration runs.
    if (name !== 'noreturn' || !varying.some(({ first, after }) => first <= token && token < after)) attributes.add(name);
  }
  for (const { text } of varying) {
    const restricting = restrictingAttributes(text);
    for (const name of restricting) attributes.add(name);
    if (restricting.includes('cleanup')) parser.notes.mention(text.names);
  }
  return attributes;
}

function storageOf(kind: Entity['kind'], keyword: string | undefined, isFileScope: boolean): Entity['storage'] {
  if (kind === 'parameter') return 'automatic';
  if (isFileScope) return keyword === 'static' || kind === 'typedef' ? 'internal' : 'external';
  if (keyword === 'extern' || (kind === 'function' && keyword !== 'auto')) return 'external';
  return keyword === 'static' ? 'static' : 'automatic';
}
