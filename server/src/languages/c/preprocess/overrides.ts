// A guarded header that only some configurations have read runs at a later `#include` in the others, and not in these.
// Reading it again, or passing over it, gives the same for both, except for a macro that another file has changed in between.

import { ALWAYS, excludes } from '../syntax/conditions';
import type { Branch } from './branches';
import type { Environment } from './environment';
import { undecided, withChange, type Macro, type MacroChange } from './macros';

/** A header's `#define` or `#undef`, after which another file has changed the macro. */
export interface Overridden {
  readonly name: string;
  readonly macro: Macro | undefined;
  readonly path: string;
}

export const sameOverridden = (left: Overridden, right: Overridden): boolean =>
  left.name === right.name && left.path === right.path && left.macro?.text === right.macro?.text;

/** Carries out a `#define` in the file at `path`, or an `#undef` where the macro is absent. */
export function changeMacro(environment: Environment, name: string, macro: Macro | undefined, path: string): void {
  const branch = environment.branch.get();
  const earlier = environment.macros.get(name)?.changes ?? [];
  for (const change of branch.isInLibrary ? [] : earlier) {
    if (change.path !== path && change.macro?.text !== macro?.text && !excludes(change.branch.condition, branch.condition))
      noteOverridden(environment, name, change);
  }
  const mayBeStopped = earlier.some((change) => change.path === path && change.branch.group.startsWith(AGAIN));
  apply(environment, { name, macro, path }, mayBeStopped ? perhaps(branch, name, macro) : branch);
}

/** At a guard that may or may not stop its text, what was overridden may or may not come back. */
export function reviveOverridden(environment: Environment, branch: Branch): void {
  for (const overridden of environment.overridden.get()) {
    if (!environment.hasSurelyRead(overridden.path, branch.condition))
      apply(environment, overridden, { ...perhaps(branch, overridden.name, overridden.macro), isDefault: false });
  }
}

const AGAIN = 'again ';

const perhaps = (branch: Branch, name: string, macro: Macro | undefined): Branch =>
  undecided(branch, AGAIN + (macro?.text ?? name));

function noteOverridden(environment: Environment, name: string, { macro, path }: MacroChange): void {
  if (path === undefined || environment.hasSurelyRead(path, ALWAYS)) return;
  const [known, overridden] = [environment.overridden.get(), { name, macro, path }];
  if (!known.some((other) => sameOverridden(other, overridden))) environment.overridden.set([...known, overridden]);
}

function apply(environment: Environment, { name, macro, path }: Overridden, branch: Branch): void {
  environment.macros.set(name, withChange(environment.macros.get(name), { macro, branch, path }));
  environment.noteChange(name);
}
