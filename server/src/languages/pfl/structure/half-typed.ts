// An item with a syntax error has no tree, and people navigate it all the same. This guesses its declarations and
// references from the neighbours of each name, and hands them to the same resolver.

import { type Reference, ScopeResolver, type Scopes } from '../scopes';
import { STATEMENT_KEYWORDS } from '../syntax/grammar';
import { endsOperand, endsStatement, isName, nameOf, type Token } from '../syntax/tokens';
import type { Name } from '../syntax/tree';

/** A block that is never closed goes on to `limit`. */
export function guessScopes(tokens: readonly Token[], limit: number): Scopes {
  const resolver = new ScopeResolver();
  const last = tokens[tokens.length - 1];
  const isProcedure = tokens[0].text === 'proc' && isName(tokens.at(1)?.text ?? '');
  /** The parameters, until the body opens. */
  let parameters: Name[] | undefined;
  /** The variable whose initialiser is being read. */
  let binding: Name | undefined;
  let expectsBinding = false;

  const declareParameters = (start: number): void => {
    for (const name of parameters ?? []) resolver.declareLocal('parameter', name, name.span, start);
    parameters = undefined;
  };
  // An initialiser that lacks its last operand goes on to the next token, so the variable is not suggested there.
  const declareVariable = (name: Name, end: Token, next: number): void => {
    const extent = { start: name.span.start, end: end.end };
    if (isProcedure || resolver.isInBlock)
      resolver.declareLocal('local', name, extent, endsOperand(end.text) ? end.end : next - 1);
    else resolver.declareTopLevel('global', name, extent);
    binding = undefined;
  };

  for (const [index, token] of tokens.entries()) {
    const { text, start, end } = token;
    const previous = tokens[index - 1] as Token | undefined;
    const role = roleBetween(previous, tokens.at(index + 1));
    const isDeclared = expectsBinding;
    expectsBinding = text === 'var' || (text === ',' && binding !== undefined);
    if (binding && previous && endsBinding(previous, token, role)) declareVariable(binding, previous, start);

    if (text === '{') {
      resolver.openBlock(start);
      declareParameters(start);
    } else if (text === '}') resolver.closeBlock(end);
    else if (text === 'proc') parameters = [];
    else if (!isName(text)) continue;
    else if (previous?.text === 'proc')
      resolver.declareTopLevel('procedure', nameOf(token), { start: previous.start, end: last.end });
    else if (isDeclared) binding = nameOf(token);
    else if (parameters) parameters.push(nameOf(token));
    else resolver.refer({ name: nameOf(token), role });
  }

  if (binding) declareVariable(binding, last, limit);
  declareParameters(limit);
  while (resolver.isInBlock) resolver.closeBlock(limit);
  return resolver.finish();
}

function roleBetween(previous: Token | undefined, next: Token | undefined): Reference['role'] {
  if (next?.text === '(' || previous?.text === 'spawn') return 'call';
  return next?.text === ':=' || previous?.text === 'read' ? 'write' : 'read';
}

/** Where the `;` is missing, the start of the next statement ends a binding. */
function endsBinding(previous: Token, { text }: Token, role: Reference['role']): boolean {
  if (isName(text)) return role !== 'read' || endsOperand(previous.text);
  return text === ',' || endsStatement(text) || STATEMENT_KEYWORDS.includes(text);
}
