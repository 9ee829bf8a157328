// The top-level names of a program, and the errors in their use.

import type { Problem } from '../language';
import type { Item, Signature } from './item';
import type { Reference } from './scopes';
import { MAIN, type Name } from './syntax/tree';

export interface Declaration extends Pick<Signature, 'kind' | 'parameterCount'> {
  /** The index of the declaring item in the program. */
  readonly index: number;
  /** The index of the name among those that the item declares. */
  readonly position: number;
}

/** The program's symbol table. It is built from signatures alone, so it stays valid while they are unchanged. */
export class Declarations {
  /** The first declaration of each name. */
  readonly byName = new Map<string, Declaration>();
  /** The indexes of the items that are procedures. */
  readonly procedures: number[] = [];
  private readonly possiblyDeclared = new Set<string>();

  constructor(signatures: readonly Signature[]) {
    for (const [index, { kind, names, possibleNames, parameterCount }] of signatures.entries()) {
      if (kind === 'procedure') this.procedures.push(index);
      for (const [position, name] of names.entries()) {
        if (!this.byName.has(name)) this.byName.set(name, { index, position, kind, parameterCount });
      }
      for (const name of possibleNames) this.possiblyDeclared.add(name);
    }
  }

  get lacksMain(): boolean {
    return this.byName.get(MAIN)?.kind !== 'procedure' && !this.possiblyDeclared.has(MAIN);
  }

  /** Whether the name is declared, or may be by code that has an error. */
  knows(name: string): boolean {
    return this.byName.has(name) || this.possiblyDeclared.has(name);
  }

  /** The item's own errors, and those in its use of top-level names. */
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

  private misuseBy({ name, call, isAlsoLocal }: Reference): string | undefined {
    if (call && name.text === MAIN) return 'cannot be called or spawned';
    const declaration = this.byName.get(name.text);
    const notCallable = `is a variable, not a procedure: to assign it, write '${name.text} := …;'`;
    if (!declaration) return this.knows(name.text) ? undefined : isAlsoLocal ? notCallable : 'is not declared';
    const { kind, parameterCount: count } = declaration;
    if (!call) return kind === 'procedure' ? `is a procedure, not a variable: to call it, write '${name.text}(…)'` : undefined;
    if (kind !== 'procedure') return notCallable;
    if (count === undefined || count === call.arguments.length) return undefined;
    return `takes ${count} ${count === 1 ? 'argument' : 'arguments'}, but is given ${call.arguments.length}`;
  }
}

function nameProblem({ text, span }: Name, predicate: string): Problem {
  return { rule: 'name', message: `'${text}' ${predicate}`, span };
}
