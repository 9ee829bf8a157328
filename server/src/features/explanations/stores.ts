// Why a store is needed, or is not.

import { isNamed, resultsOf, storesOf, verdictOf } from '../../analyses';
import { sameData } from '../../base/same-data';
import type { Work } from '../../base/work';
import { spanOfEdge } from '../../graph/edges';
import type { Procedure, Site, Span } from '../../graph/flow-graph';
import { isGlobal } from '../../graph/variables';
import type { PlacedProcedure } from '../../languages/language';
import type { Snapshot } from '../../workspace/session';
import { type Finding, findingsIn } from '../findings';
import { fileOf, linesOf, type Location, locate } from '../locations';
import { relatedTo } from '../related';
import { type Asker, type Explanation, Verdicts } from './explanation';
import { covers, isReached, type Name, namesAt, narrowestRound, routinesIn, variablesNamed } from './names';
import { explainDeclaration } from './reads';
import { type ExplanationStep, whyStoreStays } from './steps';

type Stores = NonNullable<ReturnType<typeof storesOf>>;

export const isStore = ({ kind }: Site): boolean => kind === 'assignment' || kind === 'initializer';

/** The index of the site whose target a name is. */
export function siteOf({ procedure: { sites }, name, span }: Name): number | undefined {
  const own = sites.filter((site) => isStore(site) && (site.span.start === span.start || site.name === name));
  const site = narrowestRound(span, own, (each) => each.span).at(0);
  return site && sites.indexOf(site);
}

export function* explainSite(asker: Asker, { procedure, offset }: PlacedProcedure, site: number): Work<Explanation> {
  const { snapshot, style } = asker;
  const { solution, translation } = snapshot;
  const { name, span, kind } = procedure.sites[site];
  const judged = storesOf(solution, procedure, site);
  const verdicts =
    kind === 'initializer'
      ? new Verdicts(asker, procedure, span, `The initial value of ${style.code(name)}`, `${style.code(name)} is initialised`)
      : verdictsOnStore(asker, procedure, name, span);
  if (judged && translation.sourceFactsOf(procedure).sites[site].isKept)
    return verdicts.counted(['a suppression comment keeps it, and so all that feeds it'], 'needed');
  const { path, span: placed } = locate(translation, procedure, span) as Location;
  const findings = findingsIn(snapshot, path, { procedure, offset });
  if (judged && verdictOf(solution, judged) !== 'needed') {
    const finding = findings.find((each) => each.site?.site === site);
    const steps = finding ? stepsOf(asker, path, finding) : [];
    return verdicts.useless(whyUseless(snapshot, verdicts, procedure, judged, site, steps), steps);
  }
  const assumed = findings.find((each) => each.assumes && each.variable === name && sameData(each.span, placed));
  if (assumed?.assumes) return verdicts.uselessIf(assumed.assumes, stepsOf(asker, path, assumed));
  if (judged) return yield* followed(verdicts, judged);

  const step = translation.trailOf?.(procedure)?.steps.find((each) => each.site === site);
  // The initialiser of a static local is no step of its function.
  const declared = step
    ? undefined
    : namesAt(translation, fileOf(translation, path), placed).find(
        (each) => each.role === 'declaration' && each.span.start === span.start,
      );
  if (declared) return yield* explainDeclaration(asker, declared);
  if (!step || !isReached(snapshot, { procedure, span: step.span })) return verdicts.unreachable();
  // The stores of a macro share its span, so their edges cannot be told apart.
  const own = verdicts.words.stepAt(step.span) === step ? storesAt(snapshot, procedure, (at) => at === step.span) : undefined;
  if (own && verdictOf(solution, own) === 'needed') return yield* followed(verdicts, own);
  return verdicts.counted(whyStoreStays(verdicts.words, step));
}

/** A write that no fix removes, such as PFL's `read x`. */
export function* explainWrite(asker: Asker, target: Name): Work<Explanation> {
  const { snapshot } = asker;
  const { procedure, name, span } = target;
  const verdicts = verdictsOnStore(asker, procedure, name, span);
  if (!isReached(snapshot, target)) return verdicts.unreachable();
  const variables = variablesNamed(snapshot.translation, target);
  const own = storesAt(snapshot, procedure, (at, variable) => variables.includes(variable) && covers(at, span));
  if (!own) return verdicts.counted(verdicts.whyUntracked(target));
  if (verdictOf(snapshot.solution, own) === 'needed') return yield* followed(verdicts, own);
  return verdicts.useless(whyUseless(snapshot, verdicts, procedure, own));
}

const verdictsOnStore = (asker: Asker, procedure: Procedure, name: string, span: Span): Verdicts =>
  new Verdicts(asker, procedure, span, `This value of ${asker.style.code(name)}`, `${asker.style.code(name)} is assigned`);

const followed = (verdicts: Verdicts, { stores }: Stores): Work<Explanation> =>
  verdicts.needed((graph) => stores.flatMap((store) => graph.vertexOf(store) ?? []));

function storesAt(
  snapshot: Snapshot,
  procedure: Procedure,
  isOwn: (span: Span, variable: number) => boolean,
): Stores | undefined {
  return routinesIn(snapshot, procedure)
    .map((routine) => ({
      routine,
      stores: snapshot.solution.graphs[routine].stores.filter(
        ({ edge, variable }) => isOwn(edge.span, variable) && isNamed(procedure, variable),
      ),
    }))
    .find(({ stores }) => stores.length > 0);
}

function stepsOf({ snapshot, style }: Asker, path: string, finding: Finding): ExplanationStep[] {
  return relatedTo(snapshot, finding).map(({ message, span, path: other = path }) => ({
    message: style.prose(message),
    location: { path: other, span, ...linesOf(fileOf(snapshot.translation, other)).positionAt(span.start) },
  }));
}

/** `related` are the places that the store's finding points to. */
function whyUseless(
  { solution, translation }: Snapshot,
  { words }: Verdicts,
  procedure: Procedure,
  own: Stores,
  site?: number,
  related: readonly ExplanationStep[] = [],
): string {
  if (own.stores.some((store) => solution.refinement?.verdicts.get(store) === 'faint'))
    return 'no single run takes all the steps from it to an output or a branch in the right order';
  const fate = resultsOf(solution, procedure, ['uselessStores']).uselessStores.find((each) => each.site === site);
  const linesAt = ([first, ...others]: readonly Location[]): string =>
    `${words.lineOf(first)}${others.some(({ line }) => line !== first.line) ? ' and elsewhere' : ''}`;
  const located = (spans: readonly (Span | undefined)[]): Location[] =>
    spans.flatMap((span) => (span && locate(translation, procedure, span)) ?? []).sort((a, b) => a.line - b.line);

  if (verdictOf(solution, own) === 'dead') {
    if (fate?.verdict !== 'dead') return 'nothing reads it';
    const overwrites = located(fate.overwrites.map(spanOfEdge));
    const scope = isGlobal(fate.variable) ? undefined : procedure.locals[fate.variable].declaration?.scope;
    const end = scope && scope.start < scope.end ? located([{ start: scope.end - 1, end: scope.end }]) : [];
    if (overwrites.length === 0)
      return `nothing reads it${end.length > 0 && fate.outlives ? ` before it goes out of scope on ${linesAt(end)}` : ''}`;
    const otherwise = !fate.outlives ? '' : end.length > 0 ? ' or goes out of scope' : ' or its life ends';
    return `nothing reads it before it is overwritten on ${linesAt(overwrites)}${otherwise}`;
  }
  // The finding of a suspect points to what gives it away, which need not be a read.
  const isSuspect = typeof fate?.intent === 'object';
  const local = fate?.verdict === 'faint' ? located(fate.readers.map(({ span }) => span)) : [];
  const readers = isSuspect || related.length === 0 ? local : related.map(({ location }) => location);
  return `it is read${readers.length > 0 ? ` on ${linesAt(readers)}` : ''} but never reaches an output or a branch`;
}
