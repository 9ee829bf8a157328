// Puts the links of a chain into words.

import type { Link, Vertex } from '../../analyses';
import type { Procedure, Span, UseReason } from '../../graph/flow-graph';
import { isGlobal, type VariableId } from '../../graph/variables';
import type { Snapshot } from '../../workspace/session';
import { type Location, locate } from '../places';

export interface Step {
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

export function stepsAlong(snapshot: Snapshot, links: readonly Link[]): Step[] {
  const { solution, translation } = snapshot;
  const procedureOf = ({ routine }: Vertex): Procedure => solution.flows[routine].routine.procedure;
  const titleOf = (vertex: Vertex): string | undefined => procedureOf(vertex).name && `'${procedureOf(vertex).name?.text}'`;
  const nameOf = (vertex: Vertex, variable: VariableId): string =>
    `'${isGlobal(variable) ? translation.globalName(variable) : procedureOf(vertex).locals[variable].name}'`;

  function crossing({ from, to, kind, callSite }: Link): [Vertex, Span, string] | undefined {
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

  function arrival({ from, to, kind }: Link): [Vertex, Span, string] | undefined {
    const { edge } = to;
    if (edge?.kind !== 'assign' && edge?.kind !== 'use') return undefined;
    const site = edge.kind === 'assign' ? procedureOf(to).sites[edge.site ?? -1] : undefined;
    const what =
      edge.kind === 'use'
        ? USES[edge.reason]
        : site?.kind === 'result'
          ? `${titleOf(to)} returns it`
          : site && site.kind !== 'argument'
            ? `it is ${edge.value.kind === 'variable' ? 'copied to' : 'used to compute'} '${site.name}'`
            : undefined;
    if (kind !== 'thread' || !from.value) return what === undefined ? undefined : [to, edge.span, what];
    return [to, edge.span, `another thread takes it from ${nameOf(from, from.value.variable)}${what ? `, and ${what}` : ''}`];
  }

  return links.flatMap((link) => {
    const [vertex, span, words] = crossing(link) ?? arrival(link) ?? [];
    const location = vertex && span && locate(translation, procedureOf(vertex), span);
    return location && words ? [{ message: `${words[0].toUpperCase()}${words.slice(1)}.`, location }] : [];
  });
}
