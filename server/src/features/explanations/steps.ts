// Describes a chain of data dependences, with one sentence for each link that users can see in the source.

import { type Link, procedureNamed, type Vertex } from '../../analyses';
import { variablesOf } from '../../graph/expression';
import type { EdgeOf, Procedure, Span, UseReason } from '../../graph/flow-graph';
import type { MemoryObject, Step } from '../../graph/trail';
import { isAccess } from '../../graph/edges';
import { FIRST_PARAMETER, isGlobal, type VariableId } from '../../graph/variables';
import type { Snapshot } from '../../workspace/session';
import { type Location, locate } from '../locations';
import { MemoryWords, sentence } from '../memory-words';

export interface ExplanationStep {
  readonly message: string;
  readonly location: Location;
}

const USES: Record<UseReason, string> = {
  output: 'it is written out',
  condition: 'it decides a branch',
  effect: 'it is handed to code or an effect that is not analysed',
  pointee: 'a callee may read it through a pointer, which counts as a use',
  store: 'it is used for a store that is not followed, and so counts as needed',
  kept: 'it feeds an assignment that a suppression comment keeps',
  elsewhere: 'useless code in another file reads it',
  assumed: 'it counts as read, since code that is not followed may read it here',
};

export function stepsAlong(snapshot: Snapshot, links: readonly Link[]): ExplanationStep[] {
  const { solution, translation } = snapshot;
  const procedureOf = ({ routine }: Vertex): Procedure => solution.flows[routine].routine.procedure;
  const titleOf = (vertex: Vertex): string | undefined => procedureOf(vertex).name && `'${procedureOf(vertex).name?.text}'`;
  const nameOf = (vertex: Vertex, variable: VariableId): string =>
    `'${(isGlobal(variable) ? translation.globalName(variable) : procedureOf(vertex).locals[variable].name).replace(/\.<.*/, '')}'`;
  const wordsAt = (vertex: Vertex): MemoryWords => new MemoryWords(translation, procedureOf(vertex));

  function describeCallOrReturn({ from, to, kind, callSite }: Link): [Vertex, Span, string] | undefined {
    const [caller, callee] = kind === 'enter' ? [from, to] : [to, from];
    const variable = callee.value?.variable as VariableId;
    if (!callSite || callSite.edge.kind === 'parallel') return undefined;
    const started = titleOf(callee) ?? 'its function';
    if (kind === 'leave') {
      const what = isGlobal(variable)
        ? `it is still in ${nameOf(callee, variable)} when ${started} returns`
        : `it comes back from ${started}`;
      return [caller, callSite.edge.span, `${what} to ${titleOf(caller)}`];
    }
    const into = callSite.edge.kind === 'spawn' ? `a new thread, which runs ${started}` : `the call of ${started}`;
    const holder =
      procedureOf(callee).locals[variable]?.declaration || isGlobal(variable) ? `, in ${nameOf(callee, variable)}` : '';
    return [caller, callSite.edge.span, `it goes into ${into}${holder}`];
  }

  function describeRead({ from, to, kind }: Link): [Vertex, Span, string] | undefined {
    const { edge } = to;
    if (!edge || !isAccess(edge)) return undefined;
    const what = edge.kind === 'use' ? describeUse(to, edge, from.value?.variable) : effectOf(to, edge);
    if (kind !== 'thread' || !from.value) return what === undefined ? undefined : [to, edge.span, what];
    return [to, edge.span, `another thread takes it from ${nameOf(from, from.value.variable)}${what ? `, and ${what}` : ''}`];
  }

  function describeUse(vertex: Vertex, { reason, span, values }: EdgeOf<'use'>, variable: VariableId | undefined): string {
    const step = wordsAt(vertex).stepAt(span);
    const escaping = reason === 'assumed' && variable !== undefined ? escapingLocal(vertex, variable) : undefined;
    if (escaping)
      return `'${escaping.name}' is mentioned here, which counts as a use, because ${wordsAt(vertex).whyEscaped(escaping)}`;
    if (step?.kind === 'call' && step.name) {
      if (reason === 'pointee') return `'${step.name}' may read it through a pointer, which counts as a use`;
      if (reason === 'effect') return `it is passed to '${step.name}', which counts as a use`;
    }
    if (step?.kind !== 'store' || reason !== 'store') return USES[reason];
    // The stored value comes after those that find its place.
    const isPlace = variablesOf(values.slice(0, -1)).some((each) => each === variable);
    const target = step.name ? `'${step.name}'` : 'memory';
    const what = isPlace ? `it decides where the store to ${target} goes` : `it is used for the store to ${target}`;
    return `${what}, and that store counts as needed: ${whyStoreStays(wordsAt(vertex), step).join('; ')}`;
  }

  /** The pinned local of which the variable holds the stores before the escape. It is the one that such a store targets. */
  function escapingLocal(vertex: Vertex, variable: VariableId): MemoryObject | undefined {
    const store = solution.graphs[vertex.routine].stores.find(
      (each) => each.variable === variable && each.kind === 'assigned' && each.edge.site !== undefined,
    );
    const site = store?.kind === 'assigned' ? store.edge.site : undefined;
    const step =
      site === undefined ? undefined : translation.trailOf?.(procedureOf(vertex))?.steps.find((each) => each.site === site);
    return step?.writes[0].objects.find(({ escape }) => escape);
  }

  /** Where the callee of a chain's last call reads through its pointer, if it has only one such. */
  function readInCallee(vertex: Vertex | undefined): ExplanationStep[] {
    const edge = vertex?.edge;
    if (!vertex || edge?.kind !== 'use' || edge.reason !== 'pointee') return [];
    const read = (wordsAt(vertex).stepAt(edge.span)?.parameters ?? []).flatMap(({ reads }, index) =>
      reads ? FIRST_PARAMETER + index : [],
    );
    const call = solution.graphs[vertex.routine].callSites.find((each) => each.edge.span === edge.span);
    const callee = call && read.length === 1 ? procedureNamed(solution, call.callee) : undefined;
    for (const { span, reads } of (callee && translation.trailOf?.(callee)?.steps) ?? []) {
      const object = reads.flatMap(({ objects }) => objects).find(({ parameter }) => parameter === read[0]);
      const location = callee && object && locate(translation, callee, span);
      if (location) return [{ message: `This is the first line that may read through '${object?.name}'.`, location }];
    }
    return [];
  }

  /** What an assignment does with the value that it reads. Undefined where it only moves the value into a temporary. */
  function effectOf(vertex: Vertex, edge: EdgeOf<'assign'>): string | undefined {
    if (edge.site === undefined) {
      if (!edge.reads.some((variable) => translation.isOutParameter?.(variable))) return undefined;
      const objects =
        wordsAt(vertex)
          .stepAt(edge.span)
          ?.writes.flatMap((each) => each.objects) ?? [];
      const whole = nameOf(vertex, edge.target).replace(/\..*/, "'");
      const isVariable = objects.some(({ kind, name }) => kind === 'variable' && `'${name}'` === whole);
      return `the call leaves it in ${isVariable ? whole : 'what its argument points to'}`;
    }
    const site = procedureOf(vertex).sites[edge.site];
    switch (site.kind) {
      case 'argument':
        return undefined;
      case 'result':
        return `${titleOf(vertex)} returns it`;
      case 'assignment':
      case 'initializer':
        return `it is ${edge.value.kind === 'variable' ? 'copied to' : 'used to compute'} '${site.name}'`;
    }
  }

  const steps = links.flatMap((link) => {
    const [vertex, span, words] = describeCallOrReturn(link) ?? describeRead(link) ?? [];
    const location = vertex && span && locate(translation, procedureOf(vertex), span);
    return location && words ? [{ message: sentence(words), location }] : [];
  });
  return [...steps, ...readInCallee(links.at(-1)?.to)];
}

/** Why a store has no verdict, as clauses. */
export function whyStoreStays(words: MemoryWords, { writes: [target], mayBeWipe }: Step): string[] {
  const clauses = words.whyNotFollowed(target);
  if (clauses.length > 0) return clauses;
  return [mayBeWipe ? 'it may be there to wipe a secret' : 'its target may be volatile, or differ between configurations'];
}
