// Expressions that name a variable, or a member of one.

import { UNKNOWN } from '../../../graph/expression';
import type { Occurrence } from '../../../graph/flow-graph';
import type { OccurrenceFacts } from '../../../graph/source-facts';
import type { Expression, ExpressionOf } from '../syntax/ast';
import type { Cell, Variable } from './draft';
import { isScalar } from './layout';
import type { Lowering } from './lowering';
import { REASONS } from './reasons';
import { contentOf, unknown, type Value } from './values';
import { hasFileScope, isVariable } from './variables';

export interface Place {
  readonly node: Expression;
  readonly root: ExpressionOf<'name'>;
  readonly owner: Variable;
  /** As users write it. */
  readonly name: string;
  /** None where the variable cannot be tracked. */
  readonly cells: readonly Cell[];
}

/** Undefined for anything else, and where another configuration may name something else. */
export function placeOf(lowering: Lowering, node: Expression): Place | undefined {
  let path = '';
  let root = node;
  while (!lowering.plan.isVaried(root) && (root.kind === 'parenthesized' || (root.kind === 'member' && !root.arrow))) {
    if (root.kind === 'member') path = `.${root.member}${path}`;
    root = root.operand;
  }
  if (root.kind !== 'name' || lowering.plan.isVaried(root) || !root.entity || !isVariable(root.entity)) return undefined;
  const owner = lowering.variables.of(root.entity);
  const cells = cellsAt(owner, path);
  // A volatile scalar is memory of its own, but a copy of the struct round it is an effect.
  const isUntrackable =
    cells.length === 0 ? !(node.type.volatile && isScalar(node.type)) : cells.some(({ type }) => type.volatile);
  if (isUntrackable) owner.pinned ??= REASONS.complexStruct;
  lowering.account(root.first);
  if (hasFileScope(root.entity)) lowering.variables.use(root.name).isReferenced = true;
  return { node, root, owner, name: root.name + path, cells };
}

function cellsAt({ cells }: Variable, path: string): readonly Cell[] {
  if (path === '' || cells.length === 0) return cells;
  const prefix = `${path}.`;
  return cells.filter((cell) => cell.path === path || cell.path.startsWith(prefix));
}

export function read(lowering: Lowering, place: Place): Value {
  const { mode } = lowering;
  const { node, owner, cells } = place;
  const acceptsLiteral =
    node.type.kind === 'integer' && lowering.isWrittenPlainly(place.root.first) && !mode.varied && !mode.unsure;
  const { isInCondition } = lowering;
  const isConst = node.type.const || owner.entity.type.const;
  const occurrence = addOccurrence(lowering, place, { role: 'read', acceptsLiteral, isInCondition, isConst });
  const value = currentValue(place);
  const isSure = !mode.unsure && !mode.varied && !owner.key && cells.length === 1 && isScalar(owner.entity.type);
  if (isSure && occurrence !== undefined) lowering.sureReads.set(value, occurrence);
  return value;
}

export function currentValue({ node, cells }: Place): Value {
  if (cells.length === 0) return UNKNOWN;
  return isScalar(node.type) ? contentOf(cells[0].id) : unknown(cells.map(({ id }) => contentOf(id)));
}

type Details = Pick<Occurrence, 'role'> & OccurrenceFacts;

export function addOccurrence(lowering: Lowering, place: Place, details: Details): number | undefined {
  const { node, root, owner, name, cells } = place;
  // A macro's body has no text here that a user could point at.
  if (lowering.item.tokens[root.first].origin === 'macro') return undefined;
  const variable = isScalar(node.type) ? cells[0]?.id : undefined;
  const span = lowering.span(name === root.name ? root : node);
  const { role, acceptsLiteral, isInCondition, isConst } = details;
  return lowering.addOccurrence(
    { name, span, variable, role, acceptsLiteral, isInCondition, isConst },
    { owner, type: node.type },
  );
}
