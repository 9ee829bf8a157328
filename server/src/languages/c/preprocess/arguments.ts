// Choices inside a macro's arguments. Most are simply copied along with their argument.

import { CLOSE, isMarker, joinChoice, OPEN, opensChoice, rangesOfChoice } from '../syntax/choices';
import { looksLikeMacro } from '../syntax/keywords';
import type { Environment } from './environment';
import type { Macro } from './macros';
import { madeToken, markerToken, painted, type Tokens } from './raw-token';
import { splitArguments } from './substitution';

/** The index of a choice that decides where the arguments are cut or what is pasted, or -1. `call` starts with its `(`. */
export function tangledChoiceIn(macro: Macro, call: Tokens): number {
  if (!call.some(isMarker)) return -1;
  const lastCut = macro.isVariadic ? (macro.parameters?.length ?? 0) - 1 : Infinity;
  let [depth, cuts] = [0, 0];
  for (let index = 0; index < call.length; index++) {
    const { text } = call[index];
    if (!opensChoice(call[index])) {
      depth += Number(text === '(') - Number(text === ')');
      cuts += Number(text === ',' && depth === 1);
      continue;
    }
    const ranges = rangesOfChoice(call, index);
    const alternatives = ranges.map(({ first, after }) => call.slice(first, after));
    const after = ranges[ranges.length - 1].after + 1;
    const isAtEdge = depth === 1 && ('(,'.includes(call[index - 1].text) || '),'.includes(call[after]?.text));
    const edgeMatters = macro.pastes || (cuts >= lastCut && alternatives.some((tokens) => tokens.length === 0));
    const cutsMatter = depth === 1 && cuts < lastCut;
    if ((isAtEdge && edgeMatters) || alternatives.some((tokens) => !isSelfContained(tokens, cutsMatter))) return index;
    index = after - 1;
  }
  return -1;
}

function isSelfContained(tokens: Tokens, forbidsCommas: boolean): boolean {
  const depths = [0];
  for (const { kind, text } of tokens) {
    const depth = depths[depths.length - 1];
    if (kind !== 'marker') depths[depths.length - 1] += Number(text === '(') - Number(text === ')');
    else if (text === OPEN) depths.push(depth);
    else if (depth !== depths[depths.length - 2]) return false;
    else if (text === CLOSE) depths.pop();
    if (depth < 0 || (forbidsCommas && depth === 0 && text === ',')) return false;
  }
  return depths[0] === 0;
}

/**
 * Macros such as Linux's `IS_ENABLED` test a setting by pasting its value into the name of another macro. So a name that
 * is undefined here may be 0 or 1 in another build, wherever that would make a macro's name.
 */
export function withSettingsAsChoices(macro: Macro, call: Tokens, environment: Environment): Tokens {
  const { body, parameters = [] } = macro;
  const isMacro = (name: string): boolean => environment.macros.get(name) !== undefined;
  for (const [position, [name, ...rest]] of splitArguments(macro, call.slice(1, -1)).entries()) {
    if (name?.kind !== 'identifier' || name.isPainted || rest.length > 0 || !looksLikeMacro(name.text)) continue;
    const prefixes = body.filter((_, index) => body[index + 1]?.text === '##' && body[index + 2]?.text === parameters[position]);
    const selects = (value: string): boolean => prefixes.some(({ text }) => isMacro(text + value) && !isMacro(text + name.text));
    const values = ['0', '1'].filter(selects).map((value) => madeToken('number', value));
    if (values.length === 0) continue;
    const question = `value of ${name.text}@${environment.versionOf(name.text)}`;
    const alternatives = [painted(name), ...values].map((token) => ({
      condition: new Map([[question, token.text]]),
      tokens: [token],
    }));
    return call.toSpliced(call.indexOf(name), 1, ...joinChoice(alternatives, markerToken));
  }
  return call;
}
