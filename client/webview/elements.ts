// Users' text gets into the page only as text nodes, or inside the SVG that Graphviz has escaped.

import type { FileSpan } from '../../server/src/features/pictures/drawing';
import { post } from './host';

export const byId = (id: string): HTMLElement => document.getElementById(id) as HTMLElement;

export function element(tag: string, ...children: (Node | string)[]): HTMLElement {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

export function fill(id: string, children: readonly (Node | string)[]): void {
  byId(id).replaceChildren();
  for (const child of children) byId(id).append(child);
}

/** A click or Enter goes to the callee if there is one, and with Shift always to the source. */
export function makeLink(link: HTMLElement | SVGElement, source: FileSpan, callee?: FileSpan): void {
  const open = ({ shiftKey }: MouseEvent | KeyboardEvent): void =>
    post({ kind: 'open', place: callee && !shiftKey ? callee : source });
  link.classList.add('link');
  link.tabIndex = 0;
  link.onclick = open;
  link.onkeydown = (event) => void (event.key === 'Enter' && open(event));
}

/** Gives a class to the arrows and constraints of these steps, and takes it from all others. */
export function markSteps(className: string, steps: readonly (string | undefined)[]): void {
  for (const link of document.querySelectorAll<HTMLElement | SVGElement>('[data-step]'))
    link.classList.toggle(className, steps.includes(link.dataset.step));
}
