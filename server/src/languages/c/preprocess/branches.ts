// Where in the tree of `#if` groups a piece of text lies.

import { ALWAYS, sameCondition, type Condition } from '../syntax/conditions';

export interface Branch {
  /** Absent only for `TOP`. */
  readonly parent: Branch | undefined;
  readonly depth: number;
  /** Names the `#if` group, uniquely in a parse and without using its position. */
  readonly group: string;
  readonly index: number;
  /** The group's first directive. */
  readonly text: string;
  readonly path: string;
  /** What selects it within its parent. Absent where no configuration compiles it, as under `#if 0`. */
  readonly own: Condition | undefined;
  /** `own`, with the conditions of the branches round it. */
  readonly condition: Condition;
  /** What holds where neither it nor an earlier branch of the group is taken. Absent where that cannot be. */
  readonly otherwise: Condition | undefined;
  /** The configuration that the flags describe takes it. That one decides only which unread headers count as included. */
  readonly isDefault: boolean;
  /** The default configuration takes no later branch of the group. */
  readonly isSettled: boolean;
  /** It lies in a header of an installed library. */
  readonly isInLibrary: boolean;
}

/** Outside all groups. */
export const TOP: Branch = {
  parent: undefined,
  depth: 0,
  group: '',
  index: 0,
  text: '',
  path: '',
  own: ALWAYS,
  condition: ALWAYS,
  otherwise: undefined,
  isDefault: true,
  isSettled: true,
  isInLibrary: false,
};

/**
 * A header is read in a branch that stands for "this is included", where the real one would only keep files from sharing
 * the reading. Each installed library has such a stand-in. `Environment.withStandIns` tells which code can rely on it.
 */
export function standIn(name: string, isInLibrary: boolean): Branch {
  const own = new Map([[STAND_IN + name, true]]);
  return { ...TOP, parent: TOP, depth: 1, group: STAND_IN + name, own, condition: own, otherwise: ALWAYS, isInLibrary };
}

/** How the question of a stand-in starts. */
export const STAND_IN = 'includes ';

/** The branch and those round it, outermost first. */
export function pathTo(branch: Branch): Branch[] {
  const branches: Branch[] = [];
  for (let current = branch; current.parent; current = current.parent) branches.push(current);
  return branches.reverse();
}

export function sameBranch(left: Branch | undefined, right: Branch | undefined): boolean {
  for (let one = left, other = right; one !== other; one = one.parent, other = other.parent) {
    if (!one || !other || one.group !== other.group || one.index !== other.index) return false;
    if (one.isDefault !== other.isDefault || one.isSettled !== other.isSettled) return false;
    if (!same(one.own, other.own) || !same(one.otherwise, other.otherwise)) return false;
  }
  return true;
}

const same = (left: Condition | undefined, right: Condition | undefined): boolean =>
  left && right ? sameCondition(left, right) : left === right;
