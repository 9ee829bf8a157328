// The top-level names of a program, and the errors in their use.

import type { Problem } from '../language';
import type { Item } from './item';
import type { Reference } from './scopes';
import { MAIN, type Name } from './syntax/tree';

export interface Declaration extends Pick<Item, 'kind' | 'parameterCount'> {
  /** The item's place in the program, and the name's place among those that the item declares. */
  readonly index: number;
  readonly position: number;
}

/** It holds nothing of the items themselves, so it stays valid while each `declaresTheSame`. */
export class Declarations {
  /** The first declaration of each name. */
  readonly byName = new Map<string, Declaration>();
  /** The places of the items that are procedures. */
  readonly procedures: number[] = [];
  private readonly possiblyDeclared = new Set<string>();

  constructor(items: readonly Item[]) {
    for (const [index, item] of items.entries()) {
      const { kind, parameterCount } = item;
      if (kind === 'procedure') this.procedures.push(index);
      for (const [position, { text }] of item.declares.entries()) {
        if (!this.byName.has(text)) this.byName.set(text, { index, position, kind, parameterCount });
      }
      for (const name of item.mayDeclare) this.possiblyDeclared.add(name);
    }
  }

  get lacksMain(): boolean {
    return this.byName.get(MAIN)?.kind !== 'procedure' && !this.possiblyDeclared.has(MAIN);
  }

  /** Whether the name is declared, or may be by code that has an error. */
  knows(name: string): boolean {
    return this.byName.has(name) || this.possiblyDeclared.has(name);
  }

  /** All the errors of the item at a place, its own included. */
  problemsOf(item: Item, index: number): Problem[] {
    const problems = [...item.problems];
    for (const [position, name] of item.declares.entries()) {
      const first = this.byName.get(name.text);
      const isFirst = first?.index === index && first.position === position;
      if (!isFirst) problems.push(nameProblem(name, 'is already declared at the top level'));
    }
    for (const reference of item.definition ? item.scopes.references : []) {
      const misuse = this.misuseBy(reference);
      if (misuse) problems.push(nameProblem(reference.name, misuse));
    }
    return problems;
  }

  private misuseBy({ name, call }: Reference): string | undefined {
    if (call && name.text === MAIN) return 'cannot be called or spawned';
    const declaration = this.byName.get(name.text);
    if (!declaration) return this.knows(name.text) ? undefined : 'is not declared';
    const { kind, parameterCount: count } = declaration;
    if (!call) return kind === 'procedure' ? 'is a procedure, not a variable' : undefined;
    if (kind !== 'procedure') return 'is a variable, not a procedure';
    if (count === undefined || count === call.arguments.length) return undefined;
    return `takes ${count} ${count === 1 ? 'argument' : 'arguments'}, but is given ${call.arguments.length}`;
  }
}

export function declaresTheSame(first: Item, second: Item): boolean {
  const signature = ({ kind, parameterCount, declares, mayDeclare }: Item): string =>
    JSON.stringify([kind, parameterCount, declares.map(({ text }) => text), mayDeclare]);
  return signature(first) === signature(second);
}

function nameProblem({ text, span }: Name, predicate: string): Problem {
  return { rule: 'name', message: `'${text}' ${predicate}`, span };
}
