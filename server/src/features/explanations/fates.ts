// What becomes of a useless value inside its own procedure. Spans count from the procedure's start.

import { isReached } from '../../analyses/control/flow';
import { siteOf } from '../../analyses/dependence/needs';
import type { SummarisedGraph } from '../../analyses/dependence/summaries';
import type { Value } from '../../analyses/dependence/value-graph';
import { type Edge, EXIT, type Procedure, type Site, type Span } from '../../graph/flow-graph';
import { isGlobal } from '../../graph/variables';
import { reach } from '../../solver/search';
import type { Related } from '../checks/check';

export interface Fate {
  /** Completes "The value … ". */
  readonly words: string;
  readonly related: readonly Related[];
}

export const MOST_RELATED = 5;
/** Keeps a procedure with thousands of findings linear. */
const MOST_NODES = 1000;

export function fateOfDead(graph: SummarisedGraph, { variable, edge }: Value, name: string): Fate {
  const { flow } = graph;
  const { procedure } = flow.routine;
  const overwrites: Edge[] = [];
  let outlives = false;
  const seen = new Set([(edge as Edge).to]);
  for (const node of seen) {
    outlives ||= node === EXIT || seen.size > MOST_NODES;
    if (seen.size > MOST_NODES) break;
    for (const next of flow.outgoing[node]) {
      const writes = next.kind === 'assign' && next.target === variable && next.overwrites;
      const isDeclaredAgain =
        writes &&
        !isGlobal(variable) &&
        (next.value.kind === 'unset' || procedure.sites[next.site ?? -1]?.kind === 'initializer');
      if (isDeclaredAgain || !isReached(flow, next.to)) outlives = true;
      else if (writes || surelyWrites(graph, next, variable)) overwrites.push(next);
      else seen.add(next.to);
    }
  }

  const end = endOf(isGlobal(variable) ? procedure.span : (procedure.locals[variable].declaration?.scope ?? procedure.span));
  const ending = isGlobal(variable) ? `Nothing reads this value of '${name}' after here.` : `'${name}' goes out of scope here.`;
  const related = overwrites
    .slice(0, MOST_RELATED)
    .flatMap((each): Related[] =>
      each.kind === 'skip'
        ? []
        : [{ span: each.span, message: `'${name}' is overwritten ${each.kind === 'assign' ? 'here' : 'inside this'}.` }],
    );
  if (overwrites.length > 0 && !outlives) return { words: 'is overwritten before it is read', related };
  const words =
    isGlobal(variable) || !outlives
      ? 'is never read'
      : `is never read before '${name}' ${overwrites.length > 0 ? 'is overwritten or ' : ''}goes out of scope`;
  return { words, related: outlives ? [...related, { span: end, message: ending }] : related };
}

export function fateOfFaint(graph: SummarisedGraph, stores: readonly Value[]): Fate {
  const { procedure } = graph.flow.routine;
  const readers = new Set<Site>();
  let steps = 0;
  reach(stores, (value) => {
    const users = ++steps > MOST_NODES ? [] : (graph.users[value.id] ?? []);
    for (const user of users) if (siteOf(user) !== undefined) readers.add(procedure.sites[siteOf(user) as number]);
    return users.filter(
      (user) => siteOf(user) === undefined && (user.kind === 'assigned' || graph.inputsOf(user, 'unchanged').includes(value)),
    );
  });
  const related = [...readers].sort((a, b) => a.span.start - b.span.start).slice(0, MOST_RELATED);
  return { words: 'is read, but never reaches an output or a branch', related: related.map((site) => readBy(site, procedure)) };
}

export function readBy({ kind, name, span }: Site, { name: owner }: Procedure): Related {
  if (kind === 'argument') return { span, message: 'It is passed on here, but nothing needs it from this call.' };
  if (kind === 'result') return { span, message: `'${owner?.text}' returns it here, but no caller needs it.` };
  return { span, message: `It is read here, only to set '${name}'.` };
}

function surelyWrites(graph: SummarisedGraph, edge: Edge, variable: number): boolean {
  if (edge.kind !== 'call' && edge.kind !== 'parallel') return false;
  const after = graph.valueAt(edge.to, variable);
  const parts = after?.kind === 'phi' && edge.kind === 'parallel' ? after.inputs : after ? [after] : [];
  return parts.length > 0 && parts.every((part) => part.edge === edge && graph.inputsOf(part, 'unchanged').length === 0);
}

const endOf = ({ end }: Span): Span => ({ start: end - 1, end });
