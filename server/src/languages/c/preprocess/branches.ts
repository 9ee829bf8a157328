// Where in the tree of `#if` groups a piece of text lies.

export interface Branch {
  /** Absent only for `TOP`. */
  readonly parent: Branch | undefined;
  readonly depth: number;
  /** Names the `#if` group, uniquely in a parse and without using its position. */
  readonly group: string;
  readonly index: number;
  readonly isElse: boolean;
  /** The group's directives up to this branch's own. */
  readonly text: string;
  readonly path: string;
  readonly isCompiled: boolean;
  /** No later branch of the group is compiled. */
  readonly isSettled: boolean;
}

/** Outside all groups. */
export const TOP: Branch = {
  parent: undefined,
  depth: 0,
  group: '',
  index: 0,
  isElse: false,
  text: '',
  path: '',
  isCompiled: true,
  isSettled: true,
};

/** Every configuration that compiles `inner` compiles `outer`. */
export function encloses(outer: Branch, inner: Branch): boolean {
  const ancestor = ancestorAt(inner, outer.depth);
  return ancestor.group === outer.group && ancestor.index === outer.index;
}

/** No configuration compiles both, as they lie in different branches of one group. */
export function exclude(left: Branch, right: Branch): boolean {
  let one = ancestorAt(left, right.depth);
  let other = ancestorAt(right, left.depth);
  for (; one.parent && other.parent; one = one.parent, other = other.parent) {
    if (one.group === other.group) return one.index !== other.index;
  }
  return false;
}

/** The branch and those round it, outermost first. */
export function pathTo(branch: Branch): Branch[] {
  const branches: Branch[] = [];
  for (let current = branch; current.parent; current = current.parent) branches.push(current);
  return branches.reverse();
}

export function sameBranch(left: Branch | undefined, right: Branch | undefined): boolean {
  for (let one = left, other = right; one !== other; one = one.parent, other = other.parent) {
    if (!one || !other || one.group !== other.group || one.index !== other.index || one.text !== other.text) return false;
    if (one.isCompiled !== other.isCompiled || one.isSettled !== other.isSettled) return false;
  }
  return true;
}

function ancestorAt(branch: Branch, depth: number): Branch {
  let ancestor = branch;
  while (ancestor.depth > depth && ancestor.parent) ancestor = ancestor.parent;
  return ancestor;
}
