// The product of a sequential process system and a question, as a pushdown system. A global fact is the control
// location. A local one marks a stack symbol, and so stays with its own call.

import { isGlobal } from '../../graph/variables';
import { obtain } from '../../base/collections';
import type { Process, ProcessSystem, RewriteRule } from './process-system';
import type { Control, RightSide, PushdownRules } from './pushdown';
import { type Fact, NONE, type Question } from './question';

/** A stack symbol. */
export interface Frame {
  readonly process: Process;
  readonly fact: Fact;
}

export class ProductSystem {
  private readonly frames = new Map<Process, Map<Fact, Frame>>();

  constructor(
    private readonly system: ProcessSystem,
    private readonly question: Question,
  ) {}

  /**
   * The rules of the product. A run follows one fact, so no rule applies where both the control location and the top
   * symbol have one.
   */
  readonly moves: PushdownRules<Frame> = (control, { process, fact }) =>
    control !== NONE && fact !== NONE
      ? []
      : process.rules.flatMap((rule) => this.movesBy(rule, process, control === NONE ? fact : control));

  /** The control location and the top symbol that say that a fact is at a process. */
  headOf(process: Process, fact: Fact): [Control, Frame] {
    return isGlobal(fact) ? [fact, this.frameOf(process, NONE)] : [NONE, this.frameOf(process, fact)];
  }

  frameOf(process: Process, fact: Fact): Frame {
    const byFact = obtain(this.frames, process, () => new Map());
    return obtain(byFact, fact, () => ({ process, fact }));
  }

  private movesBy(rule: RewriteRule, { procedure }: Process, fact: Fact): RightSide<Frame>[] {
    if (rule.kind === 'parallel') throw new Error('a pushdown system has no parallel rules');
    if (rule.kind === 'call') {
      const usual = isGlobal(fact) ? { inside: fact, waiting: NONE } : { inside: NONE, waiting: fact };
      return [usual, ...(this.question.extraTransitionsAt?.(rule.call, fact, procedure) ?? [])].map(({ inside, waiting }) =>
        this.moveTo(this.system.entryOf(rule.call.callee), inside, this.frameOf(rule.next, waiting)),
      );
    }
    const { step, next } = rule;
    const facts = [...this.question.after(step, fact, procedure), ...(fact === NONE ? [NONE] : [])];
    if (next) return facts.map((each) => this.moveTo(next, each));
    return facts.filter((each) => each === NONE || isGlobal(each)).map((control) => ({ control, word: [] }));
  }

  private moveTo(process: Process, fact: Fact, ...below: Frame[]): RightSide<Frame> {
    const [control, top] = this.headOf(process, fact);
    return { control, word: [top, ...below] };
  }
}
