// Code that this configuration does not show: that of other configurations, and the macros of headers that are not read.

import { UNKNOWN } from '../../../graph/expression';
import { EXIT } from '../../../graph/flow-graph';
import { RESULT } from '../../../graph/variables';
import type { Expression } from '../syntax/ast';
import { hasEffects } from '../syntax/effects';
import { libraryName } from '../library/library';
import { KEYWORDS } from '../syntax/keywords';
import type { TokenRange, Variation } from '../syntax/tokens';
import type { Cell, Variable } from './draft';
import type { Lowering } from './lowering';
import { REASONS } from './reasons';
import { unknown, type Value } from './values';

/** Lowers an expression with `lower`, and adds what other configurations have in its place. */
export function withVariations(lowering: Lowering, expression: Expression, lower: () => Value): Value {
  const attachment = lowering.plan.take(expression);
  if (!attachment) return lower();
  const { variations, isLoose } = attachment;
  const mode = { unsure: true, varied: true, loose: isLoose || lowering.mode.loose };
  const onlyChangesValue = variations.every(
    (variation) => !variation.hasEffects && !variation.mayUseMissingMacro && variablesNamedBy(lowering, variation).length === 0,
  );
  if (onlyChangesValue && !hasEffects(lowering.item, expression)) {
    for (const variation of variations) lowering.plan.unmodelled.delete(variation);
    return unknown([lowering.within(mode, lower)]);
  }
  lowerAlternatives(lowering, variations, () => lowering.use([lowering.within(mode, lower)], 'assumed', expression));
  return UNKNOWN;
}

/** What `lower` adds may be passed by, and what the variations may do happens before and after it. */
export function lowerAlternatives(lowering: Lowering, variations: readonly Variation[], lower: () => void): void {
  for (const variation of variations) lowerUnseen(lowering, variation);
  lowering.flow.optionally(lower);
  for (const variation of variations) lowerUnseen(lowering, variation);
}

/** Some piece of code of which only these words are known. File-scope names among them escape, which the audit sees to. */
export function lowerUnseen(lowering: Lowering, variation: Variation): void {
  const { flow } = lowering;
  const { names } = variation;
  lowering.plan.unmodelled.delete(variation);
  if (variation.shape === 'statements') flow.placePossibleLabel(names);
  if (flow.targets.switch && (names.has('case') || names.has('default'))) flow.link(flow.targets.switch.head, flow.label());
  const variables = variablesNamedBy(lowering, variation);
  for (const variable of variables) if (variable.entity.type.kind === 'struct') variable.pinned ??= REASONS.otherConfiguration;
  accessBlindly(lowering, variables, variation.hasEffects, variation);
  if (variation.namesAnything) return jumpAnywhere(lowering, variation);
  const usesUnread = mayUseUnreadMacro(lowering, variation);
  const usesMissing = variation.mayUseMissingMacro || (usesUnread && lowering.item.undeclared === 'missing');
  if (usesMissing) lowerMissingMacro(lowering, variation);
  else if (usesUnread) mayLeave(lowering, variation);
  if (names.has('return')) mayReturn(lowering, variation);
  if (names.has('break')) lowering.mayJump(flow.targets.break);
  if (names.has('continue')) lowering.mayJump(flow.targets.continue);
  if (names.has('goto')) lowering.mayJump(flow.anyLabel);
}

/** A name that may be any macro of a missing header or of an includer. Linking pins the statics that those may use. */
export function lowerMissingMacro(lowering: Lowering, at: TokenRange): void {
  accessBlindly(lowering, lowering.variables.inScope, true, at);
  jumpAnywhere(lowering, at);
}

/** After a statement such as `CHECK(f());`, which may be a macro of a library whose header is not read. */
export function lowerLibraryMacro(lowering: Lowering, statement: Expression): void {
  const name = statement.kind === 'call' ? statement.callee : statement;
  if (lowering.item.undeclared !== 'system' || name.kind !== 'name' || name.entity || name.library) return;
  mayLeave(lowering, statement);
}

function mayUseUnreadMacro({ item, variables }: Lowering, { kind, hasEffects, names }: Variation): boolean {
  if (item.undeclared === 'standard' || kind !== 'conditional' || !hasEffects) return false;
  const locals = new Set(variables.inScope.map(({ entity }) => entity.name));
  return [...names].some((name) => !KEYWORDS.has(name) && !locals.has(name) && !libraryName(name));
}

function mayLeave(lowering: Lowering, at: TokenRange): void {
  const { flow } = lowering;
  mayReturn(lowering, at);
  for (const target of [flow.targets.break, flow.targets.continue]) lowering.mayJump(target);
  if (!lowering.hasLabel) return;
  // On its way to a label it may set an error code.
  const fork = flow.current;
  lowering.mayWrite(trackedCellsOf(lowering.variables.inScope), at);
  flow.link(flow.current, flow.anyLabel);
  flow.startFrom(fork);
}

function variablesNamedBy({ variables }: Lowering, { names, namesAnything }: Variation): readonly Variable[] {
  return variables.inScope.filter(({ entity }) => namesAnything || names.has(entity.name));
}

const trackedCellsOf = (variables: readonly Variable[]): Cell[] =>
  variables.flatMap(({ pinned, cells }) => (pinned ? [] : cells));

function accessBlindly(lowering: Lowering, variables: readonly Variable[], mayWrite: boolean, at: TokenRange): void {
  const cells = trackedCellsOf(variables);
  lowering.mayRead(cells, at);
  if (mayWrite) lowering.mayWrite(cells, at);
}

function jumpAnywhere(lowering: Lowering, at: TokenRange): void {
  const { flow } = lowering;
  mayReturn(lowering, at);
  for (const target of [flow.targets.break, flow.targets.continue, flow.anyLabel]) lowering.mayJump(target);
}

function mayReturn(lowering: Lowering, at: TokenRange): void {
  const { flow } = lowering;
  const fork = flow.current;
  flow.assign(RESULT, UNKNOWN, lowering.span(at));
  flow.link(flow.current, EXIT);
  flow.startFrom(fork);
}
