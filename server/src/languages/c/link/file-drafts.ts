// What `Names` is made from, and whether an edit has changed any of it.

import { sameElements } from '../../../base/collections';
import type { ParsedFile } from '../syntax/ast';
import type { Draft, NameUse } from '../lower/draft';
import type { Name } from './names';

export interface FileDrafts {
  readonly path: string;
  readonly parsed: ParsedFile;
  /** Each draft with its names, in the order of `Draft.names`. */
  readonly drafts: readonly { readonly draft: Draft; readonly names: readonly Name[] }[];
}

/** Two versions of a file say the same about every name that outlives a draft. */
export function tellTheSame(left: FileDrafts, right: FileDrafts): boolean {
  return (
    left.path === right.path &&
    left.parsed.entity === right.parsed.entity &&
    left.parsed.isMentionedElsewhere === right.parsed.isMentionedElsewhere &&
    left.parsed.hasUnknownPragma === right.parsed.hasUnknownPragma &&
    left.parsed.refusals.length === right.parsed.refusals.length &&
    left.parsed.missingHeaders.length === right.parsed.missingHeaders.length &&
    sameElements(left.drafts, right.drafts, (one, other) => one === other || sameFromOutside(one.draft, other.draft))
  );
}

function sameFromOutside(left: Draft, right: Draft): boolean {
  return (
    parameterCountOf(left) === parameterCountOf(right) &&
    sameElements(left.names, right.names, sameUse) &&
    sameElements([...left.hazards], [...right.hazards], Object.is) &&
    sameElements(left.item.conditions, right.item.conditions, Object.is) &&
    sameElements(left.code?.handles ?? [], right.code?.handles ?? [], Object.is)
  );
}

export const parameterCountOf = ({ definition }: Draft): number | undefined =>
  definition.kind === 'function' ? definition.parameters.length : undefined;

function sameUse(left: NameUse, right: NameUse): boolean {
  return (
    left.key === right.key &&
    left.escapes === right.escapes &&
    left.variable?.entity === right.variable?.entity &&
    left.variable?.pinned === right.variable?.pinned &&
    left.isDefined === right.isDefined &&
    left.isReferenced === right.isReferenced &&
    left.isRead === right.isRead &&
    left.arity === right.arity &&
    left.isSpawned === right.isSpawned
  );
}
