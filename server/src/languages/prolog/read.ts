// Reads a Prolog file into normalised clauses.

import type { Span } from '../../graph/flow-graph';
import type { Clause, LogicProgram, Predicate, UnreadClause } from '../../graph/logic-program';
import type { Host } from '../language';
import { loadParser, type SyntaxNode } from '../tree-sitter';
import { normalise } from './normalise';
import { openPredicates } from './open-predicates';
import { Operators } from './operators';
import { type Rule, ruleOf } from './rules';
import { keyOf, Unreadable } from './term';
import { TermParser } from './term-parser';

export async function prologReader(host: Host): Promise<(text: string) => LogicProgram> {
  const parser = await loadParser(host, 'prolog');
  return (text) => {
    const root = parser.parse(withPlainEnds(text));
    if (!root) {
      const problems = [{ message: 'This file cannot be read as Prolog.', span: { start: 0, end: 0 } }];
      return { predicates: new Map(), problems, clauseCount: 0, unreadCount: 0 };
    }
    return new FileReader(text).program(root.children);
  };
}

const CONTROL_Z = '\x1A';

/** Keeps every offset. A script's first line becomes a comment, and a byte order mark and DOS's end of file become blanks. */
function withPlainEnds(text: string): string {
  const trimmed = text.trimEnd();
  const body = trimmed.endsWith(CONTROL_Z) ? trimmed.slice(0, -1) : text;
  // A final full stop needs white space after it.
  return `${body.replace(/^\uFEFF/, ' ').replace(/^( ?)#!/, '$1%!')}\n`;
}

interface Draft {
  readonly name: string;
  readonly arity: number;
  unknown?: string;
  readonly clauses: Clause[];
}

class FileReader {
  private readonly operators = new Operators();
  private readonly drafts = new Map<string, Draft>();
  private readonly rules: { rule: Rule; span: Span }[] = [];
  private readonly problems: UnreadClause[] = [];
  /** The names of the predicates to which unread text may belong. */
  private readonly suspects = new Set<string>();

  constructor(private readonly text: string) {}

  program(sentences: readonly SyntaxNode[]): LogicProgram {
    for (const sentence of sentences) this.read(sentence);
    const { rules, problems } = this;
    const defined = new Set(this.drafts.keys());
    for (const { rule, span } of rules)
      this.draft(rule.head.name, rule.head.args.length).clauses.push(normalise(rule, span, defined));
    const predicates = new Map<string, Predicate>();
    for (const [key, { name, arity, unknown, clauses }] of this.drafts) {
      predicates.set(key, {
        key,
        arity,
        clauses,
        unknown: unknown ?? (this.suspects.has(name) ? 'a clause cannot be read' : undefined),
      });
    }
    return { predicates, problems, clauseCount: rules.length + problems.length, unreadCount: problems.length };
  }

  private read({ span: { start, end }, children: tokens }: SyntaxNode): void {
    const last = tokens.at(-1);
    const span = { start, end: last?.type === 'end' ? last.span.start + 1 : end };
    try {
      const term = new TermParser(this.text, tokens, this.operators).clause();
      for (const { name, arity, reason } of openPredicates(term)) this.draft(name, arity).unknown ??= reason;
      if ([':-/1', '?-/1'].includes(keyOf(term))) {
        this.operators.declare(term);
        return;
      }
      const rule = ruleOf(term);
      const draft = this.draft(rule.head.name, rule.head.args.length);
      if (rule.isQualified) draft.unknown ??= 'a clause names its module';
      this.rules.push({ rule, span });
    } catch (error) {
      if (!(error instanceof Unreadable)) throw error;
      this.problems.push({ message: `This clause cannot be read: ${error.message}.`, span, error: error.error });
      this.suspect(span);
    }
  }

  /** A lost full stop or quote joins clauses, so a head may be anywhere in the text, even inside a token. */
  private suspect({ start, end }: Span): void {
    const source = this.text.slice(start, end);
    for (const pattern of [/[\p{L}\p{N}_]+|[-+*/\\^<>=~:.?@#&$]+/gu, /(?<=')[^'\r\n]*(?=')/g]) {
      for (const [name] of source.matchAll(pattern)) this.suspects.add(name);
    }
  }

  private draft(name: string, arity: number): Draft {
    const key = `${name}/${arity}`;
    const draft = this.drafts.get(key) ?? { name, arity, clauses: [] };
    this.drafts.set(key, draft);
    return draft;
  }
}
