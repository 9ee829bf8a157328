// Prolog's terms.

import type { Span } from '../../graph/flow-graph';

/**
 * An atom is a compound without arguments. A list is one compound named LIST, of its items and then its tail, so that a long
 * list is not a deep term. Numbers and strings are constants. The span is that of the name alone.
 */
export interface Term {
  readonly kind: 'variable' | 'constant' | 'compound';
  readonly name: string;
  readonly args: readonly Term[];
  readonly span: Span;
}

export const LIST = '[items|tail]';

/** Thrown for a clause that Faint cannot read. */
export class Unreadable extends Error {
  constructor(
    message: string,
    /** The token at fault, where the clause is certainly wrong and not just in a syntax that Faint lacks. */
    readonly error?: Span,
  ) {
    super(message);
  }
}

export function compound(name: string, args: readonly Term[], span: Span): Term {
  return { kind: 'compound', name, args, span };
}

/** Name/arity. */
export function keyOf(term: Term): string {
  return term.kind === 'compound' ? `${term.name}/${term.args.length}` : term.kind;
}

/** The terms and all their parts, in preorder. */
export function subterms(terms: readonly Term[]): Term[] {
  const found: Term[] = [];
  const pending = [...terms].reverse();
  for (let term = pending.pop(); term; term = pending.pop()) {
    found.push(term);
    for (let index = term.args.length - 1; index >= 0; index--) pending.push(term.args[index]);
  }
  return found;
}

/** The term inside `Module:`. */
export function unqualified(term: Term): Term {
  return keyOf(term) === ':/2' ? unqualified(term.args[1]) : term;
}
