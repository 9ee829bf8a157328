// Plays a trace of the solver, forward and back.

import type { FactChange, Trace, TraceStep, Worklist } from '../../server/src/features/pictures/drawing';
import { byId, element, fill, markSteps } from './elements';
import type { Graph } from './graph';
import { post, remember, remembered } from './host';
import { showSheet } from './sheet';

const STAGES: Record<TraceStep['stage'], string> = {
  summaries: 'Stage 1, each procedure without its context',
  contexts: 'Stage 2, contexts and threads',
  'exact tier': 'The exact tier',
};
const LISTED_CHANGES = 8;

export class Stepper {
  private playing?: { readonly trace: Trace; readonly svgs: readonly string[] };
  private position = 0;
  private readonly slider = byId('position') as HTMLInputElement;

  constructor(private readonly graph: Graph) {
    const moves = {
      first: () => this.goTo(0),
      back: () => this.goTo(this.position - 1),
      forward: () => this.goTo(this.position + 1),
      last: () => this.goTo(Infinity),
    };
    for (const [id, move] of Object.entries(moves)) byId(id).addEventListener('click', move);
    this.slider.addEventListener('input', () => this.goTo(this.slider.valueAsNumber - 1));

    // A presenter's remote sends Page Up and Page Down.
    const keys: Partial<Record<string, () => void>> = {
      Home: moves.first,
      p: moves.back,
      PageUp: moves.back,
      n: moves.forward,
      PageDown: moves.forward,
      End: moves.last,
      Escape: () => post({ kind: 'stepping', isOn: false }),
    };
    document.addEventListener('keydown', (event) => {
      const action = keys[event.key] ?? keys[event.key.toLowerCase()];
      if (!this.playing || !action || event.ctrlKey || event.metaKey || event.altKey || event.target instanceof HTMLSelectElement)
        return;
      event.preventDefault();
      action();
    });
  }

  /** After an edit or a reload, it goes on at the step with the same number. */
  play(trace: Trace, svgs: readonly string[]): void {
    const isStarting = !this.playing;
    this.playing = { trace, svgs };
    this.slider.max = String(trace.steps.length);
    fill(
      'notes',
      trace.notes.map((note) => element('p', note)),
    );
    byId('stepper').hidden = false;
    this.goTo(remembered().step ?? 0, isStarting);
  }

  stop(): void {
    if (byId('stepper').contains(document.activeElement)) byId('step').focus();
    this.playing = undefined;
    byId('stepper').hidden = true;
  }

  private goTo(wanted: number, reveals = true): void {
    if (!this.playing) return;
    const { trace, svgs } = this.playing;
    this.position = Math.max(0, Math.min(trace.steps.length - 1, wanted));
    remember({ step: this.position });
    const step = trace.steps[this.position];
    const drawing = trace.drawings[step.drawing];
    if (this.graph.shown !== drawing) {
      this.graph.show(drawing, svgs[step.drawing]);
      showSheet(drawing);
    }

    const facts = factsAfter(trace, this.position);
    const changed = new Set(step.changes.map(({ point }) => point));
    for (const point of drawing.points) {
      this.graph.writeFacts(point, facts.get(point.number) ?? (point.isReachable ? 'unvisited' : 'unreachable'));
      byId(point.id).classList.toggle('in-hand', point.number === step.point);
      byId(point.id).classList.toggle('changed', changed.has(point.number));
    }
    const steps = step.constraints.flatMap((constraint) => constraint.step ?? []);
    markSteps('in-hand', steps);
    if (reveals) this.graph.reveal('.point.in-hand, .point.changed');
    this.describe(step, trace.steps.length);
    post({ kind: 'in hand', drawing: step.drawing, steps });
  }

  private describe({ stage, title, constraints, changes, waitingPoints, waitingRoutines }: TraceStep, count: number): void {
    this.slider.valueAsNumber = this.position + 1;
    fill('count', [`${this.position + 1} of ${count}`]);
    for (const id of ['first', 'back']) byId(id).ariaDisabled = String(this.position === 0);
    for (const id of ['forward', 'last']) byId(id).ariaDisabled = String(this.position === count - 1);
    fill('step-title', [element('b', title), ' ', element('small', STAGES[stage])]);
    fill(
      'in-hand',
      constraints.map(({ formula, reason }) => element('div', formula, ' ', element('small', reason))),
    );
    const more = changes.length > LISTED_CHANGES ? [`… and ${changes.length - LISTED_CHANGES} more points`] : [];
    fill(
      'changes',
      changes.length > 0 ? [[...changes.slice(0, LISTED_CHANGES).map(changeInWords), ...more].join('; ')] : ['nothing'],
    );
    fill('worklist', [
      ...(waitingPoints ? [worklistRow('points', waitingPoints)] : []),
      worklistRow('procedures', waitingRoutines),
    ]);
  }
}

/** The facts at the points of the procedure that a step is in. */
function factsAfter({ steps }: Trace, position: number): Map<number, readonly string[]> {
  const facts = new Map<number, readonly string[]>();
  for (const { drawing, forgotten, changes } of steps.slice(0, position + 1)) {
    if (drawing !== steps[position].drawing) continue;
    for (const point of forgotten) facts.delete(point);
    for (const change of changes) facts.set(change.point, change.facts);
  }
  return facts;
}

function changeInWords({ unknown, gained, lost }: FactChange): string {
  const parts = [gained.length > 0 && `gains ${gained.join(', ')}`, lost.length > 0 && `loses ${lost.join(', ')}`];
  return `${unknown} ${parts.filter(Boolean).join(' and ') || 'starts as {}'}`;
}

function worklistRow(name: string, { next, length }: Worklist): HTMLElement {
  const more = length > next.length ? [`… ${length - next.length} more`] : [];
  return element('div', element('small', `${name}:`), ' ', [...next, ...more].join(', ') || 'empty');
}
