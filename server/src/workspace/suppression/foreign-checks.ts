// Which checks of other tools report the same kind of thing as a rule.

import type { Span } from '../../graph/flow-graph';
import type { RuleName } from '../../rules';

/** A comment for another tool, with one stretch of text that it is about. */
export interface ForeignComment {
  readonly comment: Span;
  readonly target: Span;
  readonly rules: readonly string[];
}

type Checks = { readonly [Name in RuleName]?: readonly string[] };

/** Clang reports these at the declaration of the variable that is stored to. */
export const CLANG_TIDY_DECLARATIONS = ['clang-diagnostic-unused-but-set-variable', 'clang-diagnostic-unused-but-set-parameter'];

export const CLANG_TIDY_CHECKS: Checks = {
  'dead-assignment': ['clang-analyzer-deadcode.DeadStores', 'clang-diagnostic-unused-variable', ...CLANG_TIDY_DECLARATIONS],
  'redundant-assignment': ['clang-diagnostic-self-assign'],
  'faint-parameter': ['misc-unused-parameters', 'clang-diagnostic-unused-parameter', 'clang-diagnostic-unused-but-set-parameter'],
  'unreachable-code': ['clang-analyzer-alpha.deadcode.UnreachableCode', 'clang-diagnostic-unreachable-code'],
  'uninitialized-read': [
    'clang-analyzer-core.uninitialized.ArraySubscript',
    'clang-analyzer-core.uninitialized.Assign',
    'clang-analyzer-core.uninitialized.Branch',
    'clang-analyzer-core.uninitialized.UndefReturn',
    'clang-analyzer-core.UndefinedBinaryOperatorResult',
    'clang-analyzer-core.CallAndMessage',
    'clang-diagnostic-uninitialized',
  ],
};

/** Cppcheck reports these at the store that overwrites the useless one. */
export const CPPCHECK_OVERWRITES = ['redundantAssignment', 'redundantInitialization', 'redundantAssignInSwitch'];

export const CPPCHECK_CHECKS: Checks = {
  'dead-assignment': ['unreadVariable', 'uselessAssignmentArg', 'uselessAssignmentPtrArg', ...CPPCHECK_OVERWRITES],
  'unreachable-code': ['unreachableCode', 'duplicateBreak'],
  'redundant-assignment': ['selfAssignment'],
  'copy-constant': ['knownConditionTrueFalse'],
  'uninitialized-read': ['uninitvar', 'legacyUninitvar', 'uninitStructMember'],
  'unread-member': ['unusedStructMember'],
  'unread-global': ['unreadVariable'],
};

/** In both tools, `*` in a check's name stands for any text. */
export function namesAnyOf(pattern: string, checks: readonly string[]): boolean {
  const expression = new RegExp(`^${pattern.split(/\*+/).map(literally).join('.*')}$`);
  return checks.some((check) => expression.test(check));
}

export const rulesLike = (patterns: readonly string[], checks: Checks): string[] =>
  Object.entries(checks).flatMap(([rule, names]) => (patterns.some((pattern) => namesAnyOf(pattern, names)) ? rule : []));

export const literally = (text: string): string => text.replace(/\W/g, '\\$&');
