// Which member each element of a struct's initialiser list sets.

import type { Value } from '../../../ir/ir';
import { type CType, isScalar, type Member } from '../../../ir/types';
import type { Expression, ExpressionOf } from '../syntax/ast';
import { hasEffects } from '../syntax/effects';
import { valueOf } from './expressions';
import type { Lowering } from './lowering';
import { converted } from './operators';

/** Undefined unless the members are all scalars, and each is set at most once, without effects and in every configuration. */
export function aggregateOf(lowering: Lowering, list: ExpressionOf<'list'>, type: CType): Value | undefined {
  const { item } = lowering;
  const members = type.kind === 'struct' && !type.record.hasOptionalMembers ? type.record.members : undefined;
  if (!members?.every((member) => isScalar(member.type)) || hasEffects(list)) return undefined;

  const named = members.filter(({ name }) => name);
  const elements = new Map<Member, Expression>();
  let [position, separator] = [0, list.first];
  for (const element of list.elements) {
    const designator = item.tokens.slice(separator + 1, element.first).map(({ text }) => text);
    if (designator.length > 0) position = named.findIndex(({ name }) => designator.join('') === `.${name}=`);
    const member = named[position++];
    if (!member || elements.has(member) || element.kind === 'choice') return undefined;
    elements.set(member, element);
    separator = element.after;
  }
  const values = [...elements].map(
    ([{ name = '', type }, element]) =>
      [name, converted({ value: valueOf(lowering, element), type: element.type }, type)] as const,
  );
  return { kind: 'aggregate', members: new Map(values) };
}
