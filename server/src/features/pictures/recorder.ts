// Writes down what the solver does at the points of some pictures. It computes no fact itself.

import { type KillGenObserver, routinesOf, type Solution } from '../../analyses';
import type { Node } from '../../graph/flow-graph';
import { type BitSet, EMPTY, equal, union } from '../../solver/bit-set';
import { reach } from '../../solver/search';
import type { Waiting } from '../../base/worklist';
import { directionOf } from './constraints';
import type { Worklist } from './drawing';
import type { DrawnPoint, Picture } from './picture';

const LISTED_IN_WORKLIST = 12;

/** One body of a picture. */
export interface WatchedRoutine {
  /** Its position in the solution. */
  readonly index: number;
  readonly name: string;
  readonly picture: Picture;
  readonly body: number;
  readonly points: ReadonlyMap<Node, DrawnPoint>;
}

export interface Visit {
  /** `restart` is the first point of a routine that has been summarised before. */
  readonly kind: 'point' | 'restart' | 'context' | 'interference';
  readonly routine: WatchedRoutine;
  readonly facts: readonly (readonly [DrawnPoint, BitSet])[];
  readonly waitingPoints?: Worklist;
  readonly waitingRoutines: Worklist;
}

export class Recorder implements KillGenObserver {
  readonly visits: Visit[] = [];
  /** Whether the solver went on past the limit. */
  isCut = false;
  private readonly watched = new Map<number, WatchedRoutine>();
  private readonly summarised = new Set<WatchedRoutine>();
  private readonly interference = new Map<DrawnPoint, BitSet>();
  private inHand?: { routine: WatchedRoutine; kind: Visit['kind']; waitingRoutines: Worklist };

  constructor(
    private readonly solution: Solution,
    pictures: readonly Picture[],
    private readonly limit: number,
  ) {
    for (const picture of pictures) {
      routinesOf(picture.procedure).forEach(({ key }, body) => {
        const index = solution.indexOf.get(key);
        if (index === undefined) return;
        const { entry, exit, points } = picture.bodies[body];
        const name = body === 0 ? picture.name : `${picture.name}'s branch ${entry}→${exit}`;
        const reached = points.filter(({ facts }) => facts);
        this.watched.set(index, { index, name, picture, body, points: new Map(reached.map((point) => [point.node, point])) });
      });
    }
  }

  onSummarising(index: number, waiting: Waiting): void {
    const routine = this.isCut ? undefined : this.watched.get(index);
    this.inHand = routine && {
      routine,
      kind: this.summarised.has(routine) ? 'restart' : 'point',
      waitingRoutines: this.routinesIn(waiting),
    };
    if (routine) this.summarised.add(routine);
  }

  onNode(node: Node, facts: BitSet, waiting: Waiting): void {
    const { inHand } = this;
    const point = inHand?.routine.points.get(node);
    if (!inHand || !point || this.isCut) return;
    this.record({ ...inHand, facts: [[point, facts]], waitingPoints: this.pointsIn(inHand.routine, waiting) });
    inHand.kind = 'point';
  }

  /** One evaluation applies both the context and the interference. They are told apart, since they teach different things. */
  onContext(...[index, { at, direct, interferenceAt }, waiting]: Parameters<KillGenObserver['onContext']>): void {
    const routine = this.watched.get(index);
    if (!routine || this.isCut) return;
    const points = [...routine.points.values()];
    const visit = { routine, waitingRoutines: this.routinesIn(waiting) };
    const earlier = (point: DrawnPoint): BitSet => this.interference.get(point) ?? EMPTY;
    this.record({ ...visit, kind: 'context', facts: points.map((point) => [point, union(direct(point.node), earlier(point))]) });
    if (points.every((point) => equal(interferenceAt(point.node), earlier(point)))) return;
    this.record({ ...visit, kind: 'interference', facts: points.map((point) => [point, at(point.node)]) });
    for (const point of points) this.interference.set(point, interferenceAt(point.node));
  }

  private record(visit: Visit): void {
    if (this.visits.length < this.limit) this.visits.push(visit);
    else this.isCut = true;
  }

  private routinesIn(waiting: Waiting): Worklist {
    return worklistOf(waiting().flatMap((index) => this.watched.get(index)?.name ?? []));
  }

  /** A node that the picture folds away is listed as the points to which it hands its facts on. */
  private pointsIn({ index, picture, points }: WatchedRoutine, waiting: Waiting): Worklist {
    const { incoming, outgoing } = this.solution.flows[index];
    const onward = (node: Node): Node[] =>
      directionOf(picture) === 'forward' ? outgoing[node].map(({ to }) => to) : incoming[node].map(({ from }) => from);
    const nodes = waiting();
    // Such a point that is waiting itself keeps its own turn.
    const ownTurn = new Set(nodes);
    const fedBy = (node: Node): Node[] => [
      ...reach([node], (each) => (points.has(each) ? [] : onward(each).filter((next) => !ownTurn.has(next)))),
    ];
    const numbers = nodes.flatMap(fedBy).flatMap((node) => points.get(node)?.number ?? []);
    return worklistOf([...new Set(numbers)].map(String));
  }
}

export const worklistOf = (all: readonly string[]): Worklist => ({ next: all.slice(0, LISTED_IN_WORKLIST), length: all.length });
