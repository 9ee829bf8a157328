import {
  type DependenceGraph,
  type Direction,
  type MemoryLinks,
  memoryLinks,
  routineAt,
  routinesOf,
  sliceFrom,
  solve,
  type Vertex,
} from '../analyses';
import type { Span } from '../graph/flow-graph';
import { obtain } from '../base/collections';
import type { Work } from '../base/work';
import type { Snapshot } from '../workspace/session';
import { fileOf, linesOf, locate, occurrenceAt, proceduresAt } from './locations';
import { MemoryWords, sentence } from './memory-words';
import { shifted, touches } from './text';

export interface Slice {
  /** For each file, the sorted numbers of the lines that belong to the slice. */
  readonly lines: Map<string, number[]>;
  /** Sentences on memory through which more lines may belong to it. */
  readonly stops: readonly string[];
}

const MOST_STOPS = 8;

/**
 * What affects, or is affected by, the statements that start in `criterion`. An empty span is a cursor: on a read, it
 * asks about that variable alone, and elsewhere about its line. Undefined where no run executes anything there.
 */
export function* sliceAt(snapshot: Snapshot, path: string, criterion: Span, direction: Direction): Work<Slice | undefined> {
  const { solution, translation } = snapshot;
  const graph = yield* solve(solution, 'dependence-graph');
  const memory = yield* memoryLinks(solution);
  const lines = linesOf(fileOf(translation, path));
  const { line } = lines.positionAt(criterion.start);
  const isCursor = criterion.start === criterion.end;
  const onRead = isCursor && direction === 'backward' ? criterionOfRead(snapshot, graph, path, criterion.start) : undefined;
  const starts = onRead ?? criterionIn(snapshot, graph, memory, path, isCursor ? (lines.spanOf(line) as Span) : criterion);
  if (starts.length === 0) return undefined;

  const slice = new Map([[path, new Set([line])]]);
  const vertices = sliceFrom(memory, starts, direction);
  for (const vertex of vertices) {
    const { routine, span, edge } = vertex;
    const { procedure } = solution.flows[routine].routine;
    const start = span && locate(translation, procedure, span);
    if (!start) continue;
    // The span of a compound statement covers statements that may have nothing to do with the slice.
    const isSimple = edge ? edge.kind !== 'parallel' : memory.stepAt(vertex) !== undefined;
    const end = isSimple ? linesOf(fileOf(translation, start.path)).positionAt(start.span.end).line : start.line;
    const included = obtain(slice, start.path, () => new Set());
    for (let number = start.line; number <= end; number++) included.add(number);
    if (procedure.name) included.add(locate(translation, procedure, procedure.name.span)?.line ?? start.line);
  }
  return {
    lines: new Map([...slice].map(([file, numbers]) => [file, [...numbers].sort((a, b) => a - b)])),
    stops: stopsOf(snapshot, memory, vertices, direction),
  };
}

/** The nearest come first. */
function stopsOf(
  { solution, translation }: Snapshot,
  memory: MemoryLinks,
  vertices: readonly Vertex[],
  direction: Direction,
): string[] {
  const stops = new Set<string>();
  for (const vertex of vertices) {
    const step = memory.stepAt(vertex);
    if (!step) continue;
    const { procedure } = solution.flows[vertex.routine].routine;
    const words = new MemoryWords(translation, procedure);
    const owner = procedure.name ? `'${procedure.name.text}'` : 'its initialiser';
    for (const { objects, isOpen } of direction === 'forward' ? step.writes : step.reads) {
      for (const object of objects.filter(({ escape }) => escape))
        stops.add(sentence(`${words.nameOf(object)} is not followed outside ${owner}, because ${words.whyEscaped(object)}`));
      if (isOpen)
        stops.add(
          `A pointer on line ${locate(translation, procedure, step.span)?.line} may lead to memory that is not followed.`,
        );
    }
    if (stops.size > MOST_STOPS) return [...[...stops].slice(0, MOST_STOPS), 'The slice stops at more memory than this.'];
  }
  return [...stops];
}

function criterionOfRead(
  { solution, translation }: Snapshot,
  graph: DependenceGraph,
  path: string,
  offset: number,
): Vertex[] | undefined {
  const { procedure, occurrence } = occurrenceAt(fileOf(translation, path), offset) ?? {};
  if (!procedure || occurrence?.role !== 'read' || occurrence.variable === undefined) return undefined;
  // What `*p` gives also depends on the pointer.
  if (new MemoryWords(translation, procedure).mentionAt(occurrence.span)?.isIndirect) return undefined;
  const routine = routineAt(solution, procedure, occurrence);
  const value = routine === undefined ? undefined : solution.graphs[routine].valueAt(occurrence.node, occurrence.variable);
  if (routine === undefined || !value || value.kind === 'opaque') return undefined;
  const statement = procedure.statements.findLast(
    ({ span }) => span.start <= occurrence.span.start && occurrence.span.end <= span.end,
  );
  const own = [value, statement].flatMap((subject) => (subject && graph.vertexOf(subject)) ?? []);
  return [
    ...own,
    ...graph.weakWrites(routine, occurrence.node, occurrence.variable),
    ...graph.parallelWrites(routine, occurrence.node, occurrence.variable),
  ];
}

function criterionIn(
  { solution, translation }: Snapshot,
  graph: DependenceGraph,
  memory: MemoryLinks,
  path: string,
  criterion: Span,
): Vertex[] {
  return proceduresAt(fileOf(translation, path), criterion).flatMap(({ procedure, offset }) => {
    const edges = routinesOf(procedure).flatMap(({ key }) => solution.flows[solution.indexOf.get(key) ?? -1]?.edges ?? []);
    const startsHere = ({ span }: Vertex): boolean =>
      span !== undefined && touches(shifted({ start: span.start, end: span.start }, offset), criterion);
    const steps = (translation.trailOf?.(procedure)?.steps ?? []).flatMap((step) => memory.vertexOf(step) ?? []);
    return [...[...edges, ...procedure.statements].flatMap((subject) => graph.vertexOf(subject) ?? []), ...steps].filter(
      startsHere,
    );
  });
}
