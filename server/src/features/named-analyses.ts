// Every analysis that users can name, and how its facts are written.

import { DEFAULT_METHOD, type KnownValues, MOST_STEPS, solve, type Method, type TermsAt, type VariableTest } from '../analyses';
import type { Expression } from '../graph/expression';
import type { Node } from '../graph/flow-graph';
import { type BitSet, membersOf } from '../solver/bit-set';
import type { Work } from '../base/work';
import type { Snapshot } from '../workspace/session';
import { locate, type VisibleVariables } from './locations';

/** The facts about the visible variables at a node, in words. */
export type Describe = (routine: number, node: Node, visible: VisibleVariables) => string[];

/** Only `constants` uses the method. */
type Analyse = (snapshot: Snapshot, method?: Method) => Work<Describe>;

const BY_NAME = {
  *live({ solution }) {
    return variablesIn(yield* solve(solution, 'live'));
  },
  *'truly-live'({ solution }) {
    return variablesIn(yield* solve(solution, 'truly-live'));
  },
  *'copy-constants'({ solution }) {
    return constantsIn(yield* solve(solution, 'copy-constants'));
  },
  *'simple-constants'({ solution }) {
    return constantsIn(yield* solve(solution, 'simple-constants'));
  },
  *constants({ solution }, method = DEFAULT_METHOD) {
    const copied = constantsIn(yield* solve(solution, 'copy-constants'));
    const computed = yield* solve(solution, 'constants', method, MOST_STEPS.listing);
    return (routine, node, visible) => {
      const values = [...(computed?.at(routine, node) ?? [])].filter(([variable]) => visible.has(variable));
      const facts = values.map(([variable, value]) => `${visible.nameOf(variable)}=${value}`);
      return [...new Set([...copied(routine, node, visible), ...facts])];
    };
  },
  *uninitialized({ solution }) {
    return variablesThatPass(yield* solve(solution, 'uninitialized'));
  },
  *unassigned({ solution }) {
    return variablesThatPass(yield* solve(solution, 'unassigned'));
  },
  *reaching({ solution, translation }) {
    const reaching = yield* solve(solution, 'reaching');
    return (routine, node, visible) =>
      [...reaching.at(routine, node)]
        .filter(([variable]) => visible.has(variable))
        .flatMap(([variable, definitions]) => {
          const lines = definitions.flatMap(({ procedure, span }) => locate(translation, procedure, span)?.line ?? []);
          return lines.map((line) => `${visible.nameOf(variable)}@${line}`);
        });
  },
  *available({ solution }) {
    return termsIn(yield* solve(solution, 'available'));
  },
  *'very-busy'({ solution }) {
    return termsIn(yield* solve(solution, 'very-busy'));
  },
} satisfies Record<string, Analyse>;

export type AnalysisName = keyof typeof BY_NAME;
export const ANALYSES: Record<AnalysisName, Analyse> = BY_NAME;
export const ANALYSIS_NAMES = Object.keys(ANALYSES) as readonly AnalysisName[];

function variablesIn(solved: readonly { at(node: Node): BitSet }[]): Describe {
  return (routine, node, visible) => visible.namesOf(membersOf(solved[routine].at(node)));
}

function variablesThatPass(testAt: VariableTest): Describe {
  return (routine, node, visible) => visible.namesOf(visible.all().filter(testAt(routine, node)));
}

function constantsIn(valuesAt: KnownValues): Describe {
  return (routine, node, visible) =>
    valuesAt(routine, node)
      .filter(([variable]) => visible.has(variable))
      .map(([variable, value]) => `${visible.nameOf(variable)}=${value}`);
}

function termsIn(termsAt: TermsAt): Describe {
  return (routine, node, visible) =>
    termsAt(routine, node)
      .filter(({ variables }) => variables.every((variable) => visible.has(variable)))
      .map(({ operation }) => spell(operation, visible));
}

/** An expression as text, with single spaces, and parentheses round nested terms. */
export function spell(expression: Expression, visible: VisibleVariables, isNested = false): string {
  switch (expression.kind) {
    case 'literal':
      return expression.spelling ?? `${expression.value}`;
    case 'variable':
      return visible.nameOf(expression.variable);
    case 'unset':
      return 'unset';
    case 'convert':
      return spell(expression.operands[0], visible);
    case 'unknown': {
      const operands = expression.operands.map((operand) => spell(operand, visible));
      return operands.length > 0 ? `?(${operands.join(', ')})` : '?';
    }
    case 'operation': {
      const { operator } = expression;
      const operands = expression.operands.map((operand) => spell(operand, visible, true));
      if (operands.length === 1) return `${operator}${/\w$/.test(operator) ? ' ' : ''}${operands[0]}`;
      return isNested ? `(${operands.join(` ${operator} `)})` : operands.join(` ${operator} `);
    }
  }
}
