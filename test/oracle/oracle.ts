// The right answers for a small program, found by trying every interleaving. It shares no code with the analyses.

import type { Procedure, Site, Span, Statement } from '../../server/src/graph/flow-graph';
import { isStandaloneStore } from '../../server/src/graph/source-facts';
import { isGlobal, type VariableId } from '../../server/src/graph/variables';
import type { PlacedProcedure, Translation } from '../../server/src/languages/language';
import {
  copiedLiterals,
  labelFlow,
  type Labelling,
  NOT_CONSTANT,
  readLater,
  relevantLater,
  spoiledTerms,
  staleTerms,
  unsetValues,
  writtenLiterals,
} from './flows';
import { type Bounds, type Cell, cellOf, explore, type Frame, type Runs } from './runs';
import { type Flow, spread } from './spread';
import { expressionsOf, print, type Term, termsOf } from './terms';

/** The facts of these hold on some run, and those of the others on every run. */
export const ON_SOME_RUN = ['live', 'truly-live', 'uninitialized', 'unassigned', 'reaching'] as const;
export const ON_EVERY_RUN = ['copy-constants', 'simple-constants', 'available', 'very-busy'] as const;
export type Analysis = (typeof ON_SOME_RUN | typeof ON_EVERY_RUN)[number];

export interface StatementFacts {
  readonly span: Span;
  readonly reachable: boolean;
  /** Sorted, and empty where it is unreachable. */
  readonly facts: readonly string[];
}

export type Verdict = 'unreachable' | 'dead' | 'faint' | 'needed';

const DEFAULT_BOUNDS: Bounds = { callDepth: 5, threads: 3, states: 2000 };

/** One way in which a statement is reached. */
interface Visit {
  readonly state: number;
  readonly frame: Frame;
}

/** The variables that are in scope and not hidden, with their names. */
type Visible = ReadonlyMap<VariableId, string>;
type Answer = (visits: readonly Visit[], visible: Visible, procedure: Procedure) => string[];

/** Spans count from the start of the translation's one file. */
export class Oracle {
  /** Where false, the answers are about some of the runs only. */
  readonly complete: boolean;
  private readonly runs: Runs;
  private readonly placed: readonly PlacedProcedure[];
  private readonly globals: readonly Cell[];
  private readonly visits = new Map<Statement, Visit[]>();

  constructor(
    private readonly translation: Translation,
    bounds: Partial<Bounds> = {},
  ) {
    const { program, files } = translation;
    this.runs = explore(program, { ...DEFAULT_BOUNDS, ...bounds });
    this.complete = this.runs.complete;
    this.placed = files[0].procedures;
    const globals = new Set(program.procedures.flatMap((procedure) => translation.globalsIn(procedure)));
    this.globals = [...globals].map((variable) => cellOf('', variable));

    for (const statement of program.procedures.flatMap(({ statements }) => statements)) this.visits.set(statement, []);
    for (const [state, positions] of this.runs.positions.entries()) {
      for (const { procedure, body, node, frame } of positions) {
        for (const statement of procedure.statements) {
          if (statement.body === body && statement.node === node) this.visits.get(statement)!.push({ state, frame });
        }
      }
    }
  }

  /** One entry for each statement, in source order. */
  facts(analysis: Analysis): StatementFacts[] {
    const answer = this.answerFor(analysis);
    return this.placed.flatMap(({ procedure, offset }) =>
      procedure.statements.map((statement) => {
        const visits = this.visits.get(statement)!;
        const facts = visits.length > 0 ? answer(visits, this.visibleAt(procedure, statement), procedure) : [];
        return { span: moved(statement.span, offset), reachable: visits.length > 0, facts: [...new Set(facts)].sort() };
      }),
    );
  }

  /** Every site, the unreported ones too. */
  sites(): (Site & { readonly verdict: Verdict; readonly reported: boolean })[] {
    const read = spread(this.runs, readLater);
    const relevant = spread(this.runs, relevantLater);
    const seen = new Map<Site, Set<Verdict>>();
    for (const { writes = [], to } of this.runs.steps) {
      for (const { target, origin } of writes) {
        if (origin?.site === undefined) continue;
        const site = origin.procedure.sites[origin.site];
        const verdict = relevant[to].has(target) ? 'needed' : read[to].has(target) ? 'faint' : 'dead';
        seen.set(site, (seen.get(site) ?? new Set<Verdict>()).add(verdict));
      }
    }
    const verdictOf = (site: Site) => (['needed', 'faint', 'dead'] as const).find((verdict) => seen.get(site)?.has(verdict));
    return this.placed.flatMap(({ procedure, offset }) =>
      procedure.sites.map((site, index) => ({
        ...site,
        reported: isStandaloneStore(this.translation, procedure, index),
        span: moved(site.span, offset),
        verdict: verdictOf(site) ?? 'unreachable',
      })),
    );
  }

  private answerFor(analysis: Analysis): Answer {
    const constant = (name: string, [value, other]: string[]) => (value === NOT_CONSTANT || other ? [] : [`${name}=${value}`]);
    switch (analysis) {
      case 'live':
        return this.variablesIn(readLater);
      case 'truly-live':
        return this.variablesIn(relevantLater);
      case 'copy-constants':
        return this.labels(copiedLiterals, constant);
      case 'simple-constants':
        return this.labels(writtenLiterals, constant);
      case 'uninitialized':
        return this.labels(unsetValues, (name, labels) => labels.map(() => name));
      case 'unassigned':
        return this.labels({ ...unsetValues, inherits: () => false }, (name, labels) => labels.map(() => name));
      case 'reaching':
        return this.labels(this.linesOfWrites(), (name, lines) => lines.map((line) => `${name}@${line}`));
      case 'available':
        return this.termsNotIn(staleTerms);
      case 'very-busy':
        return this.termsNotIn((terms) => spoiledTerms(terms, this.globals));
    }
  }

  private variablesIn(flow: Flow): Answer {
    const cells = spread(this.runs, flow);
    return (visits, visible) =>
      [...visible]
        .filter(([variable]) => visits.some(({ state, frame }) => cells[state].has(cellOf(frame, variable))))
        .map(([, name]) => name);
  }

  private labels(labelling: Labelling, describe: (name: string, labels: string[]) => string[]): Answer {
    const facts = spread(this.runs, labelFlow(labelling, this.globals)).map((found) => [...found]);
    const labelsOf = (cell: Cell, state: number) =>
      facts[state].filter((fact) => fact.startsWith(`${cell} `)).map((fact) => fact.split(' ')[1]);
    return (visits, visible) =>
      [...visible].flatMap(([variable, name]) =>
        describe(name, [...new Set(visits.flatMap(({ state, frame }) => labelsOf(cellOf(frame, variable), state)))]),
      );
  }

  private linesOfWrites(): Labelling {
    const { text } = this.translation.files[0].source;
    const offsets = new Map(this.placed.map(({ procedure, offset }) => [procedure, offset]));
    return {
      gives({ origin, value }) {
        if (!origin || value === 'unset' || !offsets.has(origin.procedure)) return undefined;
        return `${text.slice(0, offsets.get(origin.procedure)! + origin.offset).split(/\r\n?|\n/).length}`;
      },
    };
  }

  private termsNotIn(flowFor: (terms: readonly Term[]) => Flow): Answer {
    const everywhere = this.translation.program.procedures.flatMap(expressionsOf);
    const globalTerms = termsOf(everywhere, '').filter(({ variables }) => variables.every(isGlobal));
    const termsIn = (procedure: Procedure, frame: Frame) => [...globalTerms, ...termsOf(expressionsOf(procedure), frame)];

    const calls = new Map(
      this.runs.positions.flat().map((position) => [`${position.frame} ${position.procedure.symbol}`, position]),
    );
    const instances = [...calls.values()].flatMap(({ procedure, frame }) => termsIn(procedure, frame));
    const terms = new Map(instances.map((term) => [term.key, term]));
    const excluded = spread(this.runs, flowFor([...terms.values()]));

    return (visits, visible, procedure) => {
      const frames = new Map([...new Set(visits.map(({ frame }) => frame))].map((frame) => [frame, termsIn(procedure, frame)]));
      return termsIn(procedure, '')
        .filter((_, index) => visits.every(({ state, frame }) => !excluded[state].has(frames.get(frame)![index].key)))
        .filter(({ variables }) => variables.every((variable) => visible.has(variable)))
        .map(({ expression }) => print(expression, (variable) => visible.get(variable)!));
    };
  }

  private visibleAt(procedure: Procedure, { span: { start } }: Statement): Visible {
    const { translation } = this;
    const byName = new Map(translation.globalsIn(procedure).map((variable) => [translation.globalName(variable), variable]));
    // Of two locals that are in scope, the later one is the inner one.
    for (const [variable, { name, declaration }] of procedure.locals.entries()) {
      if (declaration && declaration.scope.start <= start && start < declaration.scope.end) byName.set(name, variable);
    }
    return new Map([...byName].map(([name, variable]) => [variable, name]));
  }
}

const moved = ({ start, end }: Span, offset: number): Span => ({ start: start + offset, end: end + offset });
