// Turns a rule into a graph of unifications and calls.

import { obtain } from '../../base/collections';
import { ENTRY, EXIT, type Span } from '../../graph/flow-graph';
import type { Clause, LogicEdge, LogicStep } from '../../graph/logic-program';
import { BUILT_INS, type Effect, LIBRARY, NEVER_SUCCEED } from './built-ins';
import type { Rule } from './rules';
import { compound, keyOf, subterms, type Term } from './term';

/** `defined` holds the keys of the file's predicates. A name that `isForeign` may mean something else than in the library. */
export function normalise(rule: Rule, span: Span, defined: ReadonlySet<string>, isForeign: (name: string) => boolean): Clause {
  return new Normaliser(defined, isForeign).clause(rule, span);
}

const SKIP: LogicStep = { kind: 'skip' };

/** Methods that take a node `from` add edges after it, and give the node where they end. */
class Normaliser {
  private readonly names: (string | undefined)[] = [];
  private readonly byName = new Map<string | Term, number>();
  private readonly edges: LogicEdge[] = [];
  private readonly occurrences: Clause['occurrences'][number][] = [];
  private readonly mentions: Clause['mentions'][number][] = [];
  private nodeCount = 2;

  constructor(
    private readonly defined: ReadonlySet<string>,
    private readonly isForeign: (name: string) => boolean,
  ) {}

  clause({ head, body }: Rule, span: Span): Clause {
    // A variable's first occurrence in the head serves as the parameter itself, which saves a unification.
    const parameters = head.args.map((term) =>
      term.kind === 'variable' && !this.byName.has(term.name) ? this.variable(term) : this.temporary(),
    );
    const start = head.args.reduce((node, term, index) => this.bind(parameters[index], term, node), ENTRY);
    this.mentions.push({ predicate: keyOf(head), span: head.span });
    this.addOccurrences(head.args, start);
    this.edges.push({ ...SKIP, from: this.goal(body, start), to: EXIT });
    const { names, nodeCount, edges, occurrences, mentions } = this;
    return { span, variableCount: names.length, names, nodeCount, edges, occurrences, mentions };
  }

  private goal(goal: Term, from: number): number {
    const key = keyOf(goal);
    if (goal.kind !== 'compound' || key === ':/2') {
      const fromLists = key === ':/2' && keyOf(goal.args[0]) === 'lists/0' ? this.library(goal.args[1], from) : undefined;
      if (fromLists !== undefined) return fromLists;
      this.addOccurrences([goal], from);
      return this.unknownGoal([goal], from);
    }
    if (this.defined.has(key)) {
      // Some systems let a file redefine a built-in predicate and others refuse, so either may run.
      const called = this.call(goal, from);
      const builtIn = this.effect(key, goal.args, from);
      return builtIn === undefined ? called : this.join(called, builtIn);
    }
    return this.control(goal, from) ?? this.builtIn(goal, from) ?? this.library(goal, from) ?? this.call(goal, from);
  }

  /** Undefined where the goal is not a control construct. */
  private control(goal: Term, from: number): number | undefined {
    const [first, second, third] = goal.args;
    if (goal.name === 'call' && goal.args.length > 0 && first.kind === 'compound' && first.name !== ':') {
      return this.goal(compound(first.name, [...first.args, ...goal.args.slice(1)], first.span), from);
    }
    switch (keyOf(goal)) {
      case ',/2':
      case '->/2':
      case '*->/2':
        return this.goal(second, this.goal(first, from));
      case ';/2':
      case '|/2':
        return this.join(this.branch(first, from), this.branch(second, from));
      case 'once/1':
        return this.goal(first, from);
      case 'ignore/1':
        return this.join(this.branch(first, from), from);
      case '\\+/1':
      case 'not/1':
        this.branch(first, from);
        return this.append(SKIP, from);
      case 'forall/2':
        this.goal(second, this.branch(first, from));
        return this.append(SKIP, from);
      case 'findall/3':
        this.addOccurrences([first, third], from);
        this.branch(second, from);
        return this.unknown([third], from);
      case 'catch/3':
        this.addOccurrences([second], from);
        return this.join(this.branch(first, from), this.goal(third, this.unknown([second], from)));
      default:
        return undefined;
    }
  }

  private builtIn(goal: Term, from: number): number | undefined {
    const key = keyOf(goal);
    const end = this.effect(key, goal.args, from);
    if (end !== undefined) this.addOccurrences(goal.args, from);
    return end;
  }

  /** Undefined where `key` is not a known built-in predicate. */
  private effect(key: string, args: readonly Term[], from: number): number | undefined {
    // A new node without an edge into it is unreachable.
    if (NEVER_SUCCEED.has(key)) return this.nodeCount++;
    if (key === '=/2' || key === '==/2') return this.unify(args[0], args[1], from);
    const effect = BUILT_INS.get(key);
    return effect && this.apply(effect, args, from);
  }

  private library(goal: Term, from: number): number | undefined {
    const effect = this.isForeign(goal.name) ? undefined : LIBRARY.get(keyOf(goal));
    if (!effect) return undefined;
    this.addOccurrences(goal.args, from);
    return this.apply(effect, goal.args, from);
  }

  private apply(effect: Effect, args: readonly Term[], from: number): number {
    const marked = (mark: string): Term[] => args.filter((_, index) => effect[index].includes(mark));
    let node = this.unknown(marked('?'), this.ground(marked('g'), from));
    if (marked('!').length > 0) node = this.unknownGoal(marked('!'), node);
    const variableOfPart = new Map<string, number>();
    for (const [index, word] of effect.entries()) {
      const parts = word.match(/[A-Z]/g)?.map((part) => obtain(variableOfPart, part, () => this.temporary()));
      if (parts) node = this.bindToParts(args[index], parts, node);
    }
    return node;
  }

  private call(goal: Term, from: number): number {
    const predicate = keyOf(goal);
    this.mentions.push({ predicate, span: goal.span });
    this.addOccurrences(goal.args, from);
    const passed = new Set<number>();
    let node = from;
    for (const term of goal.args) {
      const variable = term.kind === 'variable' && !passed.has(this.variable(term)) ? this.variable(term) : this.temporary();
      node = this.bind(variable, term, node);
      passed.add(variable);
    }
    return this.append({ kind: 'call', predicate, arguments: [...passed] }, node);
  }

  private unify(left: Term, right: Term, from: number): number {
    if (left.kind === 'variable') return this.bind(this.variable(left), right, from);
    if (right.kind === 'variable') return this.bind(this.variable(right), left, from);
    if (keyOf(left) === keyOf(right))
      return left.args.reduce((node, term, index) => this.unify(term, right.args[index], node), from);
    const both = this.temporary();
    return this.bind(both, right, this.bind(both, left, from));
  }

  private bind(variable: number, term: Term, from: number): number {
    if (term.kind === 'variable' && this.variable(term) === variable) return from;
    return this.append({ kind: 'unify', variable, term: this.variables([term]) }, from);
  }

  private bindToParts(term: Term, parts: readonly number[], from: number): number {
    const whole = this.temporary();
    return this.bind(whole, term, this.append({ kind: 'unify', variable: whole, term: parts }, from));
  }

  private ground(terms: readonly Term[], from: number): number {
    const variables = [...new Set(this.variables(terms))];
    return variables.length > 0 ? this.append({ kind: 'ground', variables }, from) : from;
  }

  private unknown(terms: readonly Term[], from: number): number {
    const variables = [...new Set(this.variables(terms))];
    return variables.length > 0 ? this.append({ kind: 'unknown', variables, isGoal: false }, from) : from;
  }

  private unknownGoal(terms: readonly Term[], from: number): number {
    return this.append({ kind: 'unknown', variables: [...new Set(this.variables(terms))], isGoal: true }, from);
  }

  private branch(goal: Term, from: number): number {
    return this.goal(goal, this.append(SKIP, from));
  }

  private join(first: number, second: number): number {
    const to = this.append(SKIP, first);
    this.edges.push({ ...SKIP, from: second, to });
    return to;
  }

  private append(action: LogicStep, from: number): number {
    const to = this.nodeCount++;
    this.edges.push({ ...action, from, to });
    return to;
  }

  private addOccurrences(terms: readonly Term[], node: number): void {
    for (const term of subterms(terms)) {
      if (term.kind === 'variable' && isInSource(term))
        this.occurrences.push({ variable: this.variable(term), span: term.span, node });
    }
  }

  private variables(terms: readonly Term[]): number[] {
    return subterms(terms)
      .filter((term) => term.kind === 'variable')
      .map((term) => this.variable(term));
  }

  private variable(term: Term): number {
    // Each `_` is a variable of its own.
    const identity = term.name === '_' ? term : term.name;
    const variable =
      this.byName.get(identity) ?? this.names.push(isInSource(term) && term.name !== '_' ? term.name : undefined) - 1;
    this.byName.set(identity, variable);
    return variable;
  }

  private temporary(): number {
    return this.names.push(undefined) - 1;
  }
}

/** The variables that a grammar rule's translation adds have empty spans. */
function isInSource({ span }: Term): boolean {
  return span.start < span.end;
}
