// Reads a Prolog file into normalised clauses.

import type { Span } from '../../graph/flow-graph';
import type { Clause, LogicProgram, Predicate, UnreadClause } from '../../graph/logic-program';
import type { Host } from '../language';
import { loadParser, type SyntaxNode } from '../tree-sitter';
import { normalise } from './normalise';
import { importedNames, openPredicates } from './open-predicates';
import { Operators } from './operators';
import { type Rule, ruleOf } from './rules';
import { keyOf, Unreadable } from './term';
import { TermChangers } from './term-changers';
import { TermParser } from './term-parser';

export async function prologReader(host: Host): Promise<(text: string) => LogicProgram> {
  const parser = await loadParser(host, 'prolog');
  return (text) => {
    const root = parser.parse(withoutFileMarkers(text));
    if (!root) {
      const problems = [{ message: 'This file cannot be read as Prolog.', span: { start: 0, end: 0 } }];
      return { predicates: new Map(), problems, clauseCount: 0, unreadCount: 0 };
    }
    return new FileReader(text).program(root.children);
  };
}

const CHANGES_TERMS = 'it may change a term in place';
/** Stands for all the clauses that cannot be read, as if they were one predicate. */
const UNREAD = '[unread]';

const CONTROL_Z = '\x1A';

/** Turns a `#!` line into a comment, and a byte order mark and DOS's end-of-file mark into blanks. No offset changes. */
function withoutFileMarkers(text: string): string {
  const trimmed = text.trimEnd();
  const body = trimmed.endsWith(CONTROL_Z) ? trimmed.slice(0, -1) : text;
  // A final full stop needs white space after it.
  return `${body.replace(/^\uFEFF/, ' ').replace(/^( ?)#!/, '$1%!')}\n`;
}

interface PredicateBuilder {
  readonly name: string;
  readonly arity: number;
  unknown?: string;
  readonly clauses: Clause[];
}

class FileReader {
  private readonly operators = new Operators();
  private readonly builders = new Map<string, PredicateBuilder>();
  private readonly rules: { rule: Rule; span: Span }[] = [];
  private readonly problems: UnreadClause[] = [];
  /** The names of the predicates to which unread text may belong. */
  private readonly unreadNames = new Set<string>();
  private readonly importedNames = new Set<string>();
  private readonly changers = new TermChangers();

  constructor(private readonly text: string) {}

  program(sentences: readonly SyntaxNode[]): LogicProgram {
    for (const sentence of sentences) this.read(sentence);
    const { rules, problems } = this;
    const defined = new Set(this.builders.keys());
    const isForeign = (name: string): boolean => this.unreadNames.has(name) || this.importedNames.has(name);
    for (const { rule, span } of rules)
      this.builderOf(rule.head.name, rule.head.args.length).clauses.push(normalise(rule, span, defined, isForeign));
    const changers = this.termChangers();
    const predicates = new Map<string, Predicate>();
    for (const [key, { name, arity, unknown, clauses }] of this.builders) {
      const changesTerms = changers.has(key);
      const reasons = [unknown, this.unreadNames.has(name) && 'a clause cannot be read', changesTerms && CHANGES_TERMS];
      predicates.set(key, { key, arity, clauses, changesTerms, unknown: reasons.find((reason) => typeof reason === 'string') });
    }
    return { predicates, problems, clauseCount: rules.length + problems.length, unreadCount: problems.length };
  }

  private termChangers(): ReadonlySet<string> {
    const { changers, unreadNames } = this;
    for (const name of unreadNames) changers.addMention(`${UNREAD}/0`, name, 0);
    for (const [key, { name }] of this.builders) if (unreadNames.has(name)) changers.addMention(key, UNREAD, 0);
    return changers.keys();
  }

  private read({ span: { start, end }, children: tokens }: SyntaxNode): void {
    const last = tokens.at(-1);
    const span = { start, end: last?.type === 'end' ? last.span.start + 1 : end };
    try {
      const term = new TermParser(this.text, tokens, this.operators).clause();
      for (const { name, arity, reason } of openPredicates(term)) this.builderOf(name, arity).unknown ??= reason;
      this.changers.addInnerRules(term);
      if ([':-/1', '?-/1'].includes(keyOf(term))) {
        this.operators.declare(term);
        for (const name of importedNames(term)) this.importedNames.add(name);
        return;
      }
      const rule = ruleOf(term);
      const builder = this.builderOf(rule.head.name, rule.head.args.length);
      if (rule.isQualified) builder.unknown ??= 'a clause names its module';
      this.changers.addTerms(keyOf(rule.head), [...rule.head.args, rule.body]);
      this.rules.push({ rule, span });
    } catch (error) {
      if (!(error instanceof Unreadable)) throw error;
      this.problems.push({ message: `This clause cannot be read: ${error.message}.`, span, error: error.error });
      this.addUnreadNames(span);
    }
  }

  /** A lost full stop or quote joins clauses, so a head may be anywhere in the text, even inside a token. */
  private addUnreadNames({ start, end }: Span): void {
    const source = this.text.slice(start, end);
    for (const pattern of [/[\p{L}\p{N}_]+|[-+*/\\^<>=~:.?@#&$]+/gu, /(?<=')[^'\r\n]*(?=')/g]) {
      for (const [name] of source.matchAll(pattern)) this.unreadNames.add(name);
    }
  }

  private builderOf(name: string, arity: number): PredicateBuilder {
    const key = `${name}/${arity}`;
    const builder = this.builders.get(key) ?? { name, arity, clauses: [] };
    this.builders.set(key, builder);
    return builder;
  }
}
