// Declarations and function definitions, at file scope and in blocks.

import type { Block, Declaration, Declarator, Entity, FunctionDefinition } from '../syntax/ast';
import { ASM_KEYWORDS, wordsInString } from '../syntax/keywords';
import { isOpening } from '../preprocess/shape';
import type { CType } from '../../../ir/types';
import { describe, entityOf } from './declared';
import { declareParameter, parseDeclarator, type DeclaratorSyntax, type ParameterList } from './declarators';
import { NO_LENGTHS } from './expressions';
import { isStaticAssertion } from './guesses';
import { parseInitializer } from './initializers';
import type { Parser } from './parser';
import { parseSpecifiers, type Specifiers } from './specifiers';
import { parseBlock } from './statements';
import { qualified, UNKNOWN_VOLATILE, valueOf, varied } from './type-operations';

export function parseDeclaration(parser: Parser): Declaration | FunctionDefinition {
  const first = parser.index;
  if (isStaticAssertion(parser) || ASM_KEYWORDS.has(parser.text)) return skipToSemicolon(parser);
  const specifiers = parseSpecifiers(parser, true);
  const declarators: Declarator[] = [];
  if (parser.text !== ';') {
    do {
      const syntax = parseDeclarator(parser, 'required');
      const startsBody = parser.text === '{' || syntax.nameToken === parser.oldStyleName;
      if (syntax.parameters && startsBody && declarators.length === 0)
        return parseFunction(parser, specifiers, syntax, syntax.parameters);
      // Without any specifier, it is more likely a macro's invocation, or a statement that has lost its function.
      if (specifiers.after === first) parser.fail('a declaration has no type');
      declarators.push(finishDeclarator(parser, specifiers, syntax));
    } while (parser.accept(','));
  }
  parser.expect(';');
  const { lengths, body, declaresTag } = specifiers;
  return {
    kind: 'declaration',
    first,
    after: parser.index,
    declarators,
    lengths,
    definesType: body !== undefined || declaresTag,
  };
}

export function emptyDeclaration(first: number, after: number): Declaration {
  return { kind: 'declaration', first, after, declarators: [], lengths: NO_LENGTHS, definesType: false };
}

/** A static assertion, or assembler code at file scope, which may use any name in its strings. */
function skipToSemicolon(parser: Parser): Declaration {
  const isAssembler = ASM_KEYWORDS.has(parser.text);
  const first = parser.advance();
  while (parser.kindAt(parser.index) === 'identifier') parser.advance();
  parser.skipGroup();
  if (isAssembler) parser.notes.mention(parser.tokens.slice(first, parser.index).flatMap((token) => wordsInString(token.text)));
  parser.expect(';');
  return emptyDeclaration(first, parser.index);
}

/** Libraries put a prefix before their type names with a macro. The new name is no unknown type. */
function noteRenamings(parser: Parser, nameToken: number): void {
  for (const { first, after, text } of parser.variations.touching(nameToken, nameToken + 1)) {
    if (first !== nameToken || after !== nameToken + 1) continue;
    for (const otherName of text.typeNames) parser.scopes.file.noteRenaming(parser.textAt(nameToken), otherName);
  }
}

function finishDeclarator(parser: Parser, specifiers: Specifiers, syntax: DeclaratorSyntax): Declarator {
  if (specifiers.storage === 'typedef') noteRenamings(parser, syntax.nameToken);
  const declared = entityOf(parser, specifiers, describe(parser, specifiers, syntax, 'declaration'), 'declaration');
  // A name is in scope in its own initialiser, unless that gives its type.
  let entity: Entity | undefined = specifiers.isInferred ? undefined : parser.scopes.declare(declared);
  const hasInitializer = parser.accept('=');
  const first = parser.index;
  if (hasInitializer && parser.skipsCode) skipInitializer(parser);
  const initializer = hasInitializer && !parser.skipsCode ? parseInitializer(parser, declared.type) : undefined;
  if (!entity) {
    const isVaried = declared.varies || parser.variations.touchesAny(first, parser.index);
    entity = parser.scopes.declare({ ...declared, type: inferredType(declared.type, initializer?.type, isVaried) });
  }
  const { nameToken, lengths } = syntax;
  return {
    first: syntax.first,
    after: parser.index,
    entity,
    nameToken,
    isExtern: specifiers.storage === 'extern',
    lengths,
    initializer,
  };
}

function inferredType(declared: CType, initializer: CType | undefined, isVaried: boolean): CType {
  const type = qualified(valueOf(initializer ?? UNKNOWN_VOLATILE), declared.const, declared.volatile);
  return isVaried ? varied(type, false) : type;
}

function skipInitializer(parser: Parser): void {
  const first = parser.index;
  while (!parser.at(',') && !parser.at(';') && !parser.at('')) {
    parser.moveTo(isOpening(parser.text) ? parser.afterGroup(parser.index) : parser.index + 1);
  }
  parser.mention(first, parser.index);
}

function parseFunction(
  parser: Parser,
  specifiers: Specifiers,
  syntax: DeclaratorSyntax,
  list: ParameterList,
): FunctionDefinition {
  const declared = entityOf(parser, specifiers, describe(parser, specifiers, syntax, 'declaration'), 'declaration');
  const entity = parser.scopes.declare(parser.scopes.depth > 0 ? { ...declared, storage: 'automatic' } : declared);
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
  parser.scopes.open();
  for (const parameter of list.declarators) parser.scopes.declare(parameter.entity);
  const parameters = list.isPrototype ? list.declarators : parseOldStyleParameters(parser, list.declarators);
  const body = parser.skipsCode ? skipBody(parser) : parseBlock(parser);
  parser.scopes.close();
  return {
    kind: 'function',
    first: specifiers.first,
    after: parser.index,
    declarator,
    parameters,
    hasPrototype: list.isPrototype,
    body,
  };
}

function parseOldStyleParameters(parser: Parser, listed: readonly Declarator[]): Declarator[] {
  const declared = new Map<string, Declarator>();
  while (parser.text !== '{') {
    const specifiers = parseSpecifiers(parser, true);
    do {
      const parameter = declareParameter(parser, specifiers, parseDeclarator(parser, 'required'));
      declared.set(parameter.entity.name, parameter);
    } while (parser.accept(','));
    parser.expect(';');
  }
  return listed.map((parameter) => declared.get(parameter.entity.name) ?? parameter);
}

function skipBody(parser: Parser): Block {
  const first = parser.index;
  parser.moveTo(parser.limit);
  parser.mention(first, parser.index);
  return { kind: 'block', first, after: parser.index, statements: [] };
}
