import { chainFrom, isNamed, type Link, routineAt, routinesOf, solve, storesOf, verdictOf } from '../../analyses';
import type { Procedure, Span } from '../../graph/flow-graph';
import type { Step } from '../../graph/trail';
import type { PlacedProcedure } from '../../languages/language';
import type { Work } from '../../base/work';
import type { Snapshot } from '../../workspace/session';
import { findingsIn } from '../findings';
import { fileOf, linesOf, type Location, locate, occurrencesAt, proceduresAt } from '../locations';
import { MemoryWords, sentence } from '../memory-words';
import { shifted, touches } from '../text';
import { relatedTo } from '../related';
import { type ExplanationStep, stepsAlong, whyStoreStays } from './steps';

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
    const { name, span: at, pinned: why = '' } = pinned.occurrence;
    const reason = new MemoryWords(snapshot.translation, pinned.procedure).whyPinned(at, why);
    return {
      verdict: 'pinned',
      summary: `'${name}' is not tracked, because ${reason}. A store to it here counts as needed.`,
      steps: [],
    };
  }
  return site && (yield* explainSite(snapshot, path, site.placed, site.index));
}

function* explainSite(snapshot: Snapshot, path: string, placed: PlacedProcedure, site: number): Work<Explanation> {
  const { solution, translation } = snapshot;
  const { procedure } = placed;
  const { name, span, kind } = procedure.sites[site];
  const judged = storesOf(solution, procedure, site);
  const step = judged ? undefined : reachedStepOf(snapshot, procedure, site);
  const own = judged ?? (step && storesOfStep(snapshot, procedure, step));
  if (step && (!own || verdictOf(solution, own) !== 'needed')) {
    const reasons = whyStoreStays(new MemoryWords(translation, procedure), step).map(sentence);
    return { verdict: 'pinned', summary: [`This store to '${name}' counts as needed.`, ...reasons].join(' '), steps: [] };
  }
  if (!own) return { verdict: 'unreachable', summary: `No run gets to this assignment to '${name}'.`, steps: [] };
  const first = {
    message: `'${name}' is ${kind === 'initializer' ? 'initialised' : 'assigned'}.`,
    location: locate(translation, procedure, span) as Location,
  };

  if (translation.sourceFactsOf(procedure).sites[site].isKept)
    return {
      verdict: 'needed',
      summary: `A suppression comment keeps this value of '${name}', so it counts as needed.`,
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
  const links = matched ?? (yield* chainFrom(solution, graph, starts, true));
  if (!links?.length)
    return { verdict: 'needed', summary: `This value of '${name}' counts as needed.`, steps: [first], caveat: NO_CHAIN };
  const caveat = matched ? caveatOn(snapshot, links) : 'This chain is an approximation: its returns may not match its calls.';
  return {
    verdict: 'needed',
    summary: `This value of '${name}' is needed.`,
    steps: [first, ...stepsAlong(snapshot, links)],
    caveat,
  };
}

const NO_CHAIN =
  'No chain leads from it to an output or a branch, but the verdict does not tell apart the stores to one array, or the calls that fill one out-parameter.';

/** The step of a site that has no verdict, if some run gets to its statement. */
function reachedStepOf({ solution, translation }: Snapshot, procedure: Procedure, site: number): Step | undefined {
  const step = translation.trailOf?.(procedure)?.steps.find((each) => each.site === site);
  const statement =
    step && procedure.statements.findLast(({ span }) => span.start <= step.span.start && step.span.end <= span.end);
  return statement && routineAt(solution, procedure, statement) !== undefined ? step : undefined;
}

function storesOfStep({ solution, translation }: Snapshot, procedure: Procedure, step: Step): ReturnType<typeof storesOf> {
  // The stores of a macro share its span, so their edges cannot be told apart.
  if (new MemoryWords(translation, procedure).stepAt(step.span) !== step) return undefined;
  const { indexOf, graphs } = solution;
  return routinesOf(procedure)
    .flatMap(({ key }) => indexOf.get(key) ?? [])
    .map((routine) => ({
      routine,
      stores: graphs[routine].stores.filter(({ edge, variable }) => edge.span === step.span && isNamed(procedure, variable)),
    }))
    .find(({ stores }) => stores.length > 0);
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
