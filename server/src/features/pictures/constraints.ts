// The textbook constraints of an analysis, over the points of a picture.

import { isNamed } from '../../analyses';
import { type Expression, subexpressions, variablesOf } from '../../graph/expression';
import type { AccessEdge } from '../../graph/edges';
import { type AnalysisName, spell } from '../named-analyses';
import { captionOf } from './dot';
import type { Constraint, ConstraintSheet } from './drawing';
import type { Picture, DrawnEdge } from './picture';

interface Notation {
  readonly letter: string;
  /** Completes "X[p] is …". */
  readonly meaning: string;
  readonly direction: 'forward' | 'backward';
  readonly relation: '⊇' | '⊆' | '⊒';
  /** The right-hand side for an edge, given the unknown at its other end. */
  transfer(input: string, access: Access): string;
  /**
   * Set for an analysis that is decided on value graphs, which have no points. The solver for points then applies this
   * `transfer`, which asks that answer where the textbook's asks the input.
   */
  readonly settled?: { readonly what: string; readonly transfer: Notation['transfer'] };
}

/** What an assignment or a relevant read does, in words. */
interface Access {
  readonly isRelevant: boolean;
  /** Absent for a use, and where the target is a temporary. For a run of declarations, it lists them all. */
  readonly target?: string;
  /** The target, where it surely loses its old value. */
  readonly killed?: string;
  readonly value?: Expression;
  readonly spelled: string;
  readonly reads: readonly string[];
  readonly terms: readonly string[];
  readonly line?: number;
}

const NOTATIONS: Record<AnalysisName, Notation> = {
  live: {
    letter: 'L',
    meaning: 'the set of variables that are live at point p',
    direction: 'backward',
    relation: '⊇',
    transfer: (input, { killed, reads }) => plus(minus(input, killed && `{${killed}}`), reads),
  },
  'truly-live': {
    letter: 'T',
    meaning: 'the set of variables that are truly live at point p',
    direction: 'backward',
    relation: '⊇',
    transfer: (input, { isRelevant, target, killed, reads }) =>
      plus(
        minus(input, killed && `{${killed}}`),
        reads,
        isRelevant ? undefined : target ? `${target} ∈ ${input}` : 'the value is needed',
      ),
    settled: {
      what: 'Which values are needed',
      transfer: (input, { isRelevant, killed, reads }) =>
        plus(minus(input, killed && `{${killed}}`), reads, isRelevant ? undefined : 'the value is needed'),
    },
  },
  'copy-constants': {
    letter: 'C',
    meaning: 'the value of each variable at point p, or ⊤ where it is no copy constant',
    direction: 'forward',
    relation: '⊒',
    transfer: (input, access) => updated(input, access, access.value?.kind === 'variable' ? `${input}(${access.spelled})` : '⊤'),
    settled: {
      what: 'The value of each assignment',
      transfer: (input, access) =>
        updated(input, access, access.value?.kind === 'variable' ? `the value of ${access.spelled}` : '⊤'),
    },
  },
  'simple-constants': {
    letter: 'S',
    meaning: 'the literal last assigned to each variable at point p, or ⊤ where there is no single one',
    direction: 'forward',
    relation: '⊒',
    transfer: (input, access) => updated(input, access, '⊤'),
  },
  constants: {
    letter: 'K',
    meaning: 'the value of each variable at point p, with arithmetic evaluated, or ⊤ where there is no single one',
    direction: 'forward',
    relation: '⊒',
    transfer: (input, access) => updated(input, access, access.value?.kind === 'unset' ? '⊤' : `⟦${access.spelled}⟧ ${input}`),
  },
  uninitialized: {
    letter: 'U',
    meaning: 'the set of variables that may be uninitialized at point p',
    direction: 'forward',
    relation: '⊇',
    transfer(input, { target, killed, value, reads }) {
      if (!target) return input;
      if (value?.kind === 'unset') return plus(input, [target]);
      return plus(
        minus(input, killed && `{${killed}}`),
        reads.length > 0 ? [target] : [],
        `{${reads.join(', ')}} ∩ ${input} ≠ ∅`,
      );
    },
    settled: {
      what: 'Which values may be unset',
      transfer: (input, { target, killed, value }) =>
        plus(
          minus(input, killed && `{${killed}}`),
          target ? [target] : [],
          value?.kind === 'unset' ? undefined : 'the value may be unset',
        ),
    },
  },
  unassigned: {
    letter: 'N',
    meaning: 'the set of variables that may never have been assigned at point p',
    direction: 'forward',
    relation: '⊇',
    transfer: (input, { target, killed, value }) =>
      target && value?.kind === 'unset' ? plus(input, [target]) : minus(input, killed && `{${killed}}`),
  },
  reaching: {
    letter: 'R',
    meaning: 'the set of definitions, as variable@line, that reach point p',
    direction: 'forward',
    relation: '⊇',
    transfer: (input, { target, killed, value, line }) =>
      plus(minus(input, killed && `defs(${killed})`), target && value?.kind !== 'unset' ? [`${target}@${line}`] : []),
  },
  available: {
    letter: 'A',
    meaning: 'the set of terms that are available at point p',
    direction: 'forward',
    relation: '⊆',
    transfer: (input, { target, terms }) => minus(plus(input, terms), target && `terms(${target})`),
  },
  'very-busy': {
    letter: 'B',
    meaning: 'the set of terms that are very busy at point p',
    direction: 'backward',
    relation: '⊆',
    transfer: (input, { target, terms }) => plus(minus(input, target && `terms(${target})`), terms),
  },
};

export function constraintsOf(picture: Picture): ConstraintSheet {
  const { letter, meaning, direction, relation } = NOTATIONS[picture.analysis];
  const [own] = picture.bodies;
  const steps = picture.bodies.flatMap((body) => body.steps).filter(({ status }) => status !== 'unreachable');
  const points = picture.bodies.flatMap((body) => body.points).sort((a, b) => a.number - b.number);
  return {
    legend: [
      `${letter}[p] is ${meaning}. The analysis runs ${direction}, and takes the ${relation === '⊆' ? 'greatest' : 'least'} solution.`,
      '⟦…⟧ is the summary of a call or a branch, and ⊗ interleaves summaries. The context is what holds at the calls. ' +
        'Interference is what threads that may run beside a point do to it.',
    ],
    constraints: [
      {
        formula: `${letter}[${direction === 'forward' ? own.entry : own.exit}] ${relation} context(${picture.name})`,
        reason: direction === 'forward' ? 'entry' : 'exit',
      },
      ...steps.sort((a, b) => a.from - b.from).flatMap((step) => constraintsFor(picture, step)),
      interferenceConstraint(picture),
    ],
    solution: points.map(({ number, facts }) => ({
      unknown: `${letter}[${number}]`,
      value: facts ? `{${facts.join(', ')}}` : 'unreachable',
    })),
  };
}

export const directionOf = ({ analysis }: Picture): Notation['direction'] => NOTATIONS[analysis].direction;

export const settledBefore = (analysis: AnalysisName): string | undefined => NOTATIONS[analysis].settled?.what;

export const unknownAt = ({ analysis }: Picture, point: number | 'p'): string => `${NOTATIONS[analysis].letter}[${point}]`;

/** The constraints that a visit to a point applies. The context is left for later, so a body starts from nothing. */
export function constraintsAt(picture: Picture, body: number, point: number): Constraint[] {
  const { direction, relation, settled } = NOTATIONS[picture.analysis];
  const { entry, exit, steps } = picture.bodies[body];
  const forward = direction === 'forward';
  if (point === (forward ? entry : exit)) {
    const formula = `${unknownAt(picture, point)} ${relation} what the ${forward ? 'entry' : 'exit'} itself gives`;
    return [{ formula, reason: 'the context comes later' }];
  }
  const feeding = steps.filter(({ from, to, status }) => (forward ? to : from) === point && status !== 'unreachable');
  return feeding.map((step) => constraintsFor(picture, step, settled?.transfer)[0]);
}

/** How what holds at the calls of `routine` gets to its points. */
export function contextConstraint(picture: Picture, body: number, routine: string): Constraint {
  const { direction, relation } = NOTATIONS[picture.analysis];
  const { entry, exit } = picture.bodies[body];
  const paths = direction === 'forward' ? `${entry}→p` : `p→${exit}`;
  return { formula: `${unknownAt(picture, 'p')} ${relation} ⟦${paths}⟧(context(${routine}))`, reason: 'every point p' };
}

export function interferenceConstraint(picture: Picture): Constraint {
  const { relation } = NOTATIONS[picture.analysis];
  return {
    formula: `${unknownAt(picture, 'p')} ${relation} ${relation === '⊆' ? 'all ∖ ' : ''}interference(p)`,
    reason: 'every point p',
  };
}

function constraintsFor(picture: Picture, step: DrawnEdge, transfer = NOTATIONS[picture.analysis].transfer): Constraint[] {
  const { letter, direction, relation } = NOTATIONS[picture.analysis];
  const { edge, label } = step;
  const [source, sink] = direction === 'forward' ? [step.from, step.to] : [step.to, step.from];
  const input = `${letter}[${source}]`;
  const constraint = (right: string, reason = captionOf(step), point = sink): Constraint => ({
    formula: `${letter}[${point}] ${relation} ${right}`,
    reason,
    step: step.id,
  });

  switch (edge.kind) {
    case 'skip':
      return [constraint(input, captionOf(step) || 'skip')];
    case 'assign':
    case 'use':
      return [constraint(transfer(input, accessOf(picture, step, edge)))];
    case 'call':
    case 'spawn':
    case 'join':
      return [constraint(`⟦${label}⟧(${input})`)];
    case 'parallel': {
      const branches = edge.branches.map((branch) => picture.bodies[branch]);
      const summaries = branches.map(({ entry, exit }) => `⟦${entry}→${exit}⟧`);
      return [
        constraint(`(${summaries.join(' ⊗ ')}${edge.replicated ? ' ⊗ …' : ''})(${input})`, 'parallel'),
        ...branches.map(({ entry, exit }, index) =>
          constraint(input, `branch ${index + 1}`, direction === 'forward' ? entry : exit),
        ),
      ];
    }
  }
}

function accessOf({ procedure, labels }: Picture, step: DrawnEdge, edge: AccessEdge): Access {
  const terms = subexpressions(edge.kind === 'assign' ? [edge.value] : edge.values).filter((term) => {
    if (term.kind !== 'operation' || term.operands.length !== 2) return false;
    const variables = variablesOf([term]);
    return variables.length > 0 && variables.every((variable) => isNamed(procedure, variable));
  });
  const reading = { reads: labels.readsOf(edge), terms: [...new Set(terms.map((term) => spell(term, labels)))] };
  if (edge.kind === 'use') return { ...reading, isRelevant: true, spelled: '' };

  const target = isNamed(procedure, edge.target) ? labels.targetsOf(step.unsets ?? [edge]) : undefined;
  let { value } = edge;
  while (value.kind === 'convert') [value] = value.operands;
  const killed = edge.overwrites ? target : undefined;
  return { ...reading, isRelevant: false, target, killed, value, spelled: spell(value, labels), line: step.location?.line };
}

function updated(input: string, { target, killed, value, spelled }: Access, unlessLiteral: string): string {
  if (!target) return input;
  return `${killed ? '' : `${input} ⊔ `}${input}[${target} ↦ ${value?.kind === 'literal' ? spelled : unlessLiteral}]`;
}

const minus = (set: string, removed: string | undefined): string => (removed ? `${operand(set)} ∖ ${removed}` : set);

function plus(set: string, members: readonly string[], condition?: string): string {
  if (members.length === 0) return set;
  const added = `{${members.join(', ')}}`;
  return `${operand(set)} ∪ ${condition ? `(${added} if ${condition})` : added}`;
}

const operand = (set: string): string => (set.includes(' ') ? `(${set})` : set);
