// Joins the items into a program. An item with an error is unknown code, which may do anything to the names that it mentions.

import type { Problem } from '../language';
import { Declarations } from './declarations';
import type { Item } from './item';
import { MAIN } from './syntax/tree';

export interface LinkedProgram {
  readonly items: readonly Item[];
  readonly declarations: Declarations;
  /** The errors of each broken item, by the item's index. Their spans count from the item's start. */
  readonly broken: ReadonlyMap<number, readonly Problem[]>;
  /** Nothing is broken, and `main` is there. */
  readonly isComplete: boolean;
  /** Reused from the previous program only if the signatures and the set of broken items are unchanged too. */
  readonly uncertainty: Uncertainty;
}

/** What the analyses have to assume because of unknown code. */
export interface Uncertainty {
  /** The globals that unknown code may touch, and the procedures whose code is unknown. */
  readonly opaque: ReadonlySet<string>;
  /** The known procedures that unknown code may run. */
  readonly exposed: readonly string[];
}

/** Most edits change no signature, and then only the edited items are checked again. */
export function link(items: readonly Item[], previous?: LinkedProgram): LinkedProgram {
  const changed = [...items.keys()].filter((index) => items[index] !== previous?.items[index]);
  const canReuse =
    previous?.items.length === items.length && changed.every((index) => haveSameSignature(items[index], previous.items[index]));

  const declarations = canReuse ? previous.declarations : new Declarations(items.map(({ signature }) => signature));
  const broken = new Map(canReuse ? previous.broken : []);
  for (const index of canReuse ? changed : items.keys()) {
    const problems = declarations.problemsOf(items[index], index);
    if (problems.length > 0) broken.set(index, problems);
    else broken.delete(index);
  }

  const program = { items, declarations, broken, isComplete: broken.size === 0 && !declarations.lacksMain };
  const hasSameUncertainty = canReuse && changed.every((index) => keepsUncertainty(index, program, previous));
  return { ...program, uncertainty: hasSameUncertainty ? previous.uncertainty : uncertaintyOf(program) };
}

const haveSameSignature = (first: Item, second: Item): boolean =>
  JSON.stringify(first.signature) === JSON.stringify(second.signature);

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

  // A procedure that nothing reaches counts as exposed, since its call may be misspelt or not yet written.
  const isExposed = (name: string): boolean => mentioned.has(name) || opaque.has(name) || !reached.has(name);
  const exposed = [...declarations.byName.keys()].filter((name) => name !== MAIN && isExposed(name) && knownProcedure(name));
  return { opaque, exposed };
}
