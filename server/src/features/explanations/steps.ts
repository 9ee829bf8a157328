// Describes a chain of data dependences, with one sentence for each link that users can see in the source.

import type { Link, Vertex } from '../../analyses';
import type { Procedure, Span, UseReason } from '../../graph/flow-graph';
import { type AccessEdge, isAccess } from '../../graph/edges';
import { isGlobal, type VariableId } from '../../graph/variables';
import type { Snapshot } from '../../workspace/session';
import { type Location, locate } from '../locations';

export interface ExplanationStep {
  readonly message: string;
  readonly location: Location;
}

const USES: Record<UseReason, string> = {
  output: 'it is written out',
  condition: 'it decides a branch',
  effect: 'it is handed to code or an effect that is not analysed',
  store: 'it is stored where it is not tracked',
  kept: 'it feeds an assignment that a faint-ignore comment keeps',
  assumed: 'it counts as read, since code that is not followed may read it here',
};

export function stepsAlong(snapshot: Snapshot, links: readonly Link[]): ExplanationStep[] {
  const { solution, translation } = snapshot;
  const procedureOf = ({ routine }: Vertex): Procedure => solution.flows[routine].routine.procedure;
  const titleOf = (vertex: Vertex): string | undefined => procedureOf(vertex).name && `'${procedureOf(vertex).name?.text}'`;
  const nameOf = (vertex: Vertex, variable: VariableId): string =>
    `'${isGlobal(variable) ? translation.globalName(variable) : procedureOf(vertex).locals[variable].name}'`;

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
    const what = effectOf(to, edge);
    if (kind !== 'thread' || !from.value) return what === undefined ? undefined : [to, edge.span, what];
    return [to, edge.span, `another thread takes it from ${nameOf(from, from.value.variable)}${what ? `, and ${what}` : ''}`];
  }

  /** What an edge does with the value that it reads. Undefined where it only moves the value into a temporary. */
  function effectOf(vertex: Vertex, edge: AccessEdge): string | undefined {
    if (edge.kind === 'use') return USES[edge.reason];
    if (edge.site === undefined) return undefined;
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

  return links.flatMap((link) => {
    const [vertex, span, words] = describeCallOrReturn(link) ?? describeRead(link) ?? [];
    const location = vertex && span && locate(translation, procedureOf(vertex), span);
    return location && words ? [{ message: `${words[0].toUpperCase()}${words.slice(1)}.`, location }] : [];
  });
}
