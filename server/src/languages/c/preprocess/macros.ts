// Macro definitions, and which of them may reach a use in some configuration.

import { sameElements } from '../../../base/collections';
import { ALWAYS, commonPart, conjoin, excludes, implies, type Condition } from '../syntax/conditions';
import { pathTo, sameBranch, type Branch } from './branches';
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

/** The `#define`s and `#undef`s of one name that may still be in force, oldest first. */
export interface MacroHistory {
  /** That of the default configuration. */
  readonly active: Macro | undefined;
  readonly changes: readonly MacroChange[];
}

export interface MacroChange {
  readonly macro: Macro | undefined;
  readonly branch: Branch;
  /** The file with the directive, if there is one. */
  readonly path?: string;
}

/** What a name may stand for, and what is known of the configurations where it does. */
export interface Meaning {
  /** Absent where the name is no macro, or one that only the build knows. */
  readonly macro: Macro | undefined;
  readonly condition: Condition;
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
export function withChange(history: MacroHistory | undefined, change: MacroChange): MacroHistory {
  const { macro, branch } = change;
  const changes = history?.changes.filter((earlier) => !implies(earlier.branch.condition, branch.condition)) ?? [];
  changes.push(change);
  return { active: branch.isDefault ? macro : history?.active, changes };
}

/** The history after `#pragma pop_macro`. In a branch, each saved meaning is like one from a group of its own. */
export function withRestored(history: MacroHistory | undefined, saved: MacroHistory, branch: Branch): MacroHistory {
  if (!branch.parent) return saved;
  const restored = meaningsAt(saved, branch.condition).map(({ macro }) => ({ macro, branch: undecided(branch, 'pop_macro') }));
  return { active: branch.isDefault ? saved.active : history?.active, changes: [...(history?.changes ?? []), ...restored] };
}

/** The only branch of a group inside `parent`, which any configuration may or may not take. */
export function undecided(parent: Branch, group: string): Branch {
  const own = new Map([[group, true]]);
  const condition = conjoin(parent.condition, own);
  return { ...parent, parent, depth: parent.depth + 1, group, index: 0, own, condition, otherwise: ALWAYS };
}

/** What the name may mean in the configurations that meet `use`. That of the default configuration comes first. */
export function meaningsAt({ active, changes }: MacroHistory, use: Condition): Meaning[] {
  const meanings: Meaning[] = [];
  const add = (macro: Macro | undefined, condition: Condition): void => {
    const index = meanings.findIndex((known) => known.macro?.text === macro?.text);
    if (index < 0) meanings.push({ macro, condition });
    else meanings[index] = { macro, condition: commonPart(meanings[index].condition, condition) };
  };
  const coverage = new Coverage(use);
  let isCovered = false;
  for (let index = changes.length - 1; index >= 0; index--) {
    const { macro, branch } = changes[index];
    if (coverage.has(branch) || (isCovered && branch.isInLibrary)) continue;
    if (!excludes(branch.condition, use)) add(macro, macro ? whereKept(changes.slice(index), use) : branch.condition);
    if (macro?.isExternal && !standsForSyntax(macro)) add(undefined, ALWAYS);
    isCovered ||= coverage.add(branch);
    // The code may have included the library, and yet not the header with this change.
    if (isCovered && !branch.isInLibrary) break;
  }
  if (!isCovered || meanings.length === 0) add(undefined, ALWAYS);
  const isActive = ({ macro }: Meaning): number => Number(macro !== undefined && macro.text === active?.text);
  return meanings.length > 1 ? meanings.sort((left, right) => isActive(right) - isActive(left)) : meanings;
}

/** What is known where the first change is made, and none of the others is. */
function whereKept([{ branch: own }, ...later]: readonly MacroChange[], use: Condition): Condition {
  let kept = own.condition;
  for (const { branch } of later) {
    const { parent, index, otherwise, isInLibrary } = branch;
    if (!parent || index > 0 || !otherwise || isInLibrary || excludes(otherwise, use) || excludes(otherwise, kept)) continue;
    if (implies(use, parent.condition) || implies(kept, parent.condition)) kept = conjoin(kept, otherwise);
  }
  return kept;
}

/** Such as `-DBEGIN={`. Code that uses it cannot do without it. */
const standsForSyntax = ({ body: [first] }: Macro): boolean => first?.kind === 'punctuator' && !'(-+~!'.includes(first.text);

export function sameHistory(left: MacroHistory, right: MacroHistory): boolean {
  const sameChange = (one: MacroChange, other: MacroChange): boolean =>
    one.path === other.path && sameMacro(one.macro, other.macro) && sameBranch(one.branch, other.branch);
  return sameMacro(left.active, right.active) && sameElements(left.changes, right.changes, sameChange);
}

function sameMacro(left: Macro | undefined, right: Macro | undefined): boolean {
  return left?.text === right?.text && left?.isExternal === right?.isExternal;
}

/** Finds out when every way to a use has passed a change, as it has after a group with one in each branch and an `#else`. */
class Coverage {
  private readonly groups = new Map<string, { covered: Set<number>; size: number }>();

  constructor(private readonly use: Condition) {}

  /** Every way through the branch passes one of the changes that were added. */
  has(branch: Branch): boolean {
    return this.groups.size > 0 && pathTo(branch).some(({ group, index }) => this.groups.get(group)?.covered.has(index));
  }

  add(changed: Branch): boolean {
    for (let branch = changed; branch.parent; branch = branch.parent) {
      if (branch.own && implies(this.use, branch.own)) continue;
      const group = this.groups.get(branch.group) ?? { covered: new Set(), size: Infinity };
      this.groups.set(branch.group, group);
      group.covered.add(branch.index);
      if (!branch.otherwise || excludes(branch.otherwise, this.use)) group.size = Math.min(group.size, branch.index + 1);
      if ([...group.covered].filter((index) => index < group.size).length < group.size) return false;
    }
    return true;
  }
}
