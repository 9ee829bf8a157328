// The page of the flow graph panel: its controls, and what the extension's messages do to its parts.

import type { Drawing } from '../../server/src/features/pictures/drawing';
import { byId, fill, markSteps } from './elements';
import { Graph } from './graph';
import { post, remember, remembered } from './host';
import { dataUrlOf } from './images';
import type { ImageFormat, ToPage } from './messages';
import { showSheet } from './sheet';
import { Stepper } from './stepper';

const analyses = byId('analysis') as HTMLSelectElement;
const tabs = [...document.querySelectorAll<HTMLElement>('[role=tab]')];
const graph = new Graph();
const stepper = new Stepper(graph);
/** A procedure that has just come into view shows the step at the cursor, even if that has not moved. */
let isNewInView = false;

for (const [index, tab] of tabs.entries()) {
  tab.addEventListener('click', () => select(tab));
  tab.addEventListener('keydown', ({ key }) => (key === 'ArrowLeft' || key === 'ArrowRight') && select(tabs[1 - index]).focus());
}
select(tabs.find(({ id }) => id === remembered().tab) ?? tabs[0]);
analyses.addEventListener('change', () => {
  remember({ step: 0 });
  post({ kind: 'analysis', name: analyses.value });
});
byId('step').addEventListener('click', () => {
  remember({ step: 0 });
  post({ kind: 'stepping', isOn: byId('step').ariaPressed !== 'true' });
});
byId('reopen').addEventListener('click', () => post({ kind: 'reopen' }));
byId('zoom-in').addEventListener('click', () => graph.viewport.zoom(1));
byId('zoom-out').addEventListener('click', () => graph.viewport.zoom(-1));
byId('fit').addEventListener('click', () => graph.viewport.fit());
for (const format of ['svg', 'png'] as const)
  byId(`save-${format}`).addEventListener(
    'click',
    () => void save(format).catch((error: unknown) => notify(`The picture could not be saved. ${String(error)}`)),
  );
window.addEventListener('message', ({ data }: MessageEvent<ToPage>) => receive(data));
post({ kind: 'ready' });

function receive(message: ToPage): void {
  switch (message.kind) {
    case 'subject':
      byId('step').ariaPressed = String(message.subject.isStepping);
      if (!message.subject.isStepping) stepper.stop();
      return remember({ subject: message.subject });
    case 'drawing':
      present(message.drawing);
      showSheet(message.drawing);
      isNewInView = graph.show(message.drawing, message.svg);
      return;
    case 'trace':
      present(message.trace.drawings[0]);
      return stepper.play(message.trace, message.svgs);
    case 'notice':
      document.body.dataset.state = 'stale';
      return notify(message.text);
    case 'closed':
      document.body.dataset.state = 'closed';
      stepper.stop();
      graph.clear();
      return notify(`${message.name} is closed. Open it, or another C or PFL file, to see a flow graph.`);
    case 'cursor':
      markSteps('current', [message.step]);
      if (!message.hasMoved && !isNewInView) return;
      isNewInView = false;
      graph.reveal('.current');
      return byId('constraints').querySelector('.current')?.scrollIntoView({ block: 'nearest' });
  }
}

function present(drawing: Drawing): void {
  document.body.dataset.state = 'refusal' in drawing.graph ? 'refused' : 'drawn';
  notify('refusal' in drawing.graph ? drawing.graph.refusal : '');
  if (analyses.length === 0)
    analyses.append(...drawing.analyses.map((name) => new Option(name, name, false, name === drawing.analysis)));
}

function notify(text: string): void {
  fill('notice-text', [text]);
  byId('notice').hidden = text === '';
}

function select(chosen: HTMLElement): HTMLElement {
  for (const tab of tabs) {
    tab.ariaSelected = String(tab === chosen);
    byId(tab.getAttribute('aria-controls') as string).hidden = tab !== chosen;
  }
  remember({ tab: chosen.id });
  return chosen;
}

async function save(format: ImageFormat): Promise<void> {
  const [svg, drawing] = [byId('canvas').querySelector('svg'), graph.shown];
  if (!svg || !drawing) return;
  const step = byId('stepper').hidden ? '' : `-step-${(remembered().step ?? 0) + 1}`;
  post({ kind: 'save', name: `${drawing.name}-${drawing.analysis}${step}`, format, dataUrl: await dataUrlOf(svg, format) });
}
