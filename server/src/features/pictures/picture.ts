// A procedure as it is drawn: numbered points with their facts, and labelled edges between them.

import { routineAt, storesOf, type Verdict, verdictOf } from '../../analyses';
import { type Edge, ENTRY, EXIT, type Node, type Procedure } from '../../graph/flow-graph';
import { spanOfEdge } from '../../graph/edges';
import { isStandaloneStore } from '../../graph/source-facts';
import type { PlacedProcedure, TranslatedFile } from '../../languages/language';
import { groupBy, obtain } from '../../base/collections';
import type { Work } from '../../base/work';
import type { Snapshot } from '../../workspace/session';
import { ANALYSES, type AnalysisName, type Describe } from '../named-analyses';
import { locate, type Location, VisibleVariables } from '../locations';
import { fold, type FoldedEdge } from './folding';
import { EdgeLabels } from './edge-labels';

export interface Picture {
  readonly name: string;
  readonly procedure: Procedure;
  readonly analysis: AnalysisName;
  readonly labels: EdgeLabels;
  /** As in `Procedure.bodies`. */
  readonly bodies: readonly DrawnBody[];
}

export interface DrawnBody {
  readonly entry: number;
  readonly exit: number;
  readonly points: readonly DrawnPoint[];
  readonly steps: readonly DrawnEdge[];
}

export interface DrawnPoint {
  readonly number: number;
  /** Undefined where the point is unreachable. */
  readonly facts: readonly string[] | undefined;
}

export interface DrawnEdge {
  readonly id: string;
  readonly edge: Edge;
  readonly from: number;
  readonly to: number;
  readonly label: string;
  readonly status: Verdict | 'unreachable';
  readonly location?: Location;
  readonly callee?: { readonly name: string; readonly location?: Location };
}

export function* pictureOf(
  snapshot: Snapshot,
  file: TranslatedFile,
  placed: PlacedProcedure,
  analysis: AnalysisName,
): Work<Picture> {
  const { procedure, offset } = placed;
  const labels = new EdgeLabels(snapshot.translation, procedure, file.source.text, offset);
  const describe: Describe = yield* ANALYSES[analysis](snapshot);
  const builder = new PictureBuilder(snapshot, procedure, labels, describe);
  yield* builder.draw(0);
  return { name: procedure.name?.text ?? procedure.symbol, procedure, analysis, labels, bodies: builder.bodies };
}

export const namedProcedures = (file: TranslatedFile): PlacedProcedure[] =>
  file.procedures.filter(({ procedure }) => procedure.name);

class PictureBuilder {
  readonly bodies: DrawnBody[] = [];
  private readonly procedures: Map<string, Procedure>;
  private pointCount = 0;

  constructor(
    private readonly snapshot: Snapshot,
    private readonly procedure: Procedure,
    private readonly labels: EdgeLabels,
    private readonly describe: Describe,
  ) {
    this.procedures = new Map(snapshot.translation.program.procedures.map((callee) => [callee.symbol, callee]));
  }

  /** Numbers the points in the order of the source, those of branches included. */
  *draw(body: number): Work<void> {
    const edges = fold(this.procedure, body);
    const numbers = new Map<Node, number>();
    const numberOf = (node: Node): number => obtain(numbers, node, () => ++this.pointCount);
    const entry = numberOf(ENTRY);
    for (const { edge, from } of edges) {
      numberOf(from);
      if (edge.kind === 'parallel') for (const branch of edge.branches) yield* this.draw(branch);
    }
    for (const { to } of edges) if (to !== EXIT) numberOf(to);
    const exit = numberOf(EXIT);

    const labelled = edges.filter(({ edge }) => edge.kind !== 'skip');
    const [leaving, arriving] = [groupBy(labelled, ({ from }) => from), groupBy(labelled, ({ to }) => to)];
    const points = [];
    for (const [node, number] of numbers) {
      const neighbour = node === EXIT && body === 0 ? undefined : (leaving.get(node) ?? arriving.get(node))?.[0];
      points.push({ number, facts: this.factsAt(body, node, neighbour) });
      yield;
    }
    const steps = edges.map(({ edge, from, to }, index) => ({
      id: `step-${body}-${index}`,
      edge,
      from: numberOf(from),
      to: numberOf(to),
      label: this.labels.labelOf(edge),
      status: this.statusOf(body, edge),
      location: this.locationOf(edge),
      callee: this.calleeOf(edge),
    }));
    this.bodies[body] = { entry, exit, points, steps };
  }

  /** A node has no text, so an edge beside it tells which variables are in scope. */
  private factsAt(body: number, node: Node, neighbour: FoldedEdge | undefined): string[] | undefined {
    const { procedure } = this;
    const routine = routineAt(this.snapshot.solution, procedure, { body, node });
    if (routine === undefined) return undefined;
    const span = neighbour && spanOfEdge(neighbour.edge);
    const at = span ? span[neighbour.from === node ? 'start' : 'end'] : procedure.span.end - 1;
    return [...new Set(this.describe(routine, node, new VisibleVariables(this.snapshot.translation, procedure, at)))].sort();
  }

  private statusOf(body: number, edge: Edge): DrawnEdge['status'] {
    const { solution } = this.snapshot;
    if (routineAt(solution, this.procedure, { body, node: edge.from }) === undefined) return 'unreachable';
    const site = edge.kind === 'assign' ? edge.site : undefined;
    const stores =
      site !== undefined && isStandaloneStore(solution.source, this.procedure, site) && storesOf(solution, this.procedure, site);
    return stores ? verdictOf(solution, stores) : 'needed';
  }

  private locationOf(edge: Edge): Location | undefined {
    const span = spanOfEdge(edge);
    return span && locate(this.snapshot.translation, this.procedure, span);
  }

  private calleeOf(edge: Edge): DrawnEdge['callee'] {
    const callee = 'callee' in edge ? this.procedures.get(edge.callee) : undefined;
    return callee?.name && { name: callee.name.text, location: locate(this.snapshot.translation, callee, callee.name.span) };
  }
}
