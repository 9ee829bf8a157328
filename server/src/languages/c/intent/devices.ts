// An access to a device matters for its own sake, also where its pointer has lost the `volatile` of the address.

import { listOf } from '../../../base/collections';
import { memoize } from '../../../base/memo';
import type { Expression, SyntaxNode } from '../syntax/ast';
import { evaluatedNodes } from '../syntax/queries';
import { sourceOf, type Survey, type Usage } from './survey';

/** It goes through a variable that the function points at something volatile, as `char *screen = (char *)0xB8000` does. */
export function mayReachDevice(survey: Survey, store: SyntaxNode): boolean {
  const pointsAtDevice = (node: SyntaxNode): boolean => {
    const variable = node.kind === 'name' ? node.entity : undefined;
    return variable?.type.kind === 'pointer' && !variable.type.target.volatile && isGivenDevice(survey.usageOf(variable));
  };
  return evaluatedNodes(store).some((node) => listOf(pointerFollowedBy(node)).flatMap(evaluatedNodes).some(pointsAtDevice));
}

const isGivenDevice = memoize(({ initializer, stores }: Usage) =>
  [initializer, ...stores.map(sourceOf)].some((source) => source?.type.kind === 'pointer' && isDevice(source.type.target)),
);

const isDevice = ({ volatile, isVolatileByDefault }: Expression['type']): boolean => volatile === true && !isVolatileByDefault;

function pointerFollowedBy(node: SyntaxNode): Expression | undefined {
  if (node.kind === 'index') return node.left;
  return (node.kind === 'member' && node.arrow) || (node.kind === 'unary' && node.operator === '*') ? node.operand : undefined;
}
