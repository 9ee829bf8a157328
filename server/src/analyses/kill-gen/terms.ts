// Available and very busy terms hold on every run, so the problems here find where they fail on some run.

import type { AccessEdge } from '../../graph/edges';
import { memoize } from '../../base/memo';
import { edgesOf, type Edge, type Procedure, type Program } from '../../graph/flow-graph';
import { FIRST_GLOBAL, isGlobal, type VariableId } from '../../graph/variables';
import { type BitSet, EMPTY, has, setOf, union, unionOf } from '../../solver/bit-set';
import { obtain } from '../../base/collections';
import { type ComputedTerm, termsComputedBy } from '../terms';
import { effectOf } from './effect';
import type { KillGenProblem } from './framework';

/** A term is unavailable where some run has not computed it since the last write of one of its variables. */
export const unavailableTerms = (terms: Terms): KillGenProblem => ({ direction: 'forward', ...invalidUntilComputed(terms) });

/** A term is not very busy where some run writes one of its variables before computing it. */
export const notVeryBusyTerms = (terms: Terms): KillGenProblem => ({ direction: 'backward', ...invalidUntilComputed(terms) });

const invalidUntilComputed = (terms: Terms): Omit<KillGenProblem, 'direction'> => ({
  onRead: (edge) => effectOf(terms.computedBy(edge), EMPTY),
  onWrite: (edge, procedure) => effectOf(EMPTY, terms.invalidatedBy(edge.target, procedure)),
  atBoundary: (procedure) => effectOf(EMPTY, terms.scopedTo(procedure)),
  implied: (facts, procedure) => terms.withLocalTerms(facts, procedure),
});

export interface Term extends ComputedTerm {
  readonly fact: number;
}

interface TermTable {
  readonly byKey: Map<string, Term>;
  readonly byVariable: Map<VariableId, BitSet>;
}

/**
 * Numbers the terms of a program. A callee that writes a global invalidates its caller's `local + global`, but cannot name
 * that term. So each such global has an extra fact, "was written", from which the caller derives the invalid terms.
 */
export class Terms {
  private readonly global: TermTable = { byKey: new Map(), byVariable: new Map() };
  private readonly localTo = memoize((_procedure: Procedure): TermTable => ({ byKey: new Map(), byVariable: new Map() }));
  private readonly written = new Map<VariableId, number>();
  private readonly computed = new Map<Edge, BitSet>();
  private nextGlobalFact = FIRST_GLOBAL;

  constructor(private readonly program: Program) {
    for (const procedure of program.procedures) {
      for (const edge of edgesOf(procedure)) {
        const facts = termsComputedBy(edge, procedure).map((term) => this.number(term, procedure).fact);
        if (facts.length > 0) this.computed.set(edge, setOf(facts));
      }
    }
  }

  /** The terms that a procedure could have in scope. */
  in(procedure: Procedure): Term[] {
    return [...this.global.byKey.values(), ...this.localTo(procedure).byKey.values()];
  }

  computedBy(edge: AccessEdge): BitSet {
    return this.computed.get(edge) ?? EMPTY;
  }

  invalidatedBy(variable: VariableId, procedure: Procedure): BitSet {
    const written = this.written.get(variable);
    const tables = [this.global, this.localTo(procedure)];
    return unionOf([...tables.map(({ byVariable }) => byVariable.get(variable) ?? EMPTY), setOf(written ? [written] : [])]);
  }

  /** The facts whose variables live as long as a call of the procedure. For the start procedure, that includes the globals. */
  scopedTo(procedure: Procedure): BitSet {
    const own = [...this.localTo(procedure).byKey.values()].map(({ fact }) => fact);
    const globalCount = procedure.symbol === this.program.start ? this.nextGlobalFact - FIRST_GLOBAL : 0;
    return setOf([...own, ...Array.from({ length: globalCount }, (_, index) => FIRST_GLOBAL + index)]);
  }

  withLocalTerms(facts: BitSet, procedure: Procedure): BitSet {
    for (const [variable, terms] of this.localTo(procedure).byVariable) {
      const written = this.written.get(variable);
      if (written && has(facts, written)) facts = union(facts, terms);
    }
    return facts;
  }

  private number({ key, operation, variables }: ComputedTerm, procedure: Procedure): Term {
    const table = variables.every(isGlobal) ? this.global : this.localTo(procedure);
    return obtain(table.byKey, key, () => {
      const fact = table === this.global ? this.nextGlobalFact++ : table.byKey.size;
      for (const variable of variables) {
        table.byVariable.set(variable, union(table.byVariable.get(variable) ?? EMPTY, setOf([fact])));
        if (table !== this.global && isGlobal(variable)) obtain(this.written, variable, () => this.nextGlobalFact++);
      }
      return { fact, key, operation, variables };
    });
  }
}
