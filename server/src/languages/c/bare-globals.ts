// The variables of the declarations at file scope that have no initialiser, and so no procedure.

import { groupBy } from '../../base/collections';
import { rootOf } from '../../ir/values';
import type { Global, Linked } from '../../link/linked';
import type { BareGlobal } from '../language';
import type { LoweredFile } from './lower/lower-file';

/** `linked` has one for each of the file's definitions, and `tracked` has the globals that the file can name. */
export function bareGlobalsOf(
  { lowered, unit }: LoweredFile,
  linked: readonly Linked[],
  tracked: readonly Global[],
): BareGlobal[] {
  const byName = groupBy(tracked, ({ name }) => name.replace(/[.[].*/s, ''));
  const unneeded = new Set(unit.outside?.unneeded);
  return linked.flatMap(({ definition, code, pins }, index) => {
    if (code || definition.kind !== 'declaration') return [];
    const [, offset] = lowered[index];
    const declared = definition.occurrences.filter(({ role }) => role === 'declaration');
    return declared.map(({ name, span, place }) => ({
      name,
      span: { start: span.start + offset, end: span.end + offset },
      variables: byName.get(name)?.map(({ variable }) => variable) ?? [],
      pinned: pins[rootOf(place) ?? 0],
      isUnneeded: definition.variables[rootOf(place) ?? 0].entity?.storage === 'external' && unneeded.has(name),
    }));
  });
}
