// The statements that have nothing left to do once some of the simple ones in them go.

import { obtain } from '../../../base/collections';
import { mentionsSuppression } from '../../language';
import type { Declaration, Expression, FunctionDefinition, Item, Statement, SyntaxNode } from '../syntax/ast';
import { hasEffects } from '../syntax/effects';
import { evaluatedNodes, withLabelsApart } from '../syntax/queries';
import { textOf } from './item-text';
import { counterOf, type For, isCounterSpent, runsOnce } from './loops';
import { outlineOf } from './outline';
import { canReplace } from './patch';
import { hasLastingEffects } from './purity';
import { commaOperandsOf, isStore, targetOf, variableOf } from './syntax';

export interface Contents {
  /** Whether nothing stays of an expression statement or a declaration. */
  goes(statement: Statement): boolean;
  /** Whether a call or a store in the head of a branch can go. */
  canGo(effect: Expression): boolean;
}

export class Husks {
  private readonly known = new Map<Statement, boolean>();

  constructor(
    private readonly item: Item,
    private readonly definition: FunctionDefinition | Declaration,
    private readonly contents: Contents,
  ) {}

  /** It does nothing any more. A statement that was empty before is there on purpose, and does not count. */
  isEmptied(statement: Statement): boolean {
    return obtain(this.known, statement, () => this.decide(statement));
  }

  /** Something goes from the statements, and nothing stays. */
  areEmptied(statements: readonly Statement[]): boolean {
    const isBlank = (each: Statement): boolean =>
      each.kind === 'empty' || (each.kind === 'block' && each.statements.length === 0);
    const filled = statements.filter((each) => !isBlank(each));
    return filled.length > 0 && filled.every((each) => this.isEmptied(each));
  }

  /** Its text holds nothing but its tokens and comments: no directive, no macro that is empty here, and no suppression. */
  canCut(statement: Statement): boolean {
    const [text, outline] = [textOf(this.item), outlineOf(this.item, this.definition)];
    const { first, after } = statement;
    if (this.item.mayTestFloatingFlags && evaluatedNodes(statement).some(mayBeFloating)) return false;
    if (outline.isFrozen(statement) || text.mayBeBody(first) || text.followsEmptyMacro(first)) return false;
    if (text.copiesOf(first) > 1 || text.followsSuppression(first) || text.holdsEmptyMacro(statement)) return false;
    const withRestOfLine = text.slice(text.spanOf(statement)) + /.*/.exec(text.slice(text.gapBefore(after)))?.[0];
    if (mentionsSuppression(withRestOfLine)) return false;
    return !this.item.tokens.slice(first, after).some(({ fallback }) => fallback) && canReplace(outline, statement, []);
  }

  private decide(statement: Statement): boolean {
    switch (statement.kind) {
      case 'expression':
      case 'declaration':
        return this.contents.goes(statement);
      case 'block':
        return this.areEmptied(statement.statements);
      case 'if':
        return this.areEmptied(armsOf(statement)) && this.isInert(statement.condition);
      case 'switch':
        return this.areEmptied(casesOf(statement.body)) && this.isInert(statement.condition);
      case 'do':
        return runsOnce(statement) && this.isEmptied(statement.body);
      case 'for':
        return this.isEmptied(statement.body) && this.onlyCounts(statement);
      default:
        return false;
    }
  }

  private isInert(expression: Expression): boolean {
    return !hasLastingEffects(expression, (effect) => this.contents.canGo(effect));
  }

  private onlyCounts(loop: For): boolean {
    const outline = outlineOf(this.item, this.definition);
    const counter = counterOf(outline, loop);
    if (!counter) return false;
    const counts = (node: Expression): boolean => isStore(node) && variableOf(targetOf(node))?.entity === counter;
    const onlyCounts = (expression: Expression): boolean =>
      commaOperandsOf(expression).every(
        (each) => !hasLastingEffects(each, (effect) => counts(effect) || this.contents.canGo(effect)),
      );
    const { start, step } = loop;
    const startsPlainly =
      start.kind === 'declaration'
        ? start.lengths.length === 0 &&
          start.declarators.every(
            ({ entity, initializer, lengths }) =>
              entity.attributes.size + lengths.length === 0 && !entity.type.volatile && !(initializer && hasEffects(initializer)),
          )
        : start.kind === 'expression' && onlyCounts(start.expression);
    return startsPlainly && step !== undefined && onlyCounts(step) && isCounterSpent(outline, loop, counter);
  }
}

const mayBeFloating = (node: SyntaxNode): boolean => 'type' in node && ['floating', 'unknown'].includes(node.type.kind);

export type If = Extract<Statement, { kind: 'if' }>;

export const armsOf = ({ then, otherwise }: If): Statement[] => (otherwise ? [then, otherwise] : [then]);

/** What a `switch` holds beside its own labels and breaks. */
function casesOf(body: Statement): Statement[] {
  return withLabelsApart(body).flatMap((each) => {
    if (each.kind === 'block') return each.statements.flatMap(casesOf);
    return ['case', 'default', 'break'].includes(each.kind) ? [] : each;
  });
}
