// The page of the flow graph panel. Users' text gets here only as text nodes, or inside the SVG that Graphviz has escaped.

import type { ConstraintSheet, Drawing, SourceLink } from '../../server/src/features/pictures/drawing';
import type { FromPage, ToPage } from './messages';
import { Viewport } from './viewport';

declare function acquireVsCodeApi(): { postMessage(message: FromPage): void };

const SVG = 'http://www.w3.org/2000/svg';

const host = acquireVsCodeApi();
const byId = (id: string): HTMLElement => document.getElementById(id) as HTMLElement;
const analyses = byId('analysis') as HTMLSelectElement;
const tabs = [...document.querySelectorAll<HTMLElement>('[role=tab]')];
const viewport = new Viewport(byId('viewport'), byId('canvas'));
let shown: Drawing | undefined;

for (const [index, tab] of tabs.entries()) {
  tab.addEventListener('click', () => select(tab));
  tab.addEventListener('keydown', ({ key }) => (key === 'ArrowLeft' || key === 'ArrowRight') && select(tabs[1 - index]));
}
analyses.addEventListener('change', () => host.postMessage({ kind: 'analysis', name: analyses.value }));
byId('zoom-in').addEventListener('click', () => viewport.zoom(1));
byId('zoom-out').addEventListener('click', () => viewport.zoom(-1));
byId('fit').addEventListener('click', () => viewport.fit());
window.addEventListener('message', ({ data }: MessageEvent<ToPage>) => receive(data));
host.postMessage({ kind: 'ready' });

function receive(message: ToPage): void {
  if (message.kind === 'cursor') return markCursor(message.step);
  document.body.classList.toggle('stale', message.kind === 'notice');
  if (message.kind === 'notice') return void (byId('notice').textContent = message.text);

  const { drawing, svg } = message;
  byId('notice').textContent = 'refusal' in drawing.graph ? drawing.graph.refusal : '';
  if (!shown) analyses.append(...drawing.analyses.map((name) => new Option(name, name, false, name === drawing.analysis)));
  showSheet(drawing.sheet, drawing.links);
  showGraph(svg, drawing.links);
  if (drawing.name === shown?.name && drawing.place.path === shown.place.path) viewport.settle();
  else viewport.reset();
  shown = drawing;
}

function select(chosen: HTMLElement): void {
  for (const tab of tabs) {
    tab.ariaSelected = String(tab === chosen);
    byId(tab.getAttribute('aria-controls') as string).hidden = tab !== chosen;
  }
  chosen.focus();
}

function showGraph(svg: string, links: readonly SourceLink[]): void {
  const canvas = byId('canvas');
  if (canvas.contains(document.activeElement)) byId('viewport').focus();
  canvas.replaceChildren();
  if (!svg) return;
  canvas.append(new DOMParser().parseFromString(svg, 'image/svg+xml').documentElement);
  // Graphviz gives each shape its internal name as a tooltip.
  for (const title of canvas.querySelectorAll('title')) title.remove();

  for (const { step, description, callee } of links) {
    for (const shape of canvas.querySelectorAll<SVGElement>(`#${step}, #${step}-fork, #${step}-thread`)) {
      const entersCallee = callee !== undefined && shape.matches('.call, .thread');
      const hint = entersCallee ? 'Click to enter the callee, or Shift+click for the source.' : 'Click for the source.';
      const tooltip = document.createElementNS(SVG, 'title');
      tooltip.textContent = `${description}\n${hint}`;
      shape.append(tooltip);
      shape.setAttribute('role', 'link');
      shape.addEventListener('focus', () => shape.matches(':focus-visible') && viewport.reveal(shape));
      makeLink(shape, step, entersCallee);
      // The order of the elements is the order of the Tab key.
      shape.parentNode?.append(shape);
    }
  }
}

function showSheet({ legend, constraints, solution }: ConstraintSheet, links: readonly SourceLink[]): void {
  const linked = new Set(links.map(({ step }) => step));
  const rows = constraints.map(({ formula, reason, step }) => {
    const row = element('tr', element('td', formula), element('td', reason));
    if (step && linked.has(step)) makeLink(row, step, false);
    return row;
  });
  fill(
    'legend',
    legend.map((paragraph) => element('p', paragraph)),
  );
  fill('constraints', rows);
  fill(
    'solution',
    solution.map(({ unknown, value }) => element('tr', element('td', `${unknown} = ${value}`))),
  );
}

function makeLink(link: HTMLElement | SVGElement, step: string, entersCallee: boolean): void {
  const open = ({ shiftKey }: MouseEvent | KeyboardEvent): void =>
    host.postMessage({ kind: 'open', step, target: entersCallee && !shiftKey ? 'callee' : 'source' });
  link.dataset.step = step;
  link.tabIndex = 0;
  link.onclick = open;
  link.onkeydown = (event) => void (event.key === 'Enter' && open(event));
}

function markCursor(step: string | undefined): void {
  for (const link of document.querySelectorAll<HTMLElement | SVGElement>('[data-step]'))
    link.classList.toggle('current', link.dataset.step === step);
  const shape = byId('canvas').querySelector('.current');
  if (shape) viewport.reveal(shape);
  byId('constraints').querySelector('.current')?.scrollIntoView({ block: 'nearest' });
}

function fill(id: string, children: readonly HTMLElement[]): void {
  byId(id).replaceChildren();
  for (const child of children) byId(id).append(child);
}

function element(tag: string, ...children: (Node | string)[]): HTMLElement {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}
