// A procedure as it is drawn: numbered points with their facts, and labelled edges between them.

import { routineAt, storesOf, type Verdict, verdictOf } from '../../analyses';
import { type Edge, type EdgeOf, edgesOf, ENTRY, EXIT, type Node, type Procedure, type Span } from '../../graph/flow-graph';
import { spanOfEdge } from '../../graph/edges';
import { isStandaloneStore } from '../../graph/source-facts';
import type { PlacedProcedure, TranslatedFile } from '../../languages/language';
import { groupBy, obtain } from '../../base/collections';
import type { Work } from '../../base/work';
import type { Snapshot } from '../../workspace/session';
import type { AnalysisName, Describe } from '../named-analyses';
import { locate, type Location, VisibleVariables } from '../locations';
import { shifted } from '../text';
import type { FileSpan } from './drawing';
import { fold, type FoldedEdge } from './folding';
import { EdgeLabels } from './edge-labels';

export interface Picture {
  readonly name: string;
  readonly procedure: Procedure;
  readonly place: FileSpan;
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
  readonly node: Node;
  readonly visible: VisibleVariables;
  readonly location?: Location;
  /** Undefined where the point is unreachable. */
  readonly facts: readonly string[] | undefined;
}

export interface DrawnEdge {
  readonly id: string;
  readonly edge: Edge;
  readonly from: number;
  readonly to: number;
  readonly label: string;
  /** The arm of a branch that it starts, such as `true`. */
  readonly arm?: string;
  readonly unsets?: readonly EdgeOf<'assign'>[];
  readonly status: Verdict | 'unreachable';
  readonly location?: Location;
  readonly callee?: { readonly name: string; readonly location?: Location };
}

/** `describe` is the solved analysis, which several pictures can share. */
export function* pictureOf(
  snapshot: Snapshot,
  file: TranslatedFile,
  placed: PlacedProcedure,
  analysis: AnalysisName,
  describe: Describe,
): Work<Picture> {
  const { procedure, offset } = placed;
  const labels = new EdgeLabels(snapshot.translation, procedure, file.source.text, offset);
  const builder = new PictureBuilder(snapshot, procedure, labels, describe);
  yield* builder.draw(0);
  const place = { path: file.source.path, ...shifted(procedure.span, offset) };
  return { name: procedure.name?.text ?? procedure.symbol, procedure, place, analysis, labels, bodies: builder.bodies };
}

export const namedProcedures = (file: TranslatedFile): PlacedProcedure[] =>
  file.procedures.filter(({ procedure }) => procedure.name);

export const factsInWords = (
  describe: Describe,
  routine: number,
  { node, visible }: Pick<DrawnPoint, 'node' | 'visible'>,
): string[] => [...new Set(describe(routine, node, visible))].sort();

function spanOf({ edge, unsets }: FoldedEdge): Span | undefined {
  if (!unsets) return spanOfEdge(edge);
  return unsets.map(({ span }) => span).reduce((a, b) => ({ start: Math.min(a.start, b.start), end: Math.max(a.end, b.end) }));
}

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
      const isEnd = node === EXIT && body === 0;
      points.push(
        this.pointAt(body, node, number, isEnd ? {} : { before: arriving.get(node)?.[0], after: leaving.get(node)?.[0] }),
      );
      yield;
    }
    const steps = edges.map((folded, index) => {
      const { edge, from, to, arm, unsets } = folded;
      // An arm with no statement of its own leads to its label, or else to its condition.
      const condition = arm && arriving.get(from)?.[0];
      return {
        id: `step-${body}-${index}`,
        edge,
        from: numberOf(from),
        to: numberOf(to),
        label: this.labels.labelOf(folded),
        arm: arm && this.labels.armOf(arm),
        unsets,
        status: this.statusOf(body, edge),
        location: this.locationOf(
          spanOf(folded) ?? arm?.find((outcome) => typeof outcome !== 'string') ?? (condition && spanOf(condition)),
        ),
        callee: this.calleeOf(edge),
      };
    });
    this.bodies[body] = { entry, exit, points, steps };
  }

  /** A node has no text, so the edges beside it tell where it lies, and which variables are in scope. */
  private pointAt(
    body: number,
    node: Node,
    number: number,
    { before, after }: { before?: FoldedEdge; after?: FoldedEdge },
  ): DrawnPoint {
    const { procedure } = this;
    const [previousEnd, nextStart] = [before && spanOf(before)?.end, after && spanOf(after)?.start];
    const at = nextStart ?? previousEnd ?? procedure.span.end - 1;
    const visible = new VisibleVariables(this.snapshot.translation, procedure, at);
    const routine = routineAt(this.snapshot.solution, procedure, { body, node });
    const facts = routine === undefined ? undefined : factsInWords(this.describe, routine, { node, visible });
    // The point at which arms part belongs to their condition, and not to one of them.
    const caret = after?.arm ? (previousEnd ?? at) : at;
    return { number, node, visible, facts, location: this.locationOf({ start: caret, end: caret }) };
  }

  private statusOf(body: number, edge: Edge): DrawnEdge['status'] {
    const { solution } = this.snapshot;
    if (routineAt(solution, this.procedure, { body, node: edge.from }) === undefined) return 'unreachable';
    const site = edge.kind === 'assign' ? edge.site : undefined;
    const stores =
      site !== undefined && isStandaloneStore(solution.source, this.procedure, site) && storesOf(solution, this.procedure, site);
    return stores ? verdictOf(solution, stores) : 'needed';
  }

  private locationOf(span: Span | undefined): Location | undefined {
    return span && locate(this.snapshot.translation, this.procedure, span);
  }

  private calleeOf(edge: Edge): DrawnEdge['callee'] {
    const callee = 'callee' in edge ? this.procedures.get(edge.callee) : undefined;
    if (callee && !callee.name && edge.kind === 'spawn') {
      // A thread of C starts in a made-up procedure, which calls the function.
      const calls = edgesOf(callee).filter(({ kind }) => kind === 'call');
      return calls.length === 1 ? this.calleeOf(calls[0]) : undefined;
    }
    return callee?.name && { name: callee.name.text, location: locate(this.snapshot.translation, callee, callee.name.span) };
  }
}
