// What the three rules about useless assignments share: their traits, and the wording of their findings.

import type { UselessStore } from '../../analyses';
import type { Procedure, Site, Span } from '../../graph/flow-graph';
import { spanOfEdge } from '../../graph/edges';
import type { SourceFacts } from '../../graph/source-facts';
import { isGlobal } from '../../graph/variables';
import type { Match, Related } from '../rule';
import { asSuspect } from './suspects';

export const USELESS_ASSIGNMENT = {
  requires: ['uselessStores'],
  isUnnecessary: true,
  // One of these rules turns into another as the code round a store changes, so a comment that names one hides all three.
  suppressionGroup: 'useless assignment',
} as const;

export const MOST_RELATED = 5;

export function matchOf(procedure: Procedure, source: SourceFacts, store: UselessStore): Match {
  const { kind, name, span } = procedure.sites[store.site];
  const subject = kind === 'initializer' ? `The initial value of '${name}'` : `The value assigned to '${name}'`;
  const { predicate, related } = store.verdict === 'dead' ? whyDead(procedure, store, name) : whyFaint(procedure, store.readers);
  const { intent } = store;
  const match = {
    message: `${subject} ${predicate}.`,
    span,
    variable: name,
    related,
    site: store.site,
    isIdiom: source.sites[store.site].isIdiom || intent === 'idiom',
  };
  return typeof intent === 'object' ? asSuspect(match, name, intent) : match;
}

/** The related location for a site that reads a faint value. */
export function readBy({ kind, name, span }: Site, owner: Procedure): Related {
  switch (kind) {
    case 'argument':
      return { span, message: 'It is passed on here, but nothing needs it from this call.' };
    case 'result':
      return { span, message: `'${owner.name?.text}' returns it here, but no caller needs it.` };
    case 'assignment':
    case 'initializer':
      return { span, message: `It is read here, only to set '${name}'.` };
  }
}

interface Reason {
  /** Completes "The value … ". */
  readonly predicate: string;
  readonly related: readonly Related[];
}

function whyDead(procedure: Procedure, store: Extract<UselessStore, { verdict: 'dead' }>, name: string): Reason {
  const { variable, overwrites, outlives } = store;
  const related = overwrites.slice(0, MOST_RELATED).flatMap((edge): Related[] => {
    const message = `'${name}' is overwritten ${edge.kind === 'assign' ? 'here' : 'inside this'}.`;
    const span = spanOfEdge(edge);
    return span ? [{ span, message }] : [];
  });
  if (!outlives) return { predicate: overwrites.length > 0 ? 'is overwritten before it is read' : 'is never read', related };
  if (isGlobal(variable)) {
    const end = { span: lastCharacterOf(procedure.span), message: `Nothing reads this value of '${name}' after here.` };
    return { predicate: 'is never read', related: [...related, end] };
  }
  const scope = procedure.locals[variable].declaration?.scope ?? procedure.span;
  if (scope.start === scope.end) return { predicate: 'is never read', related };
  return {
    predicate: `is never read before '${name}' ${overwrites.length > 0 ? 'is overwritten or ' : ''}goes out of scope`,
    related: [...related, { span: lastCharacterOf(scope), message: `'${name}' goes out of scope here.` }],
  };
}

function whyFaint(procedure: Procedure, readers: readonly Site[]): Reason {
  const first = readers.toSorted((a, b) => a.span.start - b.span.start).slice(0, MOST_RELATED);
  return { predicate: 'is read, but never reaches an output or a branch', related: first.map((site) => readBy(site, procedure)) };
}

const lastCharacterOf = ({ end }: Span): Span => ({ start: end - 1, end });
