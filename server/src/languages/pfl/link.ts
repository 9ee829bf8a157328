// Joins the items into a program, and works out what its errors make uncertain.

import type { Problem } from '../language';
import { Declarations, declaresTheSame } from './declarations';
import type { Item } from './item';
import { MAIN } from './syntax/tree';

export interface LinkedProgram {
  readonly items: readonly Item[];
  readonly declarations: Declarations;
  /** By place, the items that have errors and so count as unknown code. The spans are the item's own. */
  readonly broken: ReadonlyMap<number, readonly Problem[]>;
  /** Nothing is broken, and `main` is there. */
  readonly isComplete: boolean;
  /** The same object as before only if the declarations and the set of broken places are the same too. */
  readonly uncertainty: Uncertainty;
}

export interface Uncertainty {
  /** The globals that unknown code may touch, and the procedures whose code is unknown. */
  readonly opaque: ReadonlySet<string>;
  /** The known procedures that unknown code may run. */
  readonly exposed: readonly string[];
}

/** Most edits change no declaration, and then only the items that differ from the previous program are looked at. */
export function link(items: readonly Item[], previous?: LinkedProgram): LinkedProgram {
  const changed = [...items.keys()].filter((index) => items[index] !== previous?.items[index]);
  const canReuse =
    previous?.items.length === items.length && changed.every((index) => declaresTheSame(items[index], previous.items[index]));

  const declarations = canReuse ? previous.declarations : new Declarations(items);
  const broken = new Map(canReuse ? previous.broken : []);
  for (const index of canReuse ? changed : items.keys()) {
    const problems = declarations.problemsOf(items[index], index);
    if (problems.length > 0) broken.set(index, problems);
    else broken.delete(index);
  }

  const program = { items, declarations, broken, isComplete: broken.size === 0 && !declarations.lacksMain };
  const isAsUncertain = canReuse && changed.every((index) => keepsUncertainty(index, program, previous));
  return { ...program, uncertainty: isAsUncertain ? previous.uncertainty : uncertaintyOf(program) };
}

type CheckedProgram = Omit<LinkedProgram, 'uncertainty'>;

function keepsUncertainty(index: number, program: CheckedProgram, previous: CheckedProgram): boolean {
  const mentions = ({ items, declarations }: CheckedProgram): string =>
    items[index].mentions.filter((name) => declarations.knows(name)).join();
  return (
    program.broken.has(index) === previous.broken.has(index) && (program.isComplete || mentions(program) === mentions(previous))
  );
}

function uncertaintyOf({ items, declarations, broken, isComplete }: CheckedProgram): Uncertainty {
  if (isComplete) return { opaque: new Set(), exposed: [] };
  const knownProcedure = (name: string): Item | undefined => {
    const declaration = declarations.byName.get(name);
    return declaration?.kind === 'procedure' && !broken.has(declaration.index) ? items[declaration.index] : undefined;
  };

  const opaque = new Set<string>();
  const mentioned = new Set<string>();
  for (const index of broken.keys()) {
    for (const { text } of items[index].declares) opaque.add(text);
    for (const name of items[index].mentions) (knownProcedure(name) ? mentioned : opaque).add(name);
  }

  const reached = new Set([MAIN, ...mentioned]);
  for (const name of reached) {
    if (!opaque.has(name)) for (const callee of knownProcedure(name)?.mentions ?? []) reached.add(callee);
  }

  // The call of a procedure that nothing reaches may be just what is misspelt or not yet written.
  const isExposed = (name: string): boolean => mentioned.has(name) || opaque.has(name) || !reached.has(name);
  const exposed = [...declarations.byName.keys()].filter((name) => name !== MAIN && isExposed(name) && knownProcedure(name));
  return { opaque, exposed };
}
