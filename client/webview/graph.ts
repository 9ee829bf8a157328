// The tab of the graph: Graphviz's picture, with links, in a viewport that remembers each procedure's place.

import type { Drawing, PointLink, SourceLink } from '../../server/src/features/pictures/drawing';
import { type PointFacts, pointLabel } from '../../server/src/features/pictures/point-label';
import { byId, makeLink } from './elements';
import { remember, remembered } from './host';
import { type View, Viewport } from './viewport';

const SVG = 'http://www.w3.org/2000/svg';
const ENTRY = '#point-1';
const REMEMBERED_VIEWS = 20;

const keyOf = ({ place, name }: Drawing): string => `${name} ${place.path}`;

export class Graph {
  private readonly canvas = byId('canvas');
  readonly viewport = new Viewport(byId('viewport'), this.canvas, ENTRY, (view) => this.rememberView(view));
  shown?: Drawing;

  /** Returns whether the view is a new one, as for another procedure, and not one that an edit or a reload has kept. */
  show(drawing: Drawing, svg: string): boolean {
    const { shown, viewport } = this;
    // A procedure that is being renamed still starts where it did.
    const isSame =
      shown?.place.path === drawing.place.path && (shown.name === drawing.name || shown.place.start === drawing.place.start);
    const landmarks = isSame ? viewport.placesOf(this.landmarks()) : undefined;
    this.clear();
    this.shown = drawing;
    if (svg) this.draw(drawing, svg);

    if (landmarks) {
      viewport.holdStill(landmarks, this.landmarks());
      return shown?.analysis !== drawing.analysis && viewport.settle();
    }
    const view = new Map(remembered().views).get(keyOf(drawing));
    if (view) viewport.restore(view);
    else viewport.reset();
    return shown !== undefined || !view;
  }

  clear(): void {
    if (this.canvas.contains(document.activeElement)) byId('viewport').focus();
    this.canvas.replaceChildren();
    this.shown = undefined;
  }

  /** The box has to have been laid out with room for these facts. */
  writeFacts({ id, name }: PointLink, facts: PointFacts): void {
    const rows = pointLabel(name, facts).split('\n');
    this.canvas.querySelectorAll(`#${id} text`).forEach((text, row) => (text.textContent = rows[row] ?? ''));
  }

  reveal(selector: string): void {
    const shape = this.canvas.querySelector(selector);
    if (shape) this.viewport.reveal(shape);
  }

  private draw({ links, points }: Drawing, svg: string): void {
    this.canvas.append(new DOMParser().parseFromString(svg, 'image/svg+xml').documentElement);
    // Graphviz gives each shape its internal name as a tooltip.
    for (const title of this.canvas.querySelectorAll('title')) title.remove();
    for (const point of points) {
      this.linkPoint(point);
      for (const link of links) if (link.from === point.number) this.linkStep(link);
    }
  }

  private linkPoint({ id, name, source }: PointLink): void {
    const shape = this.canvas.querySelector<SVGElement>(`#${id}`);
    if (!shape || !source) return;
    makeLink(shape, source);
    this.offer(shape, `Point ${name}\nClick for its place in the source.`);
  }

  private linkStep({ step, description, source, callee }: SourceLink): void {
    for (const shape of this.canvas.querySelectorAll<SVGElement>(`#${step}, #${step}-fork, #${step}-thread`)) {
      const entered = shape.matches('.call, .thread') ? callee : undefined;
      shape.dataset.step = step;
      makeLink(shape, source, entered);
      const hint = entered ? 'Click to enter the callee, or Shift+click for the source.' : 'Click for the source.';
      this.offer(shape, `${description}\n${hint}`);

      // A thin line is hard to hit. Its wide twin lies under everything else, so that it never takes a label's click.
      const twin = shape.querySelector(':scope.edge > path')?.cloneNode() as SVGElement | undefined;
      if (!twin) continue;
      twin.classList.add('reach');
      twin.onclick = shape.onclick;
      shape.parentNode?.prepend(twin);
    }
  }

  private offer(shape: SVGElement, tooltip: string): void {
    const title = document.createElementNS(SVG, 'title');
    title.textContent = tooltip;
    shape.append(title);
    shape.setAttribute('role', 'link');
    shape.addEventListener('focus', () => shape.matches(':focus-visible') && this.viewport.reveal(shape));
    // The order of the elements is the order of the Tab key.
    shape.parentNode?.append(shape);
  }

  /** What can be found again after an edit, which renumbers the points: the labels that occur once, and the entry. */
  private landmarks(): Map<string, Element> {
    const labels = [...this.canvas.querySelectorAll('.step text')];
    const counts = new Map<string | null, number>();
    for (const { textContent } of labels) counts.set(textContent, (counts.get(textContent) ?? 0) + 1);
    const found = new Map(
      labels.filter(({ textContent }) => counts.get(textContent) === 1).map((label) => [label.textContent, label]),
    );
    const entry = this.canvas.querySelector(ENTRY);
    return entry ? found.set('', entry) : found;
  }

  private rememberView(view: View): void {
    if (!this.shown) return;
    const key = keyOf(this.shown);
    const others = (remembered().views ?? []).filter(([other]) => other !== key).slice(0, REMEMBERED_VIEWS - 1);
    remember({ views: view.isChosen ? [[key, view], ...others] : others });
  }
}
