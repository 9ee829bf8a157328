// The solving of an analysis, step by step: what the recorder saw, in the words of the pictures.

import { observe, routinesOf } from '../../analyses';
import { obtain } from '../../base/collections';
import type { Work } from '../../base/work';
import { edgesOf, type Procedure } from '../../graph/flow-graph';
import type { BitSet } from '../../solver/bit-set';
import { reach } from '../../solver/search';
import type { Snapshot } from '../../workspace/session';
import { fileOf } from '../locations';
import { ANALYSES, type AnalysisName } from '../named-analyses';
import { constraintsAt, contextConstraint, interferenceConstraint, settledBefore, unknownAt } from './constraints';
import { pointName, type Room } from './dot';
import { drawingOf, procedureToDraw, refusalToLayOut } from './draw';
import type { FactChange, Trace, TraceStep } from './drawing';
import { type DrawnPoint, factsInWords, namedProcedures, type Picture, pictureOf } from './picture';
import { pointLabel } from './point-label';
import { Recorder, type Visit, worklistOf } from './recorder';

/** Every procedure of a trace is laid out before its first step shows. */
export const TRACE_LIMITS = { steps: 5000, procedures: 30, edges: 2000 };

/** Traces the program of the procedure at an offset. A string says why there is no trace. */
export function* traceAt(
  snapshot: Snapshot,
  path: string,
  offset: number,
  analysis: AnalysisName,
  limits = TRACE_LIMITS,
): Work<Trace | string> {
  if (analysis === 'constants')
    return 'The solver of constants cannot be stepped through. Choose copy-constants or simple-constants.';
  const placed = procedureToDraw(fileOf(snapshot.translation, path), offset);
  if (typeof placed === 'string') return placed;
  const chosen = yield* choosePictures(snapshot, placed.procedure, analysis, limits);
  if (typeof chosen === 'string') return chosen;
  const { pictures, total } = chosen;

  const recorder = new Recorder(snapshot.solution, pictures, limits.steps);
  const { solution, answerWith } = observe(snapshot.solution, recorder);
  const describe = yield* ANALYSES[analysis]({ ...snapshot, solution });
  const narrator = new Narrator(pictures, (routine, point, facts) => {
    answerWith(facts);
    return factsInWords(describe, routine, point);
  });
  for (const visit of recorder.visits) {
    narrator.tell(visit);
    yield;
  }
  if (analysis === 'copy-constants' && snapshot.solution.refinement && !recorder.isCut) narrator.tellExactTier();

  const settled = settledBefore(analysis);
  const notes = [
    settled && `${settled} was settled before, on value graphs. These steps take that answer to the points.`,
    analysis === 'uninitialized' &&
      'Until the context arrives, variables from outside a procedure or a branch count as uninitialized.',
    pictures.length < total &&
      `This program is large, so only the steps in ${pictures.length} of its ${total} procedures are shown: ${pictures[0].name}${pictures.length > 1 ? ' and callees of it' : ''}.`,
    recorder.isCut && `The trace ends after ${limits.steps} steps. The solver went on, so the last facts are not the solution.`,
  ];
  return {
    drawings: pictures.map((picture) => drawingOf(picture, narrator.roomIn(picture))),
    steps: narrator.steps,
    notes: notes.filter((note) => typeof note === 'string'),
  };
}

/** The first procedure and those that it calls or starts, as far as the limits allow. If all fit, the others too. */
function* choosePictures(
  snapshot: Snapshot,
  first: Procedure,
  analysis: AnalysisName,
  limits: typeof TRACE_LIMITS,
): Work<{ pictures: Picture[]; total: number } | string> {
  const { flows, indexOf } = snapshot.solution;
  const isSolved = (procedure: Procedure): boolean => indexOf.has(routinesOf(procedure)[0].key);
  if (!isSolved(first)) return `No run gets to ${first.name?.text}, so the solver never visits it.`;
  const homes = new Map(
    snapshot.translation.files.flatMap((file) =>
      namedProcedures(file)
        .filter(({ procedure }) => isSolved(procedure))
        .map((placed) => [placed.procedure, { file, placed }] as const),
    ),
  );
  const flowOf = (key: string): (typeof flows)[number] => flows[indexOf.get(key) as number];
  const called = [...reach([flowOf(first.symbol)], ({ callees }) => callees.map(flowOf))].map(({ routine }) => routine.procedure);

  const all = [...homes.keys()];
  const allFit = all.length <= limits.procedures && all.flatMap(edgesOf).length <= limits.edges;

  const solved = yield* ANALYSES[analysis](snapshot);
  const pictures: Picture[] = [];
  let edges = 0;
  for (const procedure of new Set([...called, ...(allFit ? all : [])])) {
    const home = homes.get(procedure);
    const size = edgesOf(procedure).length;
    if (!home || (procedure !== first && (pictures.length >= limits.procedures || edges + size > limits.edges))) continue;
    const picture = yield* pictureOf(snapshot, home.file, home.placed, analysis, solved);
    const refusal = refusalToLayOut(picture);
    if (refusal && procedure === first) return refusal;
    if (!refusal) pictures.push(picture);
    edges += size;
  }
  return { pictures, total: homes.size };
}

class Narrator {
  readonly steps: TraceStep[] = [];
  private readonly current = new Map<DrawnPoint, readonly string[]>();
  private readonly labels = new Map<Picture, Map<number, string[]>>();

  constructor(
    private readonly pictures: readonly Picture[],
    private readonly inWords: (routine: number, point: DrawnPoint, facts: BitSet) => string[],
  ) {}

  tell(visit: Visit): void {
    const { kind, routine, facts, waitingPoints, waitingRoutines } = visit;
    const { picture, index } = routine;
    const forgotten = kind === 'restart' ? [...routine.points.values()] : [];
    for (const point of forgotten) this.current.delete(point);
    this.steps.push({
      drawing: this.pictures.indexOf(picture),
      ...headOf(visit),
      forgotten: forgotten.map(({ number }) => number),
      changes: facts.flatMap(([point, set]) => this.change(picture, point, this.inWords(index, point, set))),
      waitingPoints,
      waitingRoutines,
    });
  }

  /** The exact tier works after the observed solver, and may find more constants beside parallel branches. */
  tellExactTier(): void {
    this.pictures.forEach((picture, drawing) => {
      const changes = picture.bodies
        .flatMap(({ points }) => points)
        .flatMap((point) => (point.facts ? this.change(picture, point, point.facts) : []));
      const title = `What dependence traces add in ${picture.name}`;
      if (changes.length > 0)
        this.steps.push({
          drawing,
          stage: 'exact tier',
          title,
          constraints: [],
          forgotten: [],
          changes,
          waitingRoutines: worklistOf([]),
        });
    });
  }

  roomIn(picture: Picture): Room {
    return this.labels.get(picture) ?? new Map();
  }

  private change(picture: Picture, point: DrawnPoint, facts: readonly string[]): FactChange[] {
    const { number } = point;
    const old = this.current.get(point);
    const [gained, lost] = [without(facts, old ?? []), without(old ?? [], facts)];
    if (old && gained.length + lost.length === 0) return [];
    this.current.set(point, facts);
    const labels = obtain(this.labels, picture, () => new Map<number, string[]>());
    obtain(labels, number, () => []).push(pointLabel(pointName(picture, number), facts));
    return [{ point: number, unknown: unknownAt(picture, number), facts, gained, lost }];
  }
}

function headOf({
  kind,
  routine: { picture, body, name },
  facts,
}: Visit): Pick<TraceStep, 'stage' | 'title' | 'point' | 'constraints'> {
  switch (kind) {
    case 'point':
    case 'restart': {
      const point = facts[0][0].number;
      const title = `Point ${point} of ${name}${kind === 'restart' ? ', anew, since what it learns from a callee has grown' : ''}`;
      return { stage: 'summaries', title, point, constraints: constraintsAt(picture, body, point) };
    }
    case 'context':
      return { stage: 'contexts', title: `The context of ${name}`, constraints: [contextConstraint(picture, body, name)] };
    case 'interference':
      return { stage: 'contexts', title: `What runs beside ${name}`, constraints: [interferenceConstraint(picture)] };
  }
}

function without(facts: readonly string[], others: readonly string[]): string[] {
  const excluded = new Set(others);
  return facts.filter((fact) => !excluded.has(fact));
}
