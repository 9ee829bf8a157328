// The registry. The settings' schema, the names in suppression comments, SARIF's rules and the cache keys come from it.

import { copyConstant } from './copy-constant';
import { deadAssignment } from './dead-assignment';
import { defensiveAssignment } from './defensive-assignment';
import { faintAssignment } from './faint-assignment';
import { faintBranch } from './faint-branch';
import { faintParameter } from './faint-parameter';
import { ignoredResult } from './ignored-result';
import { limit } from './limit';
import { missingHeader } from './missing-header';
import { misspeltRule } from './misspelt-rule';
import { name } from './name';
import { redundantAssignment } from './redundant-assignment';
import type { Level, Rule } from './rule';
import { syntax } from './syntax';
import { uninitializedRead } from './uninitialized-read';
import { unreachableCode } from './unreachable-code';
import { unreadGlobal } from './unread-global';
import { unreadMember } from './unread-member';
import { unusedSuppression } from './unused-suppression';

/** SARIF numbers the rules in this order, and findings that start at one offset follow it. Add new rules at the end. */
const REGISTRY = [
  deadAssignment,
  faintAssignment,
  defensiveAssignment,
  unreachableCode,
  copyConstant,
  uninitializedRead,
  unusedSuppression,
  misspeltRule,
  syntax,
  name,
  missingHeader,
  limit,
  unreadMember,
  unreadGlobal,
  redundantAssignment,
  faintParameter,
  ignoredResult,
  faintBranch,
] as const;

export type RuleName = (typeof REGISTRY)[number]['name'];

export const RULES: readonly Rule<RuleName>[] = REGISTRY;
export const RULE_NAMES = RULES.map(({ name }) => name);

const BY_NAME = Object.fromEntries(RULES.map((rule) => [rule.name, rule])) as Record<RuleName, Rule<RuleName>>;

export const ruleNamed = (name: RuleName): Rule<RuleName> => BY_NAME[name];
export const isRuleName = (name: string): name is RuleName => Object.hasOwn(BY_NAME, name);

/** The `rules` setting. */
export type RuleLevels = { readonly [Name in RuleName]?: Level | 'off' };

/** Undefined for a rule that is turned off. */
export function levelOf(name: RuleName, levels: RuleLevels): Level | undefined {
  const level = levels[name] ?? ruleNamed(name).level;
  return level === 'off' ? undefined : level;
}
