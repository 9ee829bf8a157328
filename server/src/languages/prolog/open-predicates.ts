// Finds the open predicates: those that can have answers which their clauses in this file do not give.

import { keyOf, LIST, subterms, type Term, unqualified } from './term';

export interface OpenPredicate {
  readonly name: string;
  readonly arity: number;
  readonly reason: string;
}

const REASONS = new Map([
  ['dynamic', 'it is dynamic'],
  ['thread_local', 'it is dynamic'],
  ['multifile', 'it is multifile'],
]);

/** Looks at every part of a clause or directive, since any term may come to be called. */
export function openPredicates(clause: Term): OpenPredicate[] {
  return subterms([clause]).flatMap(({ name, args }) => {
    if (args.length === 0) return [];
    const reason = REASONS.get(name);
    if (reason) return subterms(args).flatMap((term) => fromIndicator(term, reason));
    if (name === 'table') return tabledWithModes(args[0]);
    if (!/^assert[az]?$/.test(name)) return [];
    const added = unqualified(args[0]);
    const head = keyOf(added) === ':-/2' ? unqualified(added.args[0]) : added;
    return head.kind === 'compound' ? [{ name: head.name, arity: head.args.length, reason: 'it is asserted' }] : [];
  });
}

/** The names that a directive imports one by one from elsewhere than `library(lists)`. */
export function importedNames(directive: Term): string[] {
  return subterms([directive])
    .filter((term) => ['use_module/2', 'autoload/2', 'reexport/2'].includes(keyOf(term)))
    .filter(({ args: [file] }) => keyOf(file) !== 'library/1' || file.args[0].name !== 'lists')
    .flatMap(({ args: [, imports] }) => subterms([imports]).map(({ name }) => name));
}

/** Reads the predicate indicators `name/arity` and `name//arity`. */
function fromIndicator(term: Term, reason: string): OpenPredicate[] {
  if (!['//2', '///2'].includes(keyOf(term)) || !/^\d+$/.test(term.args[1].name)) return [];
  return [{ name: unqualified(term.args[0]).name, arity: Number(term.args[1].name) + (term.name === '//' ? 2 : 0), reason }];
}

function tabledWithModes(term: Term): OpenPredicate[] {
  const { name, args } = unqualified(term);
  if (name === ',' || name === LIST) return args.flatMap(tabledWithModes);
  if (args.length === 0 || name === '/' || name === '//') return [];
  if (name === 'as') return tabledWithModes(args[0]);
  return [{ name, arity: args.length, reason: 'it is tabled with modes' }];
}
