// A procedure as it is drawn: numbered points with their facts, and labelled steps between them.

import { routineAt, storesOf, type Verdict, verdictOf } from '../../analyses';
import { type Edge, ENTRY, EXIT, type Node, type Procedure } from '../../graph/flow-graph';
import { isStandaloneStore } from '../../graph/source-facts';
import type { PlacedProcedure, TranslatedFile } from '../../languages/language';
import { groupBy, obtain } from '../../base/collections';
import type { Work } from '../../base/work';
import type { Snapshot } from '../../workspace/session';
import { ANALYSES, type AnalysisName, type Describe } from '../named-analyses';
import { locate, type Location, Visible } from '../places';
import { fold, type FoldedEdge } from './folding';
import { Wording } from './wording';

export interface Picture {
  readonly name: string;
  readonly procedure: Procedure;
  readonly analysis: AnalysisName;
  readonly wording: Wording;
  /** As in `Procedure.bodies`. */
  readonly bodies: readonly DrawnBody[];
}

export interface DrawnBody {
  readonly entry: number;
  readonly exit: number;
  readonly points: readonly DrawnPoint[];
  readonly steps: readonly Step[];
}

export interface DrawnPoint {
  readonly number: number;
  /** Undefined where no run gets. */
  readonly facts: readonly string[] | undefined;
}

export interface Step {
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
  const wording = new Wording(snapshot.translation, procedure, file.source.text, offset);
  const describe: Describe = yield* ANALYSES[analysis](snapshot);
  const painter = new Painter(snapshot, procedure, wording, describe);
  yield* painter.draw(0);
  return { name: procedure.name?.text ?? procedure.symbol, procedure, analysis, wording, bodies: painter.bodies };
}

export const namedProcedures = (file: TranslatedFile): PlacedProcedure[] =>
  file.procedures.filter(({ procedure }) => procedure.name);

class Painter {
  readonly bodies: DrawnBody[] = [];
  private readonly procedures: Map<string, Procedure>;
  private pointCount = 0;

  constructor(
    private readonly snapshot: Snapshot,
    private readonly procedure: Procedure,
    private readonly wording: Wording,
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

    const spoken = edges.filter(({ edge }) => edge.kind !== 'skip');
    const [leaving, arriving] = [groupBy(spoken, ({ from }) => from), groupBy(spoken, ({ to }) => to)];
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
      label: this.wording.labelOf(edge),
      status: this.statusOf(body, edge),
      location: edge.kind === 'skip' ? undefined : locate(this.snapshot.translation, this.procedure, edge.span),
      callee: this.calleeOf(edge),
    }));
    this.bodies[body] = { entry, exit, points, steps };
  }

  /** A node has no text, so an edge beside it tells which variables are in scope. */
  private factsAt(body: number, node: Node, neighbour: FoldedEdge | undefined): string[] | undefined {
    const { procedure } = this;
    const routine = routineAt(this.snapshot.solution, procedure, { body, node });
    if (routine === undefined) return undefined;
    let at = procedure.span.end - 1;
    if (neighbour && neighbour.edge.kind !== 'skip') at = neighbour.edge.span[neighbour.from === node ? 'start' : 'end'];
    return [...new Set(this.describe(routine, node, new Visible(this.snapshot.translation, procedure, at)))].sort();
  }

  private statusOf(body: number, edge: Edge): Step['status'] {
    const { solution } = this.snapshot;
    if (routineAt(solution, this.procedure, { body, node: edge.from }) === undefined) return 'unreachable';
    const site = edge.kind === 'assign' ? edge.site : undefined;
    const stores =
      site !== undefined && isStandaloneStore(solution.source, this.procedure, site) && storesOf(solution, this.procedure, site);
    return stores ? verdictOf(solution, stores) : 'needed';
  }

  private calleeOf(edge: Edge): Step['callee'] {
    const callee = edge.kind === 'call' || edge.kind === 'spawn' ? this.procedures.get(edge.callee) : undefined;
    return callee?.name && { name: callee.name.text, location: locate(this.snapshot.translation, callee, callee.name.span) };
  }
}
