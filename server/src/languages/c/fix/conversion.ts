// Writing down the conversion that an assignment makes.

import type { CType } from '../../../ir/types';
import { surelyHolds } from '../integers';

const TYPE_KEYWORD = /^(void|char|short|int|long|signed|unsigned|float|double|_Bool)\b/;

/** How a cast writes the type, in a way that holds in every configuration. */
export function spellingOf(type: CType): string | undefined {
  if (type.spelling !== undefined) return type.varies && TYPE_KEYWORD.test(type.spelling) ? undefined : type.spelling;
  if (type.varies) return undefined;
  if (type.kind === 'void') return 'void';
  if (type.kind === 'struct' || type.kind === 'union') return type.record.tag && `${type.kind} ${type.record.tag}`;
  if (type.kind !== 'pointer' || type.target.volatile) return undefined;
  const target = spellingOf(type.target);
  if (target === undefined) return undefined;
  if (target.endsWith('*')) return `${target}${type.target.const ? 'const ' : ''}*`;
  return `${type.target.const ? 'const ' : ''}${target} *`;
}

/** Whether two types are surely the same, but for their outermost qualifiers. */
export function isSameType(one: CType, other: CType): boolean {
  if (one.spelling !== undefined && one.spelling === other.spelling) return [one, other].every((type) => spellingOf(type));
  if (one.varies || other.varies) return false;
  if (one.kind === 'pointer' && other.kind === 'pointer') {
    const [target, otherTarget] = [one.target, other.target];
    return !target.const === !otherTarget.const && !target.volatile === !otherTarget.volatile && isSameType(target, otherTarget);
  }
  if ('record' in one && 'record' in other) return one.record === other.record;
  return one.kind === 'void' && other.kind === 'void';
}

/** Whether an integer type keeps each value of another, on every target. */
export function holdsAllOf(type: CType, other: CType): boolean {
  const range = other.kind === 'integer' ? other.mayHold : undefined;
  return range !== undefined && surelyHolds(type, range.min) && surelyHolds(type, range.max);
}
