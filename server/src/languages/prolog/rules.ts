// Splits facts, rules and grammar rules into a head and a body.

import { CONTROL } from './built-ins';
import { compound, keyOf, LIST, type Term, unqualified, Unreadable } from './term';

export interface Rule {
  readonly head: Term;
  readonly body: Term;
  /** Whether the head names a module. */
  readonly isQualified: boolean;
}

export function ruleOf(clause: Term): Rule {
  const rule = unqualified(clause);
  const neck = keyOf(rule);
  const [left, right] = [':-/2', '-->/2', '=>/2'].includes(neck) ? rule.args : [rule, compound('true', [], rule.span)];
  // After a comma comes the guard of `=>`, or the text that a grammar rule pushes back.
  const written = keyOf(left) === ',/2' ? left.args[0] : left;
  const extra = written === left ? undefined : left.args[1];
  const head = unqualified(written);
  if (head.kind !== 'compound' || head.name === LIST || CONTROL.has(keyOf(head)))
    throw new Unreadable('its head is not a predicate');
  const isQualified = rule !== clause || head !== written;
  if (neck !== '-->/2') return { head, body: extra ? conjunction(extra, right) : right, isQualified };
  return { ...new GrammarRule().translate(head, extra, right), isQualified };
}

/** The standard translation, which threads the text through two more arguments. */
class GrammarRule {
  private count = 0;

  translate(head: Term, pushback: Term | undefined, body: Term): Pick<Rule, 'head' | 'body'> {
    const [before, middle, after] = [this.fresh(head), this.fresh(head), this.fresh(head)];
    return {
      head: compound(head.name, [...head.args, before, after], head.span),
      body: pushback
        ? conjunction(this.goal(body, before, middle), this.goal(pushback, after, middle))
        : this.goal(body, before, after),
    };
  }

  private goal(term: Term, before: Term, after: Term): Term {
    const { name, args, span } = term;
    const consume = (items: readonly Term[]): Term =>
      compound('=', [before, items.length > 0 ? compound(LIST, [...items, after], span) : after], span);
    if (name === LIST && args[args.length - 1].name === '[]') return consume(args.slice(0, -1));
    if (term.kind === 'constant') return consume(name.length > 2 ? [term] : []);
    if (term.kind === 'variable' || name === LIST) return compound('phrase', [term, before, after], span);
    switch (keyOf(term)) {
      case ',/2':
      case '->/2':
      case '*->/2': {
        const middle = this.fresh(term);
        return conjunction(this.goal(args[0], before, middle), this.goal(args[1], middle, after));
      }
      case ';/2':
      case '|/2':
        return compound(';', [this.goal(args[0], before, after), this.goal(args[1], before, after)], span);
      case '\\+/1':
        return conjunction(compound(name, [this.goal(args[0], before, this.fresh(term))], span), consume([]));
      case '{}/1':
        return conjunction(args[0], consume([]));
      case '[]/0':
      case '{}/0':
      case '!/0':
        return consume([]);
      case ':/2':
        return compound(name, [args[0], this.goal(args[1], before, after)], span);
      default:
        return compound(name, [...args, before, after], span);
    }
  }

  /** A new variable. Its name is a number, so it cannot clash with one in the source, and its span is empty. */
  private fresh({ span: { start } }: Term): Term {
    return { kind: 'variable', name: String(this.count++), args: [], span: { start, end: start } };
  }
}

function conjunction(first: Term, second: Term): Term {
  return compound(',', [first, second], first.span);
}
