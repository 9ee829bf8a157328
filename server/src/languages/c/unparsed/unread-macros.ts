// Undeclared names, which may be macros of headers that are not read.

import { groupBy } from '../../../base/collections';
import { memoize } from '../../../base/memo';
import { RESULT } from '../../../graph/variables';
import type { Place, VariableIndex } from '../../../ir/ir';
import { isScalar } from '../../../ir/types';
import { UNKNOWN } from '../../../ir/values';
import type { Lowering } from '../lower/lowering';
import { namedPlaceOf } from '../lower/places';
import type { Expression, ExpressionOf, Item } from '../syntax/ast';
import { isMarker } from '../syntax/choices';
import { hasEffects } from '../syntax/effects';
import { isName, looksLikeMacro } from '../syntax/keywords';
import { variantsOf, withoutParentheses } from '../syntax/queries';
import type { Token, TokenRange } from '../syntax/tokens';

type Name = ExpressionOf<'name'>;

/** Such as `Py_VISIT`. */
const PREFIXED_MACRO = /_[A-Z]{2}[A-Z0-9_]*$/;

/**
 * Any name may be a macro of a project's missing header, and one in capitals that of a library. Of a header that only
 * other configurations include, a name has to be called or make a statement as well: the rest are the system's constants.
 */
function mayDoAnything({ name, unread }: Name, actsAlone: boolean): boolean {
  if (!unread) return false;
  if (unread.isIncluded && unread.kind === 'missing') return true;
  return (unread.isIncluded || actsAlone) && (looksLikeMacro(name) || PREFIXED_MACRO.test(name));
}

const describe = ({ name, unread }: Name): string => `'${name}', which may be a macro of ${unread?.name},`;

/** Linking pins the statics that such a macro may use. */
export function lowerUndeclaredName(lowering: Lowering, name: Name, actsAlone = false): void {
  if (!mayDoAnything(name, actsAlone)) return;
  const { flow } = lowering;
  const reads = placesOf(lowering, lowering.variables.inScope);
  readUnnamedHandles(lowering, name);
  flow.doubtfully(`${describe(name)} reads only its arguments and does not jump`, () => {
    lowering.opaque('macro', name, { reads, writes: reads });
    mayReturn(lowering, name);
    flow.mayGoto(flow.targets.break, flow.targets.continue, flow.anyLabel);
  });
  mayGotoUnnamedLabel(lowering);
  lowering.hazards.add('approximates');
}

/** A label that nothing names shows that some macro does jump, so that is not doubted. */
function mayGotoUnnamedLabel({ flow, hasLabel, item }: Lowering): void {
  if (hasLabel) flow.mayGoto(...unnamedLabelsIn(item).map((label) => flow.labelNamed(label)));
}

const unnamedLabelsIn = memoize(({ tokens }: Item): string[] => {
  const startsStatement = (index: number): boolean => ';{}'.includes(tokens[index - 1]?.text) || isMarker(tokens[index - 1]);
  const isPlaced = (token: Token, index: number): boolean =>
    isName(token) && tokens[index + 1]?.text === ':' && startsStatement(index);
  const named = new Set(tokens.filter((_, index) => ['goto', '&&'].includes(tokens[index - 1]?.text)).map(({ text }) => text));
  return tokens.filter((token, index) => isPlaced(token, index) && !named.has(token.text)).map(({ text }) => text);
});

/** What a macro may do to its arguments, round the call that `lowerCall` adds. */
export function lowerMacroArguments(lowering: Lowering, call: ExpressionOf<'call'>, lowerCall: () => void): void {
  const callee = withoutParentheses(call.callee);
  const suspect = callee.kind === 'name' && mayDoAnything(callee, true) ? callee : undefined;
  const named = call.arguments
    .flatMap(variantsOf)
    .map((argument) => namedPlaceOf(lowering, argument))
    .filter((each) => each !== undefined);
  const variablesOf = (some: typeof named): VariableIndex[] => some.map(({ entity }) => lowering.variables.indexOf(entity));
  const mayBeArrays = named.filter(({ node }) => !isScalar(node.type) && node.type.kind !== 'unknown');
  lowerCall();
  const writes = named.filter((each) => !mayBeArrays.includes(each)).map(({ place }) => place);
  lowering.opaque('macro', call, { writes, captures: variablesOf(mayBeArrays) });
  if (!suspect) return callee.kind === 'name' ? mayReadHandles(lowering, callee) : undefined;
  if (named.length > 0) {
    const assumption = `${describe(suspect)} keeps no address of an argument`;
    lowering.flow.doubtfully(assumption, () => lowering.opaque('macro', call, { captures: variablesOf(named) }));
  }
  if (!mayDoAnything(suspect, false) || call.arguments.some(hasEffects)) lowerUndeclaredName(lowering, suspect, true);
}

/** A library's calls may be macros that take its context from a local, as Perl's take `my_perl` and AmigaOS's `ISocket`. */
function mayReadHandles(lowering: Lowering, callee: Name): void {
  if (!callee.unread?.isIncluded) return;
  const reads = placesOf(lowering, lowering.variables.inScopeAmong(lowering.item.handles));
  if (reads.length === 0) return;
  readUnnamedHandles(lowering, callee);
  lowering.flow.doubtfully(`${describe(callee)} reads only its arguments`, () => lowering.opaque('macro', callee, { reads }));
  lowering.hazards.add('approximates');
}

/** A handle that is initialised and never named again is there for a macro to read, like libev's `loop`. That is not doubted. */
function readUnnamedHandles(lowering: Lowering, macro: Name): void {
  if (lowering.item.handles.size === 0) return;
  const reads = placesOf(lowering, lowering.variables.inScopeAmong(unnamedHandlesIn(lowering.item)));
  if (reads.length > 0) lowering.opaque('macro', macro, { reads });
}

const unnamedHandlesIn = memoize(({ tokens, handles }: Item): ReadonlySet<string> => {
  const mentions = [...tokens.keys()].filter(
    (index) => handles.has(tokens[index].text) && !['.', '->', 'struct', 'union'].includes(tokens[index - 1]?.text),
  );
  // The variants of a construct repeat its tokens.
  const isOneInitialiser = (indices: readonly number[]): boolean =>
    indices.every((index) => tokens[index].start === tokens[indices[0]].start && tokens[index + 1]?.text === '=');
  const byName = [...groupBy(mentions, (index) => tokens[index].text)];
  return new Set(byName.filter(([, indices]) => isOneInitialiser(indices)).map(([name]) => name));
});

/** After a statement such as `check(f());`, which may be a library's macro that leaves on an error. */
export function lowerMacroStatement(lowering: Lowering, statement: Expression): void {
  const { flow } = lowering;
  const name = statement.kind === 'call' ? statement.callee : statement;
  if (name.kind !== 'name' || mayDoAnything(name, false)) return;
  if (mayDoAnything(name, true)) return statement === name ? lowerUndeclaredName(lowering, name, true) : undefined;
  if (!name.unread?.isIncluded) return;
  mayReturn(lowering, statement);
  if (!lowering.hasLabel && flow.targets.break === undefined) return;
  flow.doubtfully(`${describe(name)} does not jump`, () => {
    flow.mayGoto(flow.targets.break, flow.targets.continue);
    // On its way to a label it may set an error code.
    lowering.opaque('macro', statement, { writes: lowering.hasLabel ? placesOf(lowering, lowering.variables.inScope) : [] });
    flow.goto(flow.anyLabel);
  });
  mayGotoUnnamedLabel(lowering);
}

export const placesOf = ({ variables }: Lowering, indices: readonly VariableIndex[]): Place[] =>
  indices.map((variable) => variables.placeOf(variable));

export function mayReturn(lowering: Lowering, at: TokenRange): void {
  const { flow } = lowering;
  flow.optionally(() => {
    lowering.hold(RESULT, UNKNOWN, at);
    flow.goto(flow.exit);
  });
}
