// A picture in Graphviz's language. The colours suit paper; the panel restyles by class.

import type { EdgeOf } from '../../graph/flow-graph';
import type { DrawnPoint, Picture, DrawnEdge } from './picture';

const COLOURS = { ink: '#24292f', line: '#6e7781', faded: '#a8b1bb', fill: '#eef3fb', call: '#0550ae', thread: '#8250df' };
const FACTS_WIDTH = 36;
const MOST_FACTS = 16;

type Attributes = Record<string, string | number>;

export function dotOf(picture: Picture): string {
  const font = { fontname: 'Courier', fontcolor: COLOURS.ink };
  const point = { shape: 'box', style: 'rounded,filled', color: COLOURS.line, fillcolor: COLOURS.fill, fontsize: 11 };
  const lines = [
    `graph ${list({ ...font, fontsize: 10, ranksep: 0.22, nodesep: 0.35, pad: 0.15 })}`,
    `node ${list({ ...font, ...point, width: 0.3, height: 0.26, margin: '0.1,0.04' })}`,
    `edge ${list({ ...font, color: COLOURS.line, fontsize: 12, arrowsize: 0.6 })}`,
    ...bodyLines(picture, 0),
    `{ rank=sink; ${picture.bodies[0].exit} }`,
  ];
  return `digraph ${quote(picture.name)} {\n${indent(lines).join('\n')}\n}\n`;
}

function bodyLines(picture: Picture, body: number): string[] {
  const { entry, exit, points, steps } = picture.bodies[body];
  const roles = new Map(body === 0 ? [[entry, 'entry'] as const, [exit, 'exit'] as const] : []);
  return [
    ...points.map((point) => pointLine(point, roles.get(point.number))),
    ...steps.flatMap((step) => edgeLines(picture, step)),
  ];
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

function pointLine({ number, facts }: DrawnPoint, role: string | undefined): string {
  const label = `${number}${role ? ` ${role}` : ''}  ${facts ? wrapped(facts) : 'unreachable'}`;
  const look: Attributes = facts ? { class: 'point' } : { class: 'point faded', color: COLOURS.faded, fontcolor: COLOURS.faded };
  return `${number} ${list({ label, ...look, ...(role && { penwidth: 2 }) })}`;
}

function arrowLine({ id, from, to, label, status }: DrawnEdge, lookIfNeeded: Attributes): string {
  const note = status === 'dead' || status === 'faint' ? ` (${status})` : '';
  const look = status === 'needed' ? lookIfNeeded : { class: 'step faded', color: COLOURS.faded, fontcolor: COLOURS.faded };
  // Graphviz draws heavy edges straight, so consecutive statements get the greater weight.
  const weight = to === from + 1 ? 4 : 1;
  return `${from} -> ${to} ${list({ id, label: label && `  ${label}${note} `, ...look, weight })}`;
}

function threadLines({ id, from, callee }: DrawnEdge): string[] {
  const thread = { class: 'thread', color: COLOURS.thread, fontcolor: COLOURS.thread };
  const name = quote(`${id}-thread`);
  return [
    `${name} ${list({ id: `${id}-thread`, label: `thread ${callee?.name ?? ''}`, style: 'rounded,dashed', ...thread })}`,
    `${from} -> ${name} ${list({ style: 'dashed', arrowhead: 'vee', ...thread })}`,
  ];
}

function parallelLines(picture: Picture, { id, from, to }: DrawnEdge, { branches, replicated }: EdgeOf<'parallel'>): string[] {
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
    `${from} -> ${fork} ${list({ weight: 4 })}`,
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

function wrapped(facts: readonly string[]): string {
  const shown = facts.length > MOST_FACTS ? [...facts.slice(0, MOST_FACTS), `… ${facts.length - MOST_FACTS} more`] : facts;
  const rows: string[] = [];
  for (const fact of shown) {
    const last = rows.at(-1);
    if (last !== undefined && last.length + fact.length < FACTS_WIDTH) rows[rows.length - 1] = `${last}, ${fact}`;
    else rows.push(fact);
  }
  return `{${rows.join(',\n')}}`;
}

const indent = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);

function list(attributes: Attributes): string {
  const pairs = Object.entries(attributes).map(([name, value]) => `${name}=${typeof value === 'string' ? quote(value) : value}`);
  return `[${pairs.join(', ')}]`;
}

/** Graphviz reads both backslash escapes and HTML entities in a label. */
const quote = (text: string): string => `"${text.replace(/["\\]/g, '\\$&').replaceAll('&', '&amp;').replaceAll('\n', '\\n')}"`;
