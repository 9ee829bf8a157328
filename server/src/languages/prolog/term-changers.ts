// Finds the predicates that may change a term in place, as by `setarg/3`, themselves or through others.

import { obtain } from '../../base/collections';
import { reach } from '../../solver/search';
import { CHANGE_TERMS } from './built-ins';
import { keyOf, subterms, type Term, unqualified } from './term';

/** Every part of a clause counts as a call, since any term may come to be called, and with more arguments than it has. */
export class TermChangers {
  /** By name: who mentions it, and with how many arguments. */
  private readonly mentions = new Map<string, { readonly user: string; readonly arity: number }[]>();

  /** `user` is a name/arity. */
  addTerms(user: string, terms: readonly Term[]): void {
    for (const { kind, name, args } of subterms(terms)) if (kind === 'compound') this.addMention(user, name, args.length);
  }

  /** A rule inside a clause or a directive may come to be asserted. */
  addInnerRules(sentence: Term): void {
    for (const term of subterms(sentence.args))
      if (keyOf(term) === ':-/2') this.addTerms(keyOf(unqualified(term.args[0])), [term.args[1]]);
  }

  addMention(user: string, name: string, arity: number): void {
    obtain(this.mentions, name, () => []).push({ user, arity });
  }

  keys(): ReadonlySet<string> {
    return reach(CHANGE_TERMS, (key) => {
      const slash = key.lastIndexOf('/');
      const mentions = this.mentions.get(key.slice(0, slash)) ?? [];
      return mentions.filter(({ arity }) => arity <= Number(key.slice(slash + 1))).map(({ user }) => user);
    });
  }
}
