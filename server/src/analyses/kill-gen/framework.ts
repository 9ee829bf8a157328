// Kill/gen problems, exactly and in linear time, with calls, parallel calls and thread creation (Lammich and
// Müller-Olm). The answer at a point is that of its directly reaching or leaving paths, joined with its possible
// interference (theorems 2 and 7).

import {
  accessesGlobal,
  isAccess,
  isAwaited,
  sharesLocals,
  sharesThreadLocals,
  type AccessEdge,
  type InvocationEdge,
} from '../../graph/edges';
import { type Edge, type EdgeOf, ENTRY, EXIT, type Node, type Procedure } from '../../graph/flow-graph';
import { FIRST_GLOBAL } from '../../graph/variables';
import { atLeast, type BitSet, EMPTY, has, intersect, subtract, union, unionOf } from '../../solver/bit-set';
import { ConstraintSystem, tableOf, type Unknowns } from '../../solver/constraint-system';
import { BIT_SETS } from '../../solver/lattice';
import { pagedHas, unpaged } from '../../solver/paged-set';
import type { Waiting } from '../../base/worklist';
import type { Work } from '../../base/work';
import { type Direction, type Flow, isReached, solveFlow } from '../control/flow';
import { calleesOf } from '../control/routine';
import { Interference, threadsOf } from '../interference';
import { apply, compose, type Effect, effectOf, EFFECTS, IDENTITY, interleave, NO_RUN } from './effect';
import { effectFrom, extend, PATH_EFFECTS, type PathEffect, pathEffectOf } from './path-effect';

/**
 * A fact holds at a point if it holds on some run; for "on every run", ask where it fails.
 * Facts are numbered like variables: those below `FIRST_GLOBAL` belong to one call of their procedure.
 */
export interface KillGenProblem {
  readonly direction: Direction;
  /** The effect of an edge's first step, in which it evaluates its operands. */
  onRead?(edge: AccessEdge, procedure: Procedure): Effect;
  /** The effect of its second step. Other threads may run in between. */
  onWrite(edge: EdgeOf<'assign'>, procedure: Procedure): Effect;
  /** The effect of entering a procedure or, in a backward problem, of leaving it. */
  atBoundary?(procedure: Procedure): Effect;
  /** Adds the facts about a procedure's locals that follow from global facts made elsewhere. */
  implied?(facts: BitSet, procedure: Procedure): BitSet;
  /** Refines a callee's effect by what is known about this call of it. */
  atCall?(edge: EdgeOf<'call' | 'spawn'>, effect: Effect): Effect;
  /** Set where each fact is a variable, so that facts about thread-locals stay in their thread. */
  readonly factsAreVariables?: boolean;
  /**
   * The only facts that will be queried in a routine. The others are not passed into it, so a change to them does not
   * evaluate it again.
   */
  askedIn?(flow: Flow): BitSet;
}

/** The facts that hold in one routine. */
export interface KillGenFacts {
  at(node: Node): BitSet;
  /** Whether `at(node)` has the fact, without building the set. */
  holds(fact: number, node: Node): boolean;
  /** `at` is the union of what this thread's own paths give, and the possible interference. */
  direct(node: Node): BitSet;
  interferenceAt(node: Node): BitSet;
}

/** Watches the two stages of solving. Routines are positions in the list of flows. */
export interface KillGenObserver {
  /** The first stage takes a routine from its worklist, and solves its nodes from bottom. */
  onSummarising(routine: number, waiting: Waiting): void;
  /** It has visited a node of that routine. The facts are those that hold there in every context. */
  onNode(node: Node, facts: BitSet, waiting: Waiting): void;
  /** The second stage has given a routine the context and the interference that are known so far. */
  onContext(routine: number, facts: KillGenFacts, waiting: Waiting): void;
}

/** Solves a problem once, with no caches. */
export type KillGenSolver = (
  problem: KillGenProblem,
  threadLocals: BitSet,
  flows: readonly Flow[],
) => Work<readonly KillGenFacts[]>;

export const solveKillGen: KillGenSolver = (problem, threadLocals, flows) => new KillGen(problem, threadLocals).solve(flows);

/** A routine's effects, which hold in every context. */
interface Summarised {
  readonly flow: Flow;
  /**
   * Of the same-level paths from the entry to each node (S) or, backward, of the paths that leave it (S_B and LS).
   * They are right for the facts from `least` on.
   */
  effects(least: number): readonly PathEffect[];
  /** What each edge generates in either of its steps. */
  readonly generated: ReadonlyMap<Edge, BitSet>;
  readonly allGenerated: BitSet;
  /** The facts that are queried in each callee or below it, if the problem has `askedIn`. */
  readonly askedBelow?: ReadonlyMap<string, BitSet>;
}

const SUMMARY = tableOf(EFFECTS);
/** All that a routine and its callees generate. If it is a thread, any of this may hold after its join. */
const EVER_GENERATED = tableOf(BIT_SETS);
/** The facts at a routine's entry or, backward, at its exit, over all its calls. */
const CONTEXT = tableOf(BIT_SETS);
/** The facts that will be asked about in a routine or its callees. */
const ASKED = tableOf(BIT_SETS);

const NO_EDGES: ReadonlyMap<Edge, never> = new Map<Edge, never>();

/** Outside the class, so that the closure holds nothing else. */
const constantly = (effects: readonly PathEffect[]) => (): readonly PathEffect[] => effects;

const globalFacts = (facts: BitSet): BitSet => atLeast(facts, FIRST_GLOBAL);

export class KillGen {
  private readonly summaries: ConstraintSystem<Flow, Summarised>;
  private readonly contexts: ConstraintSystem<Summarised, KillGenFacts>;
  private readonly interference: Interference<BitSet>;
  private readonly threadLocals: BitSet;
  private readonly forward: boolean;

  constructor(
    private readonly problem: KillGenProblem,
    threadLocals: BitSet,
    private readonly observer?: KillGenObserver,
  ) {
    this.summaries = new ConstraintSystem((flow, unknowns) => this.summarise(flow, unknowns), {
      observer: observer && { beforeVisit: (routine, waiting) => observer.onSummarising(routine, waiting) },
    });
    this.contexts = new ConstraintSystem((routine, unknowns) => this.applyContext(routine, unknowns), {
      firstPass: 'descending',
      observer: observer && { afterVisit: (routine, facts, waiting) => observer.onContext(routine, facts, waiting) },
    });
    const without = problem.factsAreVariables ? subtract : (facts: BitSet) => facts;
    this.interference = new Interference({ ...BIT_SETS, global: globalFacts, without }, threadLocals);
    this.threadLocals = problem.factsAreVariables ? threadLocals : EMPTY;
    this.forward = problem.direction === 'forward';
  }

  *solve(flows: readonly Flow[], series = 0): Work<readonly KillGenFacts[]> {
    return yield* this.contexts.solve(yield* this.summaries.solve(flows, series), series);
  }

  /** Few routines are asked about their locals, and no other routine sees those. So they are solved only on a query. */
  private defersLocals({ routine }: Flow): boolean {
    return routine.procedure.bodies.length === 1 && this.problem.factsAreVariables === true && this.problem.askedIn !== undefined;
  }

  /** No fact that is asked about passes in or out. */
  private standsAlone(flow: Flow): boolean {
    return flow.isSealed && this.defersLocals(flow);
  }

  private summarise(flow: Flow, unknowns: Unknowns): Summarised {
    const { forward } = this;
    const { key, isBranch } = flow.routine;
    if (this.standsAlone(flow)) {
      unknowns.add(SUMMARY, key, isReached(flow, EXIT) ? IDENTITY : NO_RUN);
      return { flow, effects: this.deferred(flow, NO_EDGES), generated: NO_EDGES, allGenerated: EMPTY, askedBelow: undefined };
    }
    const ofRoutines = new Map<Edge, PathEffect>();
    for (const edge of flow.edges)
      if (edge.kind !== 'skip' && !isAccess(edge))
        ofRoutines.set(edge, pathEffectOf(this.effectOfRoutines(flow, edge, unknowns)));
    const generated = new Map<Edge, BitSet>();
    const defers = this.defersLocals(flow);
    const effects = this.effectsIn(flow, ofRoutines, defers ? accessesGlobal : undefined, generated);
    unknowns.add(SUMMARY, key, effectFrom(effects[forward ? EXIT : ENTRY], isBranch ? 0 : FIRST_GLOBAL));
    const allGenerated = unionOf([...generated.values()]);
    if (forward) {
      const below = flow.callees.map((callee) => unknowns.get(EVER_GENERATED, callee));
      unknowns.add(EVER_GENERATED, key, unionOf([globalFacts(allGenerated), ...below]));
    }
    const askedBelow = this.collectAskedFacts(flow, unknowns);
    return {
      flow,
      effects: defers ? this.deferred(flow, ofRoutines, effects) : constantly(effects),
      generated,
      allGenerated,
      askedBelow,
    };
  }

  private deferred(
    flow: Flow,
    ofRoutines: ReadonlyMap<Edge, PathEffect>,
    onGlobals?: readonly PathEffect[],
  ): Summarised['effects'] {
    let onAll: readonly PathEffect[] | undefined;
    return (least) => (onGlobals && least >= FIRST_GLOBAL ? onGlobals : (onAll ??= this.effectsIn(flow, ofRoutines)));
  }

  /** Of the edges that access variables, only those that `counts` have an effect. `generated` is given what they generate. */
  private effectsIn(
    flow: Flow,
    ofRoutines: ReadonlyMap<Edge, PathEffect>,
    counts?: (edge: AccessEdge) => boolean,
    generated?: Map<Edge, BitSet>,
  ): readonly PathEffect[] {
    const { problem, forward, observer } = this;
    const { procedure } = flow.routine;
    const steps = new Map(ofRoutines);
    for (const edge of flow.edges) {
      if (!isAccess(edge) || counts?.(edge) === false) continue;
      const read = problem.onRead?.(edge, procedure) ?? IDENTITY;
      const write = edge.kind === 'use' ? IDENTITY : problem.onWrite(edge, procedure);
      if (read === IDENTITY && write === IDENTITY) continue;
      steps.set(edge, pathEffectOf(forward ? compose(read, write) : compose(write, read)));
      generated?.set(edge, union(read.gen, write.gen));
    }
    const across = (edge: Edge, path: PathEffect): PathEffect => {
      const step = steps.get(edge);
      return step ? extend(path, step) : path;
    };
    return solveFlow(
      flow,
      problem.direction,
      PATH_EFFECTS,
      pathEffectOf(this.boundaryOf(flow)),
      across,
      observer && ((node, { gen }, waiting) => observer.onNode(node, unpaged(gen), waiting)),
    );
  }

  private collectAskedFacts(flow: Flow, unknowns: Unknowns): Summarised['askedBelow'] {
    if (!this.problem.askedIn) return undefined;
    const below = new Map(flow.callees.map((callee) => [callee, unknowns.get(ASKED, callee)]));
    const asked = unionOf([this.problem.askedIn(flow), ...below.values()]);
    unknowns.add(ASKED, flow.routine.key, flow.routine.isBranch ? asked : globalFacts(asked));
    return below;
  }

  private effectOfRoutines(flow: Flow, edge: InvocationEdge | EdgeOf<'join'>, unknowns: Unknowns): Effect {
    const { problem, forward } = this;
    const imply = (facts: BitSet): BitSet => problem.implied?.(facts, flow.routine.procedure) ?? facts;
    const calleeEffect = (call: EdgeOf<'call' | 'spawn'>): Effect => {
      const summary = unknowns.get(SUMMARY, call.callee);
      return problem.atCall?.(call, summary) ?? summary;
    };
    switch (edge.kind) {
      case 'parallel':
        return calleesOf(flow.routine, edge)
          .map((branch) => unknowns.get(SUMMARY, branch))
          .reduce(interleave, IDENTITY);
      case 'join': {
        const threads = forward ? threadsOf(flow, edge) : [];
        return effectOf(EMPTY, imply(unionOf(threads.map((thread) => unknowns.get(EVER_GENERATED, thread)))));
      }
      case 'call': {
        const { kill, gen } = calleeEffect(edge);
        return effectOf(kill, imply(gen));
      }
      case 'spawn': {
        if (forward) return IDENTITY;
        // The creator can always go on first, so a thread kills nothing for it (lemma 5).
        const { gen } = calleeEffect(edge);
        return effectOf(EMPTY, imply(sharesThreadLocals(edge) ? gen : subtract(gen, this.threadLocals)));
      }
    }
  }

  private applyContext({ flow, effects, generated, allGenerated, askedBelow }: Summarised, unknowns: Unknowns): KillGenFacts {
    const { problem, forward, interference } = this;
    const { key, procedure } = flow.routine;
    const imply = (facts: BitSet): BitSet => problem.implied?.(facts, procedure) ?? facts;
    const standsAlone = this.standsAlone(flow);
    const context = standsAlone ? EMPTY : unknowns.get(CONTEXT, key);
    const direct = (node: Node, least = 0): BitSet => apply(effectFrom(effects(least)[node], least), atLeast(context, least));
    const received = standsAlone ? () => EMPTY : interference.receive(flow, unknowns);
    const interferenceAt = (node: Node): BitSet => imply(received(node));
    const at = (node: Node): BitSet => union(direct(node), interferenceAt(node));
    const relevantTo = (callee: string, facts: BitSet): BitSet => intersect(facts, askedBelow?.get(callee) ?? facts);
    const holds = (fact: number, node: Node): boolean => {
      const { kill, gen } = effects(fact)[node];
      return (
        pagedHas(gen, fact) || (kill !== 'all' && has(context, fact) && !pagedHas(kill, fact)) || has(interferenceAt(node), fact)
      );
    };
    if (standsAlone) return { at, holds, direct, interferenceAt };

    for (const edge of flow.invocations) {
      if (!forward && (!isAwaited(edge) || !isReached(flow, edge.to))) continue;
      const facts = direct(forward ? edge.from : edge.to, sharesLocals(edge) ? 0 : FIRST_GLOBAL);
      for (const callee of calleesOf(flow.routine, edge)) unknowns.add(CONTEXT, callee, relevantTo(callee, facts));
    }
    if (!forward && flow.spawns) {
      // A thread can end anywhere, by being cancelled, so what holds after its join holds throughout it.
      for (const edge of flow.edges) {
        if (edge.kind === 'join') for (const thread of threadsOf(flow, edge)) interference.expose(thread, unknowns, at(edge.to));
      }
    }
    interference.publish(flow, unknowns, received, {
      by: (edges) => unionOf(edges.map((edge) => generated.get(edge) ?? EMPTY)),
      byAllEdges: allGenerated,
      atExit: forward ? EMPTY : this.boundaryOf(flow).gen,
      relevantTo,
      fromCallee: imply,
    });
    return { at, holds, direct, interferenceAt };
  }

  private boundaryOf({ routine }: Flow): Effect {
    return routine.isBranch ? IDENTITY : (this.problem.atBoundary?.(routine.procedure) ?? IDENTITY);
  }
}
