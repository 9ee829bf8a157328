// An explanation, and the ways to give one that stores, reads and declarations share.

import { type Chain, chainFrom, type DependenceGraph, solve, type Vertex } from '../../analyses';
import type { Work } from '../../base/work';
import type { Procedure, Span } from '../../graph/flow-graph';
import type { Snapshot } from '../../workspace/session';
import { type Location, locate } from '../locations';
import { MemoryWords, type Style } from '../memory-words';
import type { Name } from './names';
import { ChainWords, type ExplanationStep } from './steps';

export interface Explanation {
  readonly verdict: 'needed' | 'useless' | 'unreachable' | 'pinned';
  /** The verdict and its reason, in one sentence. */
  readonly summary: string;
  /** The first is the place that was asked about. */
  readonly steps: readonly ExplanationStep[];
  /** Why the steps may not be what any run does, or what a useless verdict assumes. */
  readonly caveat?: string;
}

export interface Asker {
  readonly snapshot: Snapshot;
  readonly style: Style;
  /** It cannot wait for the search of a chain. */
  readonly isInHurry?: boolean;
}

const NO_CHAIN = 'Faint does not tell apart the stores to one array, or the calls that fill one out-parameter';

/** Gives the verdicts on one thing. */
export class Verdicts {
  readonly words: MemoryWords;
  private readonly first: ExplanationStep;

  /** `subject` starts a verdict: "This value of 'x'". `event` is what happens at the span: "'x' is assigned". */
  constructor(
    private readonly asker: Asker,
    private readonly procedure: Procedure,
    span: Span,
    private readonly subject: string,
    event: string,
  ) {
    this.words = new MemoryWords(asker.snapshot.translation, procedure, asker.style);
    this.first = { message: `${event}.`, location: locate(asker.snapshot.translation, procedure, span) as Location };
  }

  unreachable(): Explanation {
    const { procedure, asker } = this;
    const isCalled = asker.snapshot.solution.indexOf.has(procedure.symbol);
    const why = isCalled || !procedure.name ? 'no run gets here' : `no run calls ${asker.style.code(procedure.name.text)}`;
    return { ...this.useless(why), verdict: 'unreachable', steps: [] };
  }

  useless(because: string, steps: readonly ExplanationStep[] = []): Explanation {
    const summary = `${this.subject} is ${this.asker.style.strong('not needed')}, because ${because}.`;
    return { verdict: 'useless', summary, steps: [this.first, ...steps] };
  }

  /** For a store that is reported although text that could not be read may need it. */
  uselessIf(assumption: string, steps: readonly ExplanationStep[]): Explanation {
    const { strong, prose } = this.asker.style;
    const summary = `${this.subject} is ${strong('not needed')}, if an assumption holds.`;
    return { verdict: 'useless', summary, steps: [this.first, ...steps], caveat: prose(assumption) };
  }

  /** As clauses. */
  whyUntracked({ name, span, occurrence, mention }: Name): string[] {
    const quoted = this.asker.style.code(name);
    const it = quoted === this.subject ? 'it' : quoted;
    if (occurrence?.pinned) return [`${it} is not tracked, because ${this.words.whyPinned(span, occurrence.pinned)}`];
    const clauses = mention ? this.words.whyNotFollowed(mention) : [];
    return clauses.length > 0 ? clauses : [`${it} is not tracked here`];
  }

  /** For what is not shown to be needed, but is taken to be. */
  counted(reasons: readonly string[], verdict: 'pinned' | 'needed' = 'pinned'): Explanation {
    return {
      verdict,
      summary: `${this.subject} counts as ${this.asker.style.strong('needed')}: ${reasons.join('; ')}.`,
      steps: [],
    };
  }

  *needed(startsIn: (graph: DependenceGraph) => Vertex[]): Work<Explanation> {
    const { snapshot, style, isInHurry } = this.asker;
    const verdict = `${this.subject} is ${style.strong('needed')}`;
    if (isInHurry) return { verdict: 'needed', summary: `${verdict}.`, steps: [] };
    const graph = yield* solve(snapshot.solution, 'dependence-graph');
    const chain = yield* chainFrom(snapshot.solution, graph, startsIn(graph));
    if (!chain) return this.counted([`it reaches no output and no branch, but ${NO_CHAIN}`], 'needed');
    const chainWords = new ChainWords(snapshot, style, chain.links);
    return {
      verdict: 'needed',
      summary: `${verdict}, because ${chainWords.reason((location) => this.words.lineOf(location))}.`,
      steps: [this.first, ...chainWords.steps()],
      caveat: caveatOn(snapshot, chain),
    };
  }
}

function caveatOn({ solution }: Snapshot, { links, isMatched }: Chain): string | undefined {
  const last = links.at(-1)?.to.edge;
  const threadLinks = links.filter(({ kind }) => kind === 'thread').length;
  if (!isMatched) return 'This chain is an approximation: its returns may not match its calls.';
  if (last?.kind === 'use' && last.reason === 'assumed') return 'This chain is an approximation: its last read is only assumed.';
  if (threadLinks > 0 && !solution.assumptions.globalsAreFlowSensitive)
    return 'This chain is an approximation: the program is too large to follow its globals.';
  if (threadLinks < 2) return undefined;
  const store = links[0].from.value;
  return store && solution.refinement?.verdicts.get(store) === 'needed'
    ? 'This chain is an approximation: some run needs the value, but it may take other hand-overs between threads.'
    : 'This chain is an approximation: each hand-over can happen, but perhaps not all in one run.';
}
