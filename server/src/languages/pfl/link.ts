// Resolves the top-level names of a program, and works out what its errors make uncertain.

import type { Problem, Source } from '../language';
import type { Item } from './item';
import type { Reference } from './scopes';
import type { Name, Procedure } from './syntax/tree';

export const MAIN = 'main';

export interface PlacedItem {
  readonly item: Item;
  readonly source: Source;
  readonly offset: number;
}

export interface LinkedProgram {
  /** The first declaration of each top-level name. */
  readonly declarations: ReadonlyMap<string, PlacedItem>;
  /** The items that have errors, and count as unknown code. The spans are the item's own. */
  readonly broken: ReadonlyMap<PlacedItem, readonly Problem[]>;
  /** The globals that unknown code may touch, and the procedures whose code is unknown. */
  readonly opaque: ReadonlySet<string>;
  /** The known procedures that unknown code may run. */
  readonly exposed: readonly Procedure[];
  readonly lacksMain: boolean;
}

export function link(items: readonly PlacedItem[]): LinkedProgram {
  const declarations = new Map<string, PlacedItem>();
  const possiblyDeclared = new Set<string>();
  const broken = new Map<PlacedItem, Problem[]>();
  const report = (placed: PlacedItem, problem: Problem): void => {
    if (!broken.get(placed)?.push(problem)) broken.set(placed, [problem]);
  };

  for (const placed of items) {
    const { item } = placed;
    for (const problem of item.problems) report(placed, problem);
    for (const name of item.declares) {
      if (declarations.has(name.text)) report(placed, nameProblem(name, 'is already declared at the top level'));
      else declarations.set(name.text, placed);
    }
    if (!item.definition && item.mayDeclareAnything) for (const name of item.mentions) possiblyDeclared.add(name);
  }

  for (const placed of items) {
    if (!placed.item.definition) continue;
    for (const reference of placed.item.scopes.references) {
      const declaration = declarations.get(reference.name.text);
      if (!declaration && possiblyDeclared.has(reference.name.text)) continue;
      const misuse = declaration ? misuseOf(declaration.item, reference) : 'is not declared';
      if (misuse) report(placed, nameProblem(reference.name, misuse));
    }
  }

  const hasMain = declarations.get(MAIN)?.item.kind === 'procedure';
  const lacksMain = !hasMain && !possiblyDeclared.has(MAIN);
  if (hasMain && broken.size === 0) return { declarations, broken, opaque: new Set(), exposed: [], lacksMain };
  return { declarations, broken, lacksMain, ...reachOfUnknownCode(declarations, broken) };
}

function misuseOf({ kind, definition }: Item, { call }: Reference): string | undefined {
  if (!call) return kind === 'procedure' ? 'is a procedure, not a variable' : undefined;
  if (kind !== 'procedure') return 'is a variable, not a procedure';
  if (definition?.kind !== 'procedure' || definition.parameters.length === call.arguments.length) return undefined;
  const { length } = definition.parameters;
  return `takes ${length} ${length === 1 ? 'argument' : 'arguments'}, but is given ${call.arguments.length}`;
}

function nameProblem({ text, span }: Name, predicate: string): Problem {
  return { rule: 'name', message: `'${text}' ${predicate}`, span };
}

function reachOfUnknownCode(
  declarations: LinkedProgram['declarations'],
  broken: LinkedProgram['broken'],
): Pick<LinkedProgram, 'opaque' | 'exposed'> {
  const knownProcedures = new Map<string, Procedure>();
  for (const [name, placed] of declarations) {
    if (placed.item.definition?.kind === 'procedure' && !broken.has(placed)) knownProcedures.set(name, placed.item.definition);
  }

  const opaque = new Set<string>();
  const mentioned = new Set<string>();
  for (const { item } of broken.keys()) {
    for (const { text } of item.declares) opaque.add(text);
    for (const name of item.mentions) (knownProcedures.has(name) ? mentioned : opaque).add(name);
  }

  const reached = new Set([MAIN, ...mentioned]);
  for (const name of reached) {
    if (!opaque.has(name)) for (const callee of declarations.get(name)?.item.mentions ?? []) reached.add(callee);
  }

  // The call of a procedure that nothing reaches may be just what is misspelt or not yet written.
  const exposed = [];
  for (const [name, definition] of knownProcedures) {
    if (name !== MAIN && (mentioned.has(name) || opaque.has(name) || !reached.has(name))) exposed.push(definition);
  }
  return { opaque, exposed };
}
