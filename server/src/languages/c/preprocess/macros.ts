// Macro definitions, and which of them may reach a use in some configuration.

import { sameElements } from '../../../base/collections';
import { encloses, exclude, sameBranch, type Branch } from './branches';
import { spell, type Tokens } from './raw-token';

export interface Macro {
  readonly name: string;
  /** Absent for an object-like macro. */
  readonly parameters: readonly string[] | undefined;
  readonly isVariadic: boolean;
  readonly body: Tokens;
  /** It joins tokens with `##`, other than in GNU's `, ## __VA_ARGS__`. */
  readonly pastes: boolean;
  /** It comes from the compiler or its command line, so another build may lack it or give it any value. */
  readonly isExternal: boolean;
  /** Equal for definitions that mean the same. */
  readonly text: string;
}

/** The `#define`s and `#undef`s of one name that may still be in force, oldest first, the compiled-out ones too. */
export interface MacroHistory {
  readonly active: Macro | undefined;
  readonly changes: readonly MacroChange[];
}

interface MacroChange {
  readonly macro: Macro | undefined;
  readonly branch: Branch;
}

export interface Possibilities {
  readonly definitions: readonly Macro[];
  readonly mayBeUndefined: boolean;
}

/** Reads what follows `#define`. Gives nothing for a malformed definition. */
export function parseMacro(tokens: Tokens, isExternal: boolean): Macro | undefined {
  if (tokens[0]?.kind !== 'identifier') return undefined;
  let parameters: string[] | undefined;
  let isVariadic = false;
  let bodyStart = 1;
  if (tokens[1]?.text === '(' && !tokens[1].followsSpace) {
    bodyStart = tokens.findIndex((token) => token.text === ')') + 1;
    if (bodyStart === 0) return undefined;
    const list = tokens.slice(2, bodyStart - 1);
    parameters = list.filter((token) => token.kind === 'identifier').map((token) => token.text);
    isVariadic = list.at(-1)?.text === '...';
    if (isVariadic && list.at(-2)?.kind !== 'identifier') parameters.push('__VA_ARGS__');
  }
  const body = tokens.slice(bodyStart).map((token) => token.copy());
  for (const token of body) {
    token.writtenIn = 'macro';
    token.start = token.end = 0;
  }
  const pastes = body.some((token, index) => token.text === '##' && body[index - 1]?.text !== ',');
  return { name: tokens[0].text, parameters, isVariadic, body, pastes, isExternal, text: spell(tokens) };
}

/** The history after a `#define`, or after an `#undef` where the macro is absent. */
export function withChange(history: MacroHistory | undefined, macro: Macro | undefined, branch: Branch): MacroHistory {
  const changes = history?.changes.filter((change) => !encloses(branch, change.branch)) ?? [];
  changes.push({ macro, branch });
  return { active: branch.isCompiled ? macro : history?.active, changes };
}

/** The history after `#pragma pop_macro`. In a branch, each saved meaning is like one from a group of its own. */
export function withRestored(history: MacroHistory | undefined, saved: MacroHistory, branch: Branch): MacroHistory {
  if (!branch.parent) return saved;
  const { definitions, mayBeUndefined } = possibilitiesAt(saved, branch);
  const inner = { ...branch, parent: branch, depth: branch.depth + 1, group: 'pop_macro', isElse: false };
  const restored = (mayBeUndefined ? [...definitions, undefined] : definitions).map((macro) => ({ macro, branch: inner }));
  return { active: branch.isCompiled ? saved.active : history?.active, changes: [...(history?.changes ?? []), ...restored] };
}

/** What the name may mean in the configurations that compile `use`. */
export function possibilitiesAt({ changes }: MacroHistory, use: Branch): Possibilities {
  const definitions: Macro[] = [];
  let mayBeUndefined = false;
  const coverage = new Coverage(use);
  for (let index = changes.length - 1; index >= 0; index--) {
    const { macro, branch } = changes[index];
    if (exclude(branch, use)) continue;
    if (macro && !definitions.some((known) => known.text === macro.text)) definitions.push(macro);
    if (!macro || macro.isExternal) mayBeUndefined = true;
    if (coverage.add(branch)) return { definitions, mayBeUndefined };
  }
  return { definitions, mayBeUndefined: true };
}

export function sameHistory(left: MacroHistory, right: MacroHistory): boolean {
  const sameChange = (one: MacroChange, other: MacroChange): boolean =>
    sameMacro(one.macro, other.macro) && sameBranch(one.branch, other.branch);
  return sameMacro(left.active, right.active) && sameElements(left.changes, right.changes, sameChange);
}

function sameMacro(left: Macro | undefined, right: Macro | undefined): boolean {
  return left?.text === right?.text && left?.isExternal === right?.isExternal;
}

/** Finds out when every way to a use has passed a change, as it has after a group with one in each branch and an `#else`. */
class Coverage {
  private readonly groups = new Map<string, { covered: Set<number>; size: number }>();

  constructor(private readonly use: Branch) {}

  add(changed: Branch): boolean {
    for (let branch = changed; branch.parent && !encloses(branch, this.use); branch = branch.parent) {
      const group = this.groups.get(branch.group) ?? { covered: new Set(), size: Infinity };
      this.groups.set(branch.group, group);
      group.covered.add(branch.index);
      if (branch.isElse) group.size = branch.index + 1;
      if (group.covered.size < group.size) return false;
    }
    return true;
  }
}
