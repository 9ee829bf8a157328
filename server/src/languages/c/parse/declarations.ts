// Declarations, at file scope and in blocks.

import type { Declaration, Declarator, Entity, FunctionDefinition } from '../syntax/ast';
import { ARITHMETIC_KEYWORDS, ASM_KEYWORDS, wordsInString } from '../syntax/keywords';
import type { CType } from '../../../ir/types';
import { describe, entityOf } from './declared';
import { parseDeclarator, type DeclaratorSyntax } from './declarators';
import { finishFunction, finishHead } from './functions';
import { choiceHolds, endsRun } from './hoisting';
import { OPEN } from '../syntax/choices';
import { NO_LENGTHS } from './expressions';
import { isStaticAssertion } from './guesses';
import { parseInitializer } from './initializers';
import type { Parser } from './parser';
import { parseSpecifiers, type Specifiers } from './specifiers';
import { qualified, UNKNOWN_VOLATILE, valueOf } from './type-operations';

export function parseDeclaration(parser: Parser): Declaration | FunctionDefinition {
  const first = parser.index;
  // ARM's compiler marks a function whose body is assembly so.
  if (ASM_KEYWORDS.has(parser.text) && (parser.isName(first + 1) || ARITHMETIC_KEYWORDS.has(parser.textAt(first + 1))))
    parser.advance();
  if (isStaticAssertion(parser) || ASM_KEYWORDS.has(parser.text)) return skipToSemicolon(parser);
  const specifiers = parseSpecifiers(parser, true);
  const declarators: Declarator[] = [];
  if (parser.text !== ';') {
    do {
      const syntax = parseDeclarator(parser, 'required');
      const startsBody = parser.text === '{' || syntax.nameToken === parser.oldStyleName;
      if (syntax.parameters && startsBody && declarators.length === 0)
        return finishFunction(parser, first, [finishHead(parser, specifiers, syntax, syntax.parameters)]);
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

function finishDeclarator(parser: Parser, specifiers: Specifiers, syntax: DeclaratorSyntax): Declarator {
  const declared = entityOf(parser, specifiers, describe(parser, specifiers, syntax, 'declaration'), 'declaration');
  // Its type is not final while a choice may add to the declarator.
  if (parser.text === OPEN) parser.failExpecting("';'");
  const token = parser.tokens[syntax.nameToken];
  // A name is in scope in its own initialiser, unless that gives its type.
  let entity: Entity | undefined = specifiers.isInferred ? undefined : parser.scopes.declare(declared, token);
  const hasInitializer = parser.accept('=');
  if (hasInitializer && parser.skipsCode) {
    // It may depend on the order of its type's members.
    parser.mention(specifiers.first, specifiers.after);
    skipInitializer(parser);
  }
  const initializer = hasInitializer && !parser.skipsCode ? parseInitializer(parser, declared.type) : undefined;
  entity ??= parser.scopes.declare({ ...declared, type: inferredType(declared.type, initializer?.type) }, token);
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

const inferredType = (declared: CType, initializer: CType | undefined): CType =>
  qualified(valueOf(initializer ?? UNKNOWN_VOLATILE), declared.const, declared.volatile);

function skipInitializer(parser: Parser): void {
  const first = parser.index;
  const isEnd = (text: string): boolean => text === ',' || text === ';';
  while (!endsRun(parser, parser.index) && !(parser.at(OPEN) ? choiceHolds(parser, parser.index, isEnd) : isEnd(parser.text)))
    parser.moveTo(parser.afterTree(parser.index));
  parser.mention(first, parser.index);
}
