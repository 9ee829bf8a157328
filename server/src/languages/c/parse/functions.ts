// Function definitions. Configurations may give one body several heads.

import { keyOfRecord } from '../../../ir/members';
import type { Block, Declarator, FunctionDefinition, FunctionHead } from '../syntax/ast';
import type { Condition } from '../syntax/conditions';
import { declareParameter, parseDeclarator, type DeclaratorSyntax, type ParameterList } from './declarators';
import { describe, entityOf } from './declared';
import type { Parser } from './parser';
import { parseSpecifiers, type Specifiers } from './specifiers';
import { ASM_KEYWORDS } from '../syntax/keywords';
import { skipAssembly } from './assembly';
import { parseBlock } from './statements';

export interface Head extends FunctionHead {
  readonly condition: Condition;
}

export function parseHead(parser: Parser): Head {
  const specifiers = parseSpecifiers(parser, true);
  const syntax = parseDeclarator(parser, 'required');
  const head = finishHead(parser, specifiers, syntax, syntax.parameters ?? parser.failExpecting('parameters'));
  return parser.isAtEndOfAlternative ? head : parser.failExpecting("'{'");
}

export function finishHead(parser: Parser, specifiers: Specifiers, syntax: DeclaratorSyntax, list: ParameterList): Head {
  const { scopes } = parser;
  const declared = entityOf(parser, specifiers, describe(parser, specifiers, syntax, 'declaration'), 'declaration');
  const parameters = list.isPrototype ? list.declarators : parseOldStyleParameters(parser, list.declarators);
  const entity = scopes.declare(scopes.depth > 0 ? { ...declared, storage: 'automatic' } : declared);
  const { first, after, nameToken, lengths } = syntax;
  const declarator = {
    first,
    after,
    entity,
    nameToken,
    isExtern: specifiers.storage === 'extern',
    lengths,
    initializer: undefined,
  };
  return { declarator, parameters, hasPrototype: list.isPrototype, condition: scopes.condition };
}

/** The main head is the first whose name is written here, and not in a macro that renames it. */
export function finishFunction(parser: Parser, first: number, heads: readonly Head[]): FunctionDefinition {
  const { scopes, tokens } = parser;
  const outer = scopes.condition;
  if (heads.length === 0) parser.fail('its head cannot be parsed');
  scopes.open();
  const declared = heads.map(({ condition, declarator, parameters, hasPrototype }): FunctionHead => {
    scopes.assume(condition);
    const declare = (each: Declarator): Declarator =>
      each.entity.name ? { ...each, entity: scopes.declare(each.entity) } : each;
    return { declarator, parameters: parameters.map(declare), hasPrototype };
  });
  scopes.leaveChoice(
    outer,
    heads.map(({ condition }) => condition),
  );
  if (parser.isHeader) for (const { parameters } of declared) noteRecordsOf(parser, parameters);
  const body = parser.skipsCode
    ? skipBody(parser)
    : ASM_KEYWORDS.has(tokens[first].text)
      ? assemblyBody(parser)
      : parseBlock(parser);
  scopes.close();
  const main = declared.find(({ declarator }) => tokens[declarator.nameToken].origin !== 'macro') ?? declared[0];
  return { kind: 'function', first, after: parser.index, ...main, otherHeads: declared.filter((head) => head !== main), body };
}

function parseOldStyleParameters(parser: Parser, listed: readonly Declarator[]): Declarator[] {
  const declared = new Map<string, Declarator>();
  parser.scopes.open();
  while (parser.text !== '{' && !parser.isAtEndOfAlternative) {
    const specifiers = parseSpecifiers(parser, true);
    do {
      const parameter = declareParameter(parser, specifiers, parseDeclarator(parser, 'required'));
      declared.set(parameter.entity.name, parameter);
    } while (parser.accept(','));
    parser.expect(';');
  }
  parser.scopes.close();
  return listed.map((parameter) => declared.get(parameter.entity.name) ?? parameter);
}

/** The body is not parsed, and can look into these without naming them. */
function noteRecordsOf({ scopes, notes }: Parser, parameters: readonly Declarator[]): void {
  for (const {
    entity: { type },
  } of parameters) {
    const held = type.kind === 'pointer' ? scopes.completed(type.target) : type;
    const key = 'record' in held && held.record.members && keyOfRecord(held);
    if (key) notes.records = [...notes.records, key];
  }
}

function assemblyBody(parser: Parser): Block {
  const assembly = skipAssembly(parser, parser.index);
  return { kind: 'block', first: assembly.first, after: assembly.after, statements: [assembly] };
}

function skipBody(parser: Parser): Block {
  const first = parser.index;
  parser.moveTo(parser.afterGroup(first));
  parser.mention(first, parser.index);
  return { kind: 'block', first, after: parser.index, statements: [] };
}
