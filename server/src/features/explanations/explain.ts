import { chainFrom, type Link, solve, storesOf, verdictOf } from '../../analyses';
import type { Span } from '../../graph/flow-graph';
import type { PlacedProcedure } from '../../languages/language';
import type { Work } from '../../base/work';
import type { Snapshot } from '../../workspace/session';
import { findingsIn } from '../findings';
import { fileOf, linesOf, type Location, locate, occurrencesAt, proceduresAt } from '../locations';
import { shifted, touches } from '../text';
import { relatedTo } from '../related';
import { type ExplanationStep, stepsAlong } from './steps';

export interface Explanation {
  readonly verdict: 'needed' | 'useless' | 'unreachable' | 'pinned';
  readonly summary: string;
  readonly steps: readonly ExplanationStep[];
  /** Why the steps may not be what any run does. */
  readonly caveat?: string;
}

/** Why the assignment at a cursor, or the first that starts in a span, is needed or is not. */
export function* explainAt(snapshot: Snapshot, path: string, span: Span): Work<Explanation | undefined> {
  const file = fileOf(snapshot.translation, path);
  const isAsked = (own: Span): boolean =>
    span.start === span.end ? touches(own, span) : span.start <= own.start && own.start <= span.end;
  const sites = proceduresAt(file, span).flatMap((placed) =>
    placed.procedure.sites.flatMap((site, index) => {
      const own = shifted(site.span, placed.offset);
      return (site.kind === 'assignment' || site.kind === 'initializer') && isAsked(own)
        ? [{ placed, index, start: own.start }]
        : [];
    }),
  );
  const site = sites.sort((a, b) => a.start - b.start).at(span.start === span.end ? -1 : 0);
  const pinned = occurrencesAt(file, span).find(({ occurrence }) => occurrence.pinned && occurrence.role !== 'read');
  if (pinned && (!site || pinned.offset + pinned.occurrence.span.start >= site.start)) {
    const { name, pinned: reason } = pinned.occurrence;
    return {
      verdict: 'pinned',
      summary: `'${name}' is not tracked, because ${reason}. Each store to it counts as needed.`,
      steps: [],
    };
  }
  return site && (yield* explainSite(snapshot, path, site.placed, site.index));
}

function* explainSite(snapshot: Snapshot, path: string, placed: PlacedProcedure, site: number): Work<Explanation> {
  const { solution, translation } = snapshot;
  const { procedure } = placed;
  const { name, span, kind } = procedure.sites[site];
  const own = storesOf(solution, procedure, site);
  if (!own) return { verdict: 'unreachable', summary: `No run gets to this assignment to '${name}'.`, steps: [] };
  const first = {
    message: `'${name}' is ${kind === 'initializer' ? 'initialised' : 'assigned'}.`,
    location: locate(translation, procedure, span) as Location,
  };

  if (translation.sourceFactsOf(procedure).sites[site].isKept)
    return {
      verdict: 'needed',
      summary: `A faint-ignore comment keeps this value of '${name}', so it counts as needed.`,
      steps: [first],
    };
  if (verdictOf(solution, own) !== 'needed') {
    const finding = findingsIn(snapshot, path, placed).find((each) => each.site?.site === site);
    const steps = (finding ? relatedTo(snapshot, finding) : []).map(({ message, span: at, path: other = path }) => ({
      message,
      location: { path: other, span: at, ...linesOf(fileOf(translation, other)).positionAt(at.start) },
    }));
    return {
      verdict: 'useless',
      summary: finding?.message ?? `Nothing needs this value of '${name}'.`,
      steps: [first, ...steps],
    };
  }

  const graph = yield* solve(solution, 'dependence-graph');
  const starts = own.stores.flatMap((store) => graph.vertexOf(store) ?? []);
  const matched = yield* chainFrom(solution, graph, starts);
  const links = matched ?? (yield* chainFrom(solution, graph, starts, true)) ?? [];
  const caveat = matched ? caveatOn(snapshot, links) : 'This chain is an approximation: its returns may not match its calls.';
  return {
    verdict: 'needed',
    summary: `This value of '${name}' is needed.`,
    steps: [first, ...stepsAlong(snapshot, links)],
    caveat,
  };
}

function caveatOn({ solution }: Snapshot, links: readonly Link[]): string | undefined {
  const last = links.at(-1)?.to.edge;
  const threadLinks = links.filter(({ kind }) => kind === 'thread').length;
  if (last?.kind === 'use' && last.reason === 'assumed') return 'This chain is an approximation: its last read is only assumed.';
  if (threadLinks > 0 && !solution.assumptions.globalsAreFlowSensitive)
    return 'This chain is an approximation: the program is too large to follow its globals.';
  if (threadLinks < 2) return undefined;
  const store = links[0].from.value;
  return store && solution.refinement?.verdicts.get(store) === 'needed'
    ? 'This chain is an approximation: some run needs the value, but it may take other hand-overs between threads.'
    : 'This chain is an approximation: each hand-over between threads can happen, but perhaps not all in one run.';
}
