import type { Declarator, FunctionDefinition, SyntaxNode } from './ast';

/** The nodes directly below a node, in source order. A declarator stands for its lengths and its initialiser. */
export function childrenOf(node: SyntaxNode): readonly SyntaxNode[] {
  switch (node.kind) {
    case 'name':
    case 'literal':
    case 'label-address':
    case 'opaque':
    case 'empty':
    case 'break':
    case 'continue':
    case 'goto':
    case 'hole':
    case 'unparsed-statement':
      return NONE;
    case 'parenthesized':
    case 'unary':
    case 'increment':
    case 'member':
      return [node.operand];
    case 'binary':
    case 'assignment':
    case 'index':
      return [node.left, node.right];
    case 'conditional':
    case 'if':
      return present(node.condition, node.then, node.otherwise);
    case 'call':
      return [node.callee, ...node.arguments];
    case 'cast':
    case 'unevaluated':
      return node.operand ? [...node.lengths, node.operand] : node.lengths;
    case 'list':
      return node.elements;
    case 'selection':
      return [node.control, ...node.arms];
    case 'choice':
      return node.alternatives;
    case 'conditional-group':
      return present(...node.alternatives, node.rest);
    case 'block':
    case 'alternative':
      return node.statements;
    case 'declaration':
      return [...node.lengths, ...childrenOfDeclarators(node.declarators)];
    case 'function':
      return [...node.declarator.lengths, ...childrenOfDeclarators(parametersOf(node)), node.body];
    case 'expression':
      return [node.expression];
    case 'while':
    case 'switch':
      return [node.condition, node.body];
    case 'do':
      return [node.body, node.condition];
    case 'for':
      return present(node.start, node.condition, node.step, node.body);
    case 'statement-expression':
    case 'case':
    case 'default':
    case 'label':
    case 'pragma':
      return present(node.body);
    case 'computed-goto':
      return [node.target];
    case 'return':
      return present(node.value);
    case 'asm':
      return node.operands;
    case 'block-macro':
      return [node.call, node.body];
  }
}

/** Those of all its heads. */
export const parametersOf = ({ parameters, otherHeads }: FunctionDefinition): readonly Declarator[] =>
  otherHeads.reduce((all, head) => all.concat(head.parameters), parameters);

const NONE: readonly SyntaxNode[] = [];

function childrenOfDeclarators(declarators: readonly Declarator[]): SyntaxNode[] {
  const children: SyntaxNode[] = [];
  for (const { lengths, initializer } of declarators) {
    children.push(...lengths);
    if (initializer) children.push(initializer);
  }
  return children;
}

function present(...nodes: (SyntaxNode | undefined)[]): SyntaxNode[] {
  return nodes.filter((node) => node !== undefined);
}
