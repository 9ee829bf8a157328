// A statement `(void)name;` for what has to stay although its last use goes.

import type { Alternative, Block, Entity, Statement, SyntaxNode } from '../syntax/ast';
import { type Condition, implies } from '../syntax/conditions';
import { holdsVolatile } from '../syntax/effects';
import { evaluatedNodes, isLabel } from '../syntax/queries';
import { textOf } from './item-text';
import { conditionOf } from './mentions';
import type { Declared, Outline } from './outline';
import type { Patch } from './patch';
import type { Plan } from './plan';
import { withoutLabels } from './syntax';

/** A name in need of a use, and the token where it lost one. */
export interface Orphan {
  readonly entity: Entity;
  readonly outline: Outline;
  readonly lostAt: number;
  readonly isOnlyLoss: boolean;
  /** Where the same function declares it. */
  readonly declared?: Declared;
  /** A configuration that meets one of these has the name. */
  readonly knownUnder: readonly Condition[];
}

/** False where there is no valid place. */
export function keepUsed(patch: Patch, plan: Plan, orphan: Orphan): boolean {
  const starts = plan.removesDefinition ? [] : [armOf(orphan), startOf(orphan, plan)];
  const [place] = starts.flatMap((start) => {
    const token = start && findPlace(orphan, start.block, start.index);
    return start && token !== undefined ? { start, token } : [];
  });
  if (!place) return false;
  const { start, token } = place;
  const text = textOf(orphan.outline.item);
  // The closing brace is indented less than the statements are, and so are most pragmas.
  const afterPragma = orphan.outline.item.tokens[token].kind === 'pragma' ? token + 1 : token;
  const deeper = text.indentationOf(
    token === start.block.after - 1 ? (start.block.statements.at(-1)?.first ?? token) : afterPragma,
  );
  const indentation = deeper?.slice(text.indentationOf(token)?.length ?? Infinity) ?? '';
  // A new line would take the place of the one that a suppression comment is about.
  const separator = text.followsSuppression(token) ? ' ' : text.separatorAt(token);
  const stays = start.block.statements.some((statement) => statement.first === token && !plan.touched.has(statement));
  const offset = stays && !text.followsSuppression(token) ? text.startWithCommentsOf(token) : undefined;
  patch.insertBefore(token, `${indentation}(void)${useOf(orphan, plan)};${separator}`, offset);
  return true;
}

/** It reads nothing that may be unset, and nothing volatile. */
function useOf({ entity: { name, kind, storage, type }, declared }: Orphan, { initializers }: Plan): string {
  const isSet = declared?.declarator.initializer !== undefined && !initializers.has(declared.declarator);
  if (kind === 'typedef') return `sizeof(${name} *)`;
  if (kind === 'function') return name;
  if (kind === 'parameter') return type.volatile ? `&${name}` : name;
  if (storage === 'automatic' && (!isSet || holdsVolatile(type))) return `sizeof ${name}`;
  return type.volatile ? `&${name}` : name;
}

interface Start {
  readonly block: Block | Alternative;
  readonly index: number;
}

/** The `#if` arm at the top of a function, where that alone loses its use of a parameter. */
function armOf({ entity, outline, lostAt, isOnlyLoss }: Orphan): Start | undefined {
  const { definition } = outline;
  if (entity.kind !== 'parameter' || definition.kind !== 'function' || !isOnlyLoss) return undefined;
  const holdsLoss = ({ first, after }: SyntaxNode): boolean => first <= lostAt && lostAt < after;
  const group = definition.body.statements.find(holdsLoss);
  const block = group?.kind === 'conditional-group' ? group.alternatives.find(holdsLoss) : undefined;
  return block && { block, index: 0 };
}

/** The statement from which on the name is in scope: its declaration, or else the one that mentioned it. */
function startOf({ entity, outline, lostAt, declared }: Orphan, { husks }: Plan): Start | undefined {
  const { definition } = outline;
  if (entity.kind === 'parameter' && definition.kind === 'function') {
    const isInEveryHead = [definition, ...definition.otherHeads].every((head) =>
      head.parameters.some((each) => each.entity === entity),
    );
    return isInEveryHead ? { block: definition.body, index: 0 } : undefined;
  }
  const isInBlock = declared?.declaration && outline.parentOf(declared.declaration)?.kind !== 'for';
  let node: SyntaxNode | undefined = isInBlock ? declared.declaration : outline.names.get(lostAt);
  for (let above: SyntaxNode | undefined = node; above; above = outline.parentOf(above)) if (husks.has(above)) node = above;
  while (node) {
    const parent = outline.parentOf(node);
    // A variable that a `for` declares is not in scope before the loop.
    if (parent?.kind === 'for' && parent.start === declared?.declaration) {
      return parent.body.kind === 'block' ? { block: parent.body, index: 0 } : undefined;
    }
    if (parent?.kind === 'block' || parent?.kind === 'alternative')
      return { block: parent, index: parent.statements.indexOf(node as Statement) };
    node = parent;
  }
  return undefined;
}

/** The first token from there on before which a statement can stand, in every configuration that has the name. */
function findPlace(
  { entity, outline, declared, knownUnder }: Orphan,
  block: Block | Alternative,
  start: number,
): number | undefined {
  const text = textOf(outline.item);
  const isValid = (token: number): boolean =>
    outline.item.tokens[token].kind !== 'marker' &&
    text.isBoundary(token) &&
    !text.mayBeBody(token) &&
    (outline.item.tokens[token].invocation ? block.kind === 'block' : outline.item.tokens[token].origin === 'source') &&
    text.copiesOf(token) === 1 &&
    knownUnder.some((known) => implies(conditionOf({ outline, token }), known));
  // The one statement of an alternative may be a body.
  const group = outline.parentOf(block);
  if (block.kind === 'alternative' && !['block', 'alternative'].includes((group && outline.parentOf(group)?.kind) ?? ''))
    return undefined;
  for (let index = start; index < block.statements.length; index++) {
    const statement = withoutLabels(block.statements[index]);
    const declarators = evaluatedNodes(statement).flatMap((node) => (node.kind === 'declaration' ? node.declarators : []));
    const hidesName = declarators.some((other) => other.entity.name === entity.name && other !== declared?.declarator);
    if (statement.kind === 'declaration' || statement.kind === 'conditional-group') {
      if (hidesName) return undefined;
    } else if (statement.kind !== 'function' && !isLabel(statement) && isValid(statement.first)) {
      return statement.first;
    }
  }
  return block.kind === 'block' && group?.kind !== 'statement-expression' && isValid(block.after - 1)
    ? block.after - 1
    : undefined;
}
