import { INT, type Integer, promoted, surelyHolds } from '../integers';
import type { CType } from '../../../ir/types';
import { spellingOf } from './conversion';

const INT_MAX = 2n ** 31n - 1n;
const LONG_LONG_MAX = 2n ** 63n - 1n;

/** A literal that means the same as a read of this type and value, once both are promoted. */
export function literalFor(type: CType, value: bigint): string | undefined {
  if (type.kind !== 'integer' || !surelyHolds(type, value)) return undefined;
  const suffix = suffixOf(type);
  if (suffix !== undefined) return withSuffix(value, suffix);
  const spelling = spellingOf(type);
  if (spelling === undefined) return undefined;
  return `(${spelling})${withSuffix(value, surelyHolds(INT, value) ? '' : value > LONG_LONG_MAX ? 'ULL' : 'LL')}`;
}

/** Undefined where the promoted type differs between targets or configurations, or has no literals. */
function suffixOf(type: Integer): string | undefined {
  if (type.varies) return undefined;
  const words = type.spelling?.split(' ') ?? [];
  if (words.length > 0 && words.every((word) => ['signed', 'unsigned', 'long', 'int'].includes(word))) {
    return (words.includes('unsigned') ? 'U' : '') + 'L'.repeat(words.filter((word) => word === 'long').length);
  }
  return promoted(type) === INT ? '' : undefined;
}

function withSuffix(value: bigint, suffix: string): string {
  if (value >= 0n) return `${value}${suffix}`;
  // The minus is an operator, and the least value's magnitude has a wider type, or none.
  const isLeast = value === -INT_MAX - 1n || value === -LONG_LONG_MAX - 1n;
  return isLeast ? `(${value + 1n}${suffix} - 1)` : `(${value}${suffix})`;
}
