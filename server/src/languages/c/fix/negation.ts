import type { Expression } from '../syntax/ast';
import type { ItemText } from './item-text';
import { asOperand, hasFixedBinding, type Piece } from './patch';

const OPPOSITES: Readonly<Record<string, string>> = { '==': '!=', '!=': '==', '<': '>=', '>=': '<', '>': '<=', '<=': '>' };

/** The opposite of a condition, as one would write it. */
export function negationOf(text: ItemText, condition: Expression): Piece[] {
  if (condition.kind === 'unary' && condition.operator === '!' && text.isWritten(condition.operand)) {
    const { operand } = condition;
    const isBare = operand.kind === 'parenthesized' && operand.operand.kind === 'binary' && text.isWritten(operand.operand);
    return [isBare ? operand.operand : operand];
  }
  if (condition.kind === 'binary' && condition.operator in OPPOSITES) {
    const { left, operator, right } = condition;
    // A NaN is neither less nor greater.
    const isOrdered =
      ['==', '!='].includes(operator) || [left, right].every(({ type }) => ['integer', 'pointer'].includes(type.kind));
    const isPlain = text.item.tokens[left.after].origin === 'source' && [left, right].every(hasFixedBinding);
    if (isOrdered && isPlain) return [left, ` ${OPPOSITES[operator]} `, right];
  }
  return ['!', ...asOperand(condition)];
}

/** That one condition fails and another holds. */
export function conjunctionOf(text: ItemText, fails: Expression, holds: Expression): Piece[] {
  const isNegation = fails.kind === 'unary' && fails.operator === '!';
  const bindsTighter = holds.kind === 'binary' && !['||', ','].includes(holds.operator) && hasFixedBinding(holds.right);
  const first =
    isNegation && text.isWritten(fails.operand) ? asOperand(fails.operand) : isNegation ? ['!', fails] : negationOf(text, fails);
  return [...first, ' && ', ...(bindsTighter && hasFixedBinding(holds.left) ? [holds] : asOperand(holds))];
}
