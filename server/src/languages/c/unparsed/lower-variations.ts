// Code that this configuration does not show: that of other configurations, and the macros of headers that are not read.

import { RESULT } from '../../../graph/variables';
import type { Place, Value, VariableIndex } from '../../../ir/ir';
import { isScalar } from '../../../ir/types';
import { unknown, UNKNOWN } from '../../../ir/values';
import { libraryName } from '../library/library';
import type { Lowering } from '../lower/lowering';
import { namedPlaceOf } from '../lower/places';
import type { Expression, ExpressionOf } from '../syntax/ast';
import { hasEffects } from '../syntax/effects';
import { KEYWORDS } from '../syntax/keywords';
import { withoutParentheses } from '../syntax/queries';
import type { TokenRange, Variation } from '../syntax/tokens';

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

/** Some piece of code of which only these words are known. `lowerUnaccounted` sees to the file-scope names among them. */
export function lowerUnseen(lowering: Lowering, variation: Variation): void {
  const { flow, variables } = lowering;
  const { names } = variation;
  lowering.plan.unmodelled.delete(variation);
  if (variation.shape === 'statements') flow.placePossibleLabel(names);
  if (names.has('case') || names.has('default')) flow.targets.switch?.cases.push(flow.enter());

  const named = variablesNamedBy(lowering, variation);
  const reads = placesOf(lowering, named);
  const captures = named.filter((variable) => variables.placeOf(variable).type.kind === 'struct');
  lowering.opaque('other configuration', variation, { reads, writes: variation.hasEffects ? reads : [], captures });
  if (variation.namesAnything) return jumpAnywhere(lowering, variation);

  // The text may use a macro of any header that is not read.
  const locals = new Set(variables.inScope.map((variable) => variables.nameOf(variable)));
  const isUnknown = (name: string): boolean => !KEYWORDS.has(name) && !locals.has(name) && !libraryName(name);
  const { undeclared } = lowering.item;
  const usesUnknown =
    undeclared !== 'standard' && variation.kind === 'conditional' && variation.hasEffects && [...names].some(isUnknown);
  if (variation.mayUseMissingMacro || (usesUnknown && undeclared === 'missing')) lowerMissingMacro(lowering, variation);
  else if (usesUnknown) mayLeave(lowering, variation);

  if (names.has('return')) mayReturn(lowering, variation);
  if (names.has('break')) flow.mayGoto(flow.targets.break);
  if (names.has('continue')) flow.mayGoto(flow.targets.continue);
  if (names.has('goto')) flow.mayGoto(flow.anyLabel);
}

/** A name that may be any macro of a missing header or of an includer. Linking pins the statics that those may use. */
export function lowerMissingMacro(lowering: Lowering, at: TokenRange): void {
  const reads = placesOf(lowering, lowering.variables.inScope);
  lowering.hazards.add('approximates');
  lowering.flow.doubtfully(`${macroAt(lowering, at)} reads only its arguments and does not jump`, () => {
    lowering.opaque('macro', at, { reads, writes: reads });
    jumpAnywhere(lowering, at);
  });
}

function macroAt({ item }: Lowering, at: TokenRange): string {
  return 'names' in at ? 'a macro of another configuration' : `'${item.tokens[at.first].text}'`;
}

/** What a macro may do to its arguments, round the call that `lowerCall` adds. */
export function lowerMacroArguments(lowering: Lowering, call: ExpressionOf<'call'>, lowerCall: () => void): void {
  const callee = withoutParentheses(call.callee);
  const isMissing = lowering.item.undeclared === 'missing' && callee.kind === 'name' && !callee.entity && !callee.library;
  const writes: Place[] = [];
  const captures: VariableIndex[] = [];
  for (const argument of call.arguments) {
    const named = namedPlaceOf(lowering, argument);
    if (!named && lowering.plan.isVaried(argument)) lowering.plan.distrust(argument);
    else if (named && (isMissing || !isScalar(argument.type))) captures.push(lowering.variables.indexOf(named.entity));
    else if (named) writes.push(named.place);
  }
  lowerCall();
  const addEffects = (): void => lowering.opaque('macro', call, { writes, captures });
  if (isMissing && captures.length > 0)
    lowering.flow.doubtfully(`${macroAt(lowering, call)} keeps no address of an argument`, addEffects);
  else addEffects();
  if (isMissing && call.arguments.some((argument) => hasEffects(lowering.item, argument))) lowerMissingMacro(lowering, call);
}

/** After a statement such as `CHECK(f());`, which may be a macro of a library whose header is not read. */
export function lowerLibraryMacro(lowering: Lowering, statement: Expression): void {
  const name = statement.kind === 'call' ? statement.callee : statement;
  if (lowering.item.undeclared === 'system' && name.kind === 'name' && !name.entity && !name.library)
    mayLeave(lowering, statement);
}

function mayLeave(lowering: Lowering, at: TokenRange): void {
  const { flow } = lowering;
  mayReturn(lowering, at);
  flow.mayGoto(flow.targets.break, flow.targets.continue);
  if (!lowering.hasLabel) return;
  // On its way to a label it may set an error code.
  flow.optionally(() => {
    lowering.opaque('macro', at, { writes: placesOf(lowering, lowering.variables.inScope) });
    flow.goto(flow.anyLabel);
  });
}

function variablesNamedBy({ variables }: Lowering, { names, namesAnything }: Variation): readonly VariableIndex[] {
  return namesAnything ? variables.inScope : variables.inScopeAmong(names);
}

const placesOf = ({ variables }: Lowering, indices: readonly VariableIndex[]): Place[] =>
  indices.map((variable) => variables.placeOf(variable));

function jumpAnywhere(lowering: Lowering, at: TokenRange): void {
  const { flow } = lowering;
  mayReturn(lowering, at);
  flow.mayGoto(flow.targets.break, flow.targets.continue, flow.anyLabel);
}

function mayReturn(lowering: Lowering, at: TokenRange): void {
  const { flow } = lowering;
  flow.optionally(() => {
    lowering.hold(RESULT, UNKNOWN, at);
    flow.goto(flow.exit);
  });
}
