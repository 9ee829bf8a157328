// Puts specifiers and a declarator together.

import type { Entity } from '../syntax/ast';
import { SOME_INTEGER } from '../integers';
import type { CType } from '../../../ir/types';
import type { DeclaratorSyntax } from './declarators';
import { ParseFailure, type Parser } from './parser';
import type { Specifiers } from './specifiers';
import { partOf, pointerTo, qualified, UNKNOWN_TYPE, varied } from './type-operations';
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
  const name = declarator.nameToken < 0 ? '' : parser.textAt(declarator.nameToken);
  const isTypedef = specifiers.storage === 'typedef';
  const varies = specifiers.hasUnknownMacro || declarator.hasUnknownMacro;

  let type = withMachineMode(specifiers, declarator);
  if (specifiers.hasUnknownMacro) type = { ...varied(type, true), spelling: undefined };
  for (const derive of declarator.derivations) type = derive(type);
  if (role === 'parameter') type = asParameter(type);
  type = parser.scopes.completed(type);

  if (type.kind !== 'function' && specifiers.storageChoice >= 0)
    throw new ParseFailure('its storage varies', specifiers.storageChoice, false);
  if (type.kind !== 'function' && varies) type = varied(type, true);
  const attributes = attributesOf(specifiers, declarator);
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

function attributesOf({ attributes: own }: Specifiers, { attributes: more }: DeclaratorSyntax): ReadonlySet<string> {
  return own && more ? new Set([...own, ...more]) : (own ?? more ?? NO_ATTRIBUTES);
}

function storageOf(kind: Entity['kind'], keyword: string | undefined, isFileScope: boolean): Entity['storage'] {
  if (kind === 'parameter') return 'automatic';
  if (isFileScope) return keyword === 'static' || kind === 'typedef' ? 'internal' : 'external';
  if (keyword === 'extern' || (kind === 'function' && keyword !== 'auto')) return 'external';
  return keyword === 'static' ? 'static' : 'automatic';
}
