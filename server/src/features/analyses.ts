// Every analysis that users can name, and how its facts are written.

import { type Constant, copyConstants } from '../analyses/dependence/constants';
import { UNSET } from '../analyses/dependence/uninitialized';
import { reachingDefinitions, simpleConstants } from '../analyses/kill-gen/definitions';
import { KillGen, type KillGenFacts, type KillGenProblem } from '../analyses/kill-gen/framework';
import { type LastWrites, lastWrites } from '../analyses/kill-gen/last-writes';
import { notVeryBusyTerms, Terms, unavailableTerms } from '../analyses/kill-gen/terms';
import { constantsAtPoints, trulyLiveVariables, uninitializedAtPoints } from '../analyses/points';
import { constantsBy, DEFAULT_STRATEGY, MOST_STEPS } from '../analyses/strategies/constants/constants';
import type { Strategy } from '../analyses/strategies/strategy';
import type { Expression } from '../graph/expression';
import type { Node } from '../graph/flow-graph';
import { EMPTY, has, membersOf } from '../solver/bit-set';
import { joinAll } from '../solver/lattice';
import type { Work } from '../base/work';
import type { Snapshot } from '../workspace/session';
import { locate, type Visible } from './places';

/** The facts about the visible variables at a node, in words. */
export type Describe = (routine: number, node: Node, visible: Visible) => string[];

/** Only `constants` heeds the strategy. */
type Analyse = (snapshot: Snapshot, strategy?: Strategy) => Work<Describe>;

const BY_NAME = {
  *live({ solution }) {
    return variablesIn(yield* solution.live());
  },
  *'truly-live'({ solution }) {
    return variablesIn(yield* trulyLiveVariables(solution));
  },
  *'copy-constants'({ solution }) {
    return constantsIn(yield* constantsAtPoints(solution));
  },
  *'simple-constants'({ solution }) {
    return constantsIn(yield* lastWrites(solution.flows, solution.assumptions.start, simpleConstants));
  },
  *constants({ solution }, strategy = DEFAULT_STRATEGY) {
    const copied = constantsIn(yield* constantsAtPoints(solution));
    const computed = yield* constantsBy(solution, strategy, MOST_STEPS.listing);
    return (routine, node, visible) => {
      const values = [...(computed?.at(routine, node) ?? [])].filter(([variable]) => visible.has(variable));
      const facts = values.map(([variable, value]) => `${visible.nameOf(variable)}=${value}`);
      return [...new Set([...copied(routine, node, visible), ...facts])];
    };
  },
  *uninitialized({ solution }) {
    const contents = yield* uninitializedAtPoints(solution);
    return (routine, node, visible) => {
      const flags = contents.at(routine, node);
      return visible.namesOf(visible.all().filter((variable) => flags.get(variable)?.some((content) => content & UNSET) ?? true));
    };
  },
  *reaching({ solution, translation }) {
    const reaching = yield* lastWrites(solution.flows, solution.assumptions.start, reachingDefinitions);
    return (routine, node, visible) =>
      [...reaching.at(routine, node)]
        .filter(([variable]) => visible.has(variable))
        .flatMap(([variable, definitions]) => {
          const lines = definitions.flatMap(({ procedure, span }) => locate(translation, procedure, span)?.line ?? []);
          return lines.map((line) => `${visible.nameOf(variable)}@${line}`);
        });
  },
  available: (snapshot) => termsThatNeverFail(snapshot, unavailableTerms),
  'very-busy': (snapshot) => termsThatNeverFail(snapshot, notVeryBusyTerms),
} satisfies Record<string, Analyse>;

export type AnalysisName = keyof typeof BY_NAME;
export const ANALYSES: Record<AnalysisName, Analyse> = BY_NAME;
export const ANALYSIS_NAMES = Object.keys(ANALYSES) as readonly AnalysisName[];

function variablesIn(solved: readonly KillGenFacts[]): Describe {
  return (routine, node, visible) => visible.namesOf(membersOf(solved[routine].at(node)));
}

function constantsIn(contents: Pick<LastWrites<Constant>, 'at'>): Describe {
  return (routine, node, visible) =>
    [...contents.at(routine, node)].flatMap(([variable, values]) => {
      const value = joinAll(copyConstants, values);
      return typeof value === 'bigint' && visible.has(variable) ? [`${visible.nameOf(variable)}=${value}`] : [];
    });
}

function* termsThatNeverFail(
  { solution: { program, flows } }: Snapshot,
  failures: (terms: Terms) => KillGenProblem,
): Work<Describe> {
  const terms = new Terms(program);
  const solved = yield* new KillGen(failures(terms), EMPTY).solve(flows);
  return (routine, node, visible) => {
    const failing = solved[routine].at(node);
    return terms
      .in(flows[routine].routine.procedure)
      .filter(({ fact, variables }) => !has(failing, fact) && variables.every((variable) => visible.has(variable)))
      .map(({ operation }) => spell(operation, visible));
  };
}

/** With single spaces, and parentheses round nested terms. */
export function spell(expression: Expression, visible: Visible, isNested = false): string {
  if (expression.kind === 'literal') return expression.spelling ?? `${expression.value}`;
  if (expression.kind === 'variable') return visible.nameOf(expression.variable);
  if (expression.kind === 'unset') return 'unset';
  const operands = expression.operands.map((operand) => spell(operand, visible, expression.kind === 'operation'));
  if (expression.kind !== 'operation')
    return expression.kind === 'convert' ? operands[0] : `?${operands.length > 0 ? `(${operands.join(', ')})` : ''}`;
  const { operator } = expression;
  if (operands.length === 1) return `${operator}${/\w$/.test(operator) ? ' ' : ''}${operands[0]}`;
  return isNested ? `(${operands.join(` ${operator} `)})` : operands.join(` ${operator} `);
}
