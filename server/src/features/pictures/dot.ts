// A picture in Graphviz's language. The colours suit paper; the panel restyles by class.

import type { EdgeOf } from '../../graph/flow-graph';
import type { DrawnPoint, Picture, DrawnEdge } from './picture';
import { pointLabel } from './point-label';

const COLOURS = { ink: '#24292f', line: '#57606a', faded: '#5f6873', fill: '#eef3fb', call: '#0550ae', thread: '#8250df' };
const FADED = { color: '#a8b1bb', fontcolor: COLOURS.faded };

/** Ends a row of a label that starts at the left. Users' text has no control characters by now. */
const FLUSH_LEFT = '\r';

type Attributes = Record<string, string | number>;

/** For some points, the other labels that their boxes must have room for. */
export type Room = ReadonlyMap<number, readonly string[]>;

export const pointId = (number: number): string => `point-${number}`;

export function pointName({ bodies: [{ entry, exit }] }: Picture, number: number): string {
  return `${number}${number === entry ? ' entry' : number === exit ? ' exit' : ''}`;
}

export function dotOf(picture: Picture, room: Room = new Map()): string {
  const font = { fontname: 'Courier', fontcolor: COLOURS.ink };
  const point = { shape: 'box', style: 'rounded,filled', color: COLOURS.line, fillcolor: COLOURS.fill, fontsize: 11 };
  const lines = [
    `graph ${list({ ...font, fontsize: 10, ranksep: 0.22, nodesep: 0.35, pad: 0.15 })}`,
    `node ${list({ ...font, ...point, width: 0.3, height: 0.26, margin: '0.1,0.04' })}`,
    `edge ${list({ ...font, color: COLOURS.line, fontsize: 12, arrowsize: 0.6 })}`,
    ...bodyLines(picture, 0),
    ...[...room].map(([number, labels]) => `${number} ${list({ label: blankFor(labels) })}`),
    `{ rank=sink; ${picture.bodies[0].exit} }`,
  ];
  return `digraph ${quote(picture.name)} {\n${indent(lines).join('\n')}\n}\n`;
}

function bodyLines(picture: Picture, body: number): string[] {
  const { points, steps } = picture.bodies[body];
  return [...points.map((point) => pointLine(picture, point)), ...steps.flatMap((step) => edgeLines(picture, step))];
}

function edgeLines(picture: Picture, step: DrawnEdge): string[] {
  const { edge } = step;
  switch (edge.kind) {
    case 'skip':
    case 'assign':
    case 'use':
    case 'join':
      return [arrowLine(step, { class: 'step' })];
    case 'call':
      return [arrowLine(step, { class: 'step call', fontcolor: COLOURS.call })];
    case 'spawn':
      return [arrowLine(step, { class: 'step' }), ...threadLines(step)];
    case 'parallel':
      return parallelLines(picture, step, edge);
  }
}

function pointLine(picture: Picture, { number, facts }: DrawnPoint): string {
  const { entry, exit } = picture.bodies[0];
  const label = pointLabel(pointName(picture, number), facts ?? 'unreachable');
  const look: Attributes = facts ? { class: 'point' } : { class: 'point faded', ...FADED };
  return `${number} ${list({ id: pointId(number), label, ...look, ...([entry, exit].includes(number) && { penwidth: 2 }) })}`;
}

/** A label with as many rows as the tallest of these, each as long as the longest row. */
function blankFor(labels: readonly string[]): string {
  const split = labels.map((label) => label.split('\n'));
  const width = split.flat().reduce((most, row) => Math.max(most, row.length), 0);
  const height = split.reduce((most, rows) => Math.max(most, rows.length), 0);
  return new Array(height).fill('_'.repeat(width)).join('\n');
}

function arrowLine({ id, from, to, arm, label, status }: DrawnEdge, lookIfNeeded: Attributes): string {
  const note = status === 'dead' || status === 'faint' ? ` (${status})` : '';
  const look = status === 'needed' ? lookIfNeeded : { class: 'step faded', ...FADED };
  // Graphviz draws heavy edges straight, so consecutive statements get the greater weight.
  const weight = to === from + 1 ? 4 : 1;
  const rows = [arm && `[${arm}]`, label && `${label}${note}`].filter((row) => row).map((row) => `  ${row} ${FLUSH_LEFT}`);
  return `${from} -> ${to} ${list({ id, label: rows.join(''), ...look, weight })}`;
}

export const captionOf = ({ arm, label }: DrawnEdge): string => (arm ? `[${arm}] ${label}`.trimEnd() : label);

function threadLines({ id, from, callee }: DrawnEdge): string[] {
  const thread = { class: 'thread', color: COLOURS.thread, fontcolor: COLOURS.thread };
  const name = quote(`${id}-thread`);
  return [
    `${name} ${list({ id: `${id}-thread`, label: `thread ${callee?.name ?? ''}`, style: 'rounded,dashed', ...thread })}`,
    `${from} -> ${name} ${list({ style: 'dashed', arrowhead: 'vee', ...thread })}`,
  ];
}

function parallelLines(
  picture: Picture,
  { id, from, to, arm }: DrawnEdge,
  { branches, replicated }: EdgeOf<'parallel'>,
): string[] {
  const [fork, join] = [quote(`${id}-fork`), quote(`${id}-join`)];
  const bar = { class: 'bar', label: '', style: 'filled', color: COLOURS.thread, fillcolor: COLOURS.thread, fixedsize: 'true' };
  const size = { width: 1.1 * branches.length, height: 0.06 };
  const frame = {
    class: 'branch',
    style: 'rounded',
    color: COLOURS.thread,
    fontcolor: COLOURS.thread,
    labeljust: 'l',
    margin: 14,
  };
  const link = list({ class: 'thread', color: COLOURS.thread });
  return [
    `${fork} ${list({ id: `${id}-fork`, ...bar, ...size })}`,
    `${join} ${list({ ...bar, ...size })}`,
    `${from} -> ${fork} ${list({ weight: 4, ...(arm && { label: `  [${arm}] ` }) })}`,
    `${join} -> ${to} ${list({ weight: 4 })}`,
    ...branches.flatMap((branch) => [
      `subgraph cluster_${branch} {`,
      ...indent([`graph ${list({ label: replicated ? 'many copies' : '', ...frame })}`, ...bodyLines(picture, branch)]),
      '}',
      `${fork} -> ${picture.bodies[branch].entry} ${link}`,
      `${picture.bodies[branch].exit} -> ${join} ${link}`,
    ]),
  ];
}

const indent = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);

function list(attributes: Attributes): string {
  const pairs = Object.entries(attributes).map(([name, value]) => `${name}=${typeof value === 'string' ? quote(value) : value}`);
  return `[${pairs.join(', ')}]`;
}

/** Graphviz reads both backslash escapes and HTML entities in a label. */
const quote = (text: string): string =>
  `"${text.replace(/["\\]/g, '\\$&').replaceAll('&', '&amp;').replaceAll('\n', '\\n').replaceAll(FLUSH_LEFT, '\\l')}"`;
