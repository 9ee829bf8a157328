// Describes a chain of data dependences, with one sentence for each link that users can see in the source.

import { type Link, procedureNamed, type Runners, runnersOf, type Vertex } from '../../analyses';
import { sameData } from '../../base/same-data';
import { variablesOf } from '../../graph/expression';
import type { EdgeOf, Procedure, Span, UseReason } from '../../graph/flow-graph';
import type { MemoryObject, Step } from '../../graph/trail';
import { isAccess } from '../../graph/edges';
import { FIRST_PARAMETER, isGlobal, type VariableId } from '../../graph/variables';
import type { Snapshot } from '../../workspace/session';
import { type Location, locate } from '../locations';
import { MemoryWords, sentence, type Style } from '../memory-words';
import { narrowestRound } from './names';

export interface ExplanationStep {
  readonly message: string;
  readonly location: Location;
}

/** A relevant read: as a clause for its step, and as the noun that a value reaches. */
interface Ending {
  readonly clause: string;
  readonly noun: string;
  /** Why it is one, as a clause for a step of its own. */
  readonly why?: string;
}

const ENDINGS: Record<UseReason, Ending> = {
  output: { clause: 'it is written out', noun: 'the output' },
  condition: { clause: 'it decides a branch', noun: 'the condition' },
  effect: { clause: 'it is used by an operation that may have an effect', noun: 'an operation that may have an effect' },
  pointee: { clause: 'a callee may read it through a pointer', noun: 'a call through a pointer to it' },
  store: { clause: 'it goes into memory that is not followed', noun: 'memory that is not followed' },
  kept: {
    clause: 'it feeds an assignment that a suppression comment keeps',
    noun: 'an assignment that a suppression comment keeps',
  },
  elsewhere: { clause: 'useless code in another file reads it', noun: 'another file' },
  assumed: { clause: 'it is mentioned here, which counts as a use', noun: 'a mention that counts as a use' },
};

export class ChainWords {
  private readonly runners: Runners;

  constructor(
    private readonly snapshot: Snapshot,
    private readonly style: Style,
    private readonly links: readonly Link[],
  ) {
    this.runners = runnersOf(snapshot.solution);
  }

  steps(): ExplanationStep[] {
    const steps = this.links.flatMap((link) =>
      link.callSite ? this.callOrReturn(link) : [...this.handOver(link), ...this.read(link)],
    );
    return [...steps, ...this.readInCallee()];
  }

  /** Where the chain ends, as a clause. */
  reason(lineOf: (location: Location) => string): string {
    const last = this.links[this.links.length - 1];
    const edge = last.to.edge as EdgeOf<'use'>;
    const location = this.locationOf(last.to.routine, edge.span);
    if (location) return `it reaches ${this.endingOf(last, edge).noun} on ${lineOf(location)}`;
    for (const { to } of this.links.toReversed()) {
      const returned = to.span && this.locationOf(to.routine, to.span);
      if (returned) return `it reaches what ${this.titleOf(to.routine)} returns to outside code on ${lineOf(returned)}`;
    }
    return 'it is returned to outside code';
  }

  private callOrReturn({ from, to, kind, callSite }: Link): ExplanationStep[] {
    if (!callSite || callSite.edge.kind === 'parallel') return [];
    const [caller, callee] = kind === 'enter' ? [from, to] : [to, from];
    const variable = callee.value?.variable as VariableId;
    const [name, title] = [this.nameOf(callee, variable), this.titleOf(callee.routine)];
    const at = (words: string): ExplanationStep[] => this.stepAt(caller.routine, callSite.edge.span, words);
    if (!this.procedureOf(caller.routine).name) {
      const isFromOutside = kind === 'enter' && this.runners.entryOf(callee.routine) === callee.routine;
      if (isFromOutside && !this.runners.isInThread(caller.routine))
        return this.calledFromOutside(callee.routine, `while ${name} holds it`);
    }
    if (kind === 'leave') {
      const what = isGlobal(variable) ? `it is still in ${name} when ${title} returns` : `it comes back from ${title}`;
      return at(`${what} to ${this.titleOf(caller.routine)}`);
    }
    const isSpawn = callSite.edge.kind === 'spawn';
    if (isGlobal(variable))
      return at(`${isSpawn ? `a new thread starts in ${title}` : `${title} is called`} while ${name} holds it`);
    const holder = this.procedureOf(callee.routine).locals[variable]?.declaration ? `, in ${name}` : '';
    return at(`it goes into ${isSpawn ? `a new thread, which runs ${title}` : `the call of ${title}`}${holder}`);
  }

  private isBetweenThreads({ from, to, kind }: Link): boolean {
    return kind === 'thread' && [from, to].some(({ routine }) => this.runners.isInThread(routine));
  }

  /** What the graph has as a hand-over between threads, where only outside code brings the write and the read together. */
  private handOver(link: Link): ExplanationStep[] {
    const { from, to, kind } = link;
    if (kind !== 'thread' || !from.value || !to.edge || this.isBetweenThreads(link)) return [];
    const name = this.nameOf(from, from.value.variable);
    const [reader, writer] = [this.runners.entryOf(to.routine), this.runners.entryOf(from.routine)];
    if (reader !== undefined) {
      const way = reader === to.routine ? '' : `, and that call leads to ${this.titleOf(to.routine)}`;
      return this.calledFromOutside(reader, `while ${name} holds it${way}`);
    }
    return writer === undefined ? [] : this.calledFromOutside(writer, `before ${this.titleOf(to.routine)} reads ${name}`);
  }

  private calledFromOutside(routine: number, when: string): ExplanationStep[] {
    const { name } = this.procedureOf(routine);
    return name ? this.stepAt(routine, name.span, `outside code may call ${this.titleOf(routine)} ${when}`) : [];
  }

  private read(link: Link): ExplanationStep[] {
    const { from, to } = link;
    const { edge } = to;
    if (!edge || !isAccess(edge)) return [];
    const { clause: what, why } = edge.kind === 'use' ? this.endingOf(link, edge) : { clause: this.effectOf(link, edge) };
    const taken =
      from.value && this.isBetweenThreads(link) && `another thread takes it from ${this.nameOf(from, from.value.variable)}`;
    const words = [taken, what].filter(Boolean).join(', and ');
    return [words, why].flatMap((each) => (each ? this.stepAt(to.routine, edge.span, each) : []));
  }

  private endingOf({ from, to }: Link, { reason, span, values }: EdgeOf<'use'>): Ending {
    const { code } = this.style;
    const variable = from.value?.variable ?? from.variable;
    const [procedure, words] = [this.procedureOf(to.routine), this.wordsAt(to)];
    const step = words.stepAt(span);
    const escaping = reason === 'assumed' && variable !== undefined ? this.escapingLocal(to, variable) : undefined;
    if (escaping) {
      const name = code(escaping.name);
      return {
        clause: `${name} is mentioned here, which counts as a use, because ${words.whyEscaped(escaping)}`,
        noun: `the use of ${name}`,
      };
    }
    // A macro, or several configurations, may put several calls at one place.
    const calls = this.snapshot.translation.trailOf?.(procedure)?.steps.filter(({ kind }) => kind === 'call') ?? [];
    const callees = [...new Set(narrowestRound(span, calls, (call) => call.span).map(({ name }) => name))];
    if (callees.length > 0 && (reason === 'pointee' || reason === 'effect')) {
      const callee = callees.length === 1 && callees[0] !== undefined ? code(callees[0]) : undefined;
      const noun = callee ? `the call of ${callee}` : callees.length === 1 ? 'the indirect call' : 'a call';
      return {
        clause: reason === 'pointee' ? `${callee ?? 'the callee'} may read it through a pointer` : `it goes into ${noun}`,
        noun,
      };
    }
    if (reason === 'store' && sameData(span, procedure.span)) {
      const noun = `an untracked parameter of ${this.titleOf(to.routine)}`;
      return { clause: `it arrives in ${noun}, which counts as a use`, noun };
    }
    if (step?.kind !== 'store' || reason !== 'store') return ENDINGS[reason];
    // The stored value comes after those that find its place.
    const isPlace = !variablesOf(values.slice(-1)).some((each) => each === variable);
    const store = `the store to ${step.name ? code(step.name) : 'memory'}`;
    const what = isPlace ? `it decides where ${store} goes` : `it is used for ${store}`;
    return { clause: what, noun: store, why: `that store counts as needed: ${whyStoreStays(words, step).join('; ')}` };
  }

  /** The pinned local of which the variable holds the stores before the escape. It is the one that such a store targets. */
  private escapingLocal({ routine }: Vertex, variable: VariableId): MemoryObject | undefined {
    const { solution, translation } = this.snapshot;
    const store = solution.graphs[routine].stores.find(
      (each) => each.variable === variable && each.kind === 'assigned' && each.edge.site !== undefined,
    );
    const site = store?.kind === 'assigned' ? store.edge.site : undefined;
    const step =
      site === undefined ? undefined : translation.trailOf?.(this.procedureOf(routine))?.steps.find((each) => each.site === site);
    return step?.writes[0].objects.find(({ escape }) => escape);
  }

  /** Where the callee of the last call reads through its pointer, if it has only one such. */
  private readInCallee(): ExplanationStep[] {
    const { solution, translation } = this.snapshot;
    const vertex = this.links[this.links.length - 1].to;
    const { edge } = vertex;
    if (edge?.kind !== 'use' || edge.reason !== 'pointee') return [];
    const read = (this.wordsAt(vertex).stepAt(edge.span)?.parameters ?? []).flatMap(({ reads }, index) =>
      reads ? FIRST_PARAMETER + index : [],
    );
    const call = solution.graphs[vertex.routine].callSites.find((each) => each.edge.span === edge.span);
    const callee = call && read.length === 1 ? procedureNamed(solution, call.callee) : undefined;
    for (const { span, reads } of (callee && translation.trailOf?.(callee)?.steps) ?? []) {
      const object = reads.flatMap(({ objects }) => objects).find(({ parameter }) => parameter === read[0]);
      const location = callee && object && locate(translation, callee, span);
      if (location)
        return [{ message: `This is the first line that may read through ${this.style.code(object.name)}.`, location }];
    }
    return [];
  }

  /** What an assignment does with the value that it reads. Undefined where it only moves the value into a temporary. */
  private effectOf(link: Link, edge: EdgeOf<'assign'>): string | undefined {
    const { to } = link;
    const { code } = this.style;
    if (edge.site === undefined) {
      if (!edge.reads.some((variable) => this.snapshot.translation.isOutParameter?.(variable))) return undefined;
      const written = this.wordsAt(to).stepAt(edge.span)?.writes ?? [];
      const whole = this.textOf(to, edge.target).replace(/\..*/, '');
      const isVariable = written.some(({ objects }) => objects.some(({ kind, name }) => kind === 'variable' && name === whole));
      return `the call leaves it in ${isVariable ? code(whole) : 'what its argument points to'}`;
    }
    const { sites, occurrences } = this.procedureOf(to.routine);
    const site = sites[edge.site];
    // The graph does not know the value of a pointer, so it does not show that `return p` copies one.
    const isCopy =
      edge.value.kind === 'variable' || (edge.reads.length === 1 && occurrences.some(({ span }) => sameData(span, site.span)));
    switch (site.kind) {
      case 'argument':
        return undefined;
      case 'result': {
        const caller = this.links.slice(this.links.indexOf(link)).find(({ kind }) => kind === 'leave')?.to;
        const whither = caller && !this.procedureOf(caller.routine).name ? ' to outside code' : '';
        return isCopy
          ? `${this.titleOf(to.routine)} returns it${whither}`
          : `it is used for what ${this.titleOf(to.routine)} returns${whither}`;
      }
      case 'assignment':
      case 'initializer':
        return `it is ${isCopy ? 'copied to' : 'used to compute'} ${code(site.name)}`;
    }
  }

  /** None for a procedure that has no text. */
  private stepAt(routine: number, span: Span, words: string): ExplanationStep[] {
    const location = this.locationOf(routine, span);
    return location ? [{ message: sentence(words), location }] : [];
  }

  private locationOf(routine: number, span: Span): Location | undefined {
    return locate(this.snapshot.translation, this.procedureOf(routine), span);
  }

  private procedureOf(routine: number): Procedure {
    return this.snapshot.solution.flows[routine].routine.procedure;
  }

  /** The procedure that the front end made up for a thread goes by the function that it calls. */
  private titleOf(routine: number): string {
    const { solution } = this.snapshot;
    const [call] = this.runners.isInThread(routine) ? solution.graphs[routine].callSites : [];
    const name = this.procedureOf(routine).name ?? (call && procedureNamed(solution, call.callee)?.name);
    return name ? this.style.code(name.text) : 'an initialiser';
  }

  private textOf({ routine }: Vertex, variable: VariableId): string {
    const name = isGlobal(variable)
      ? this.snapshot.translation.globalName(variable)
      : this.procedureOf(routine).locals[variable].name;
    return name.replace(/\.<.*/, '');
  }

  private nameOf(vertex: Vertex, variable: VariableId): string {
    return this.style.code(this.textOf(vertex, variable));
  }

  private wordsAt({ routine }: Vertex): MemoryWords {
    return new MemoryWords(this.snapshot.translation, this.procedureOf(routine), this.style);
  }
}

/** Why a store has no verdict, as clauses. */
export function whyStoreStays(words: MemoryWords, { writes: [target], mayBeWipe }: Step): string[] {
  const clauses = words.whyNotFollowed(target);
  if (clauses.length > 0) return clauses;
  return [mayBeWipe ? 'it may be there to wipe a secret' : 'its target may be volatile, or differ between configurations'];
}
