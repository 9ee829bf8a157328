// Lowers the items of a file that an edit has changed, and keeps the IR of the others.

import { memoize } from '../../../base/memo';
import type { Work } from '../../../base/work';
import type { Unit } from '../../../link/linker';
import type { Source } from '../../language';
import { isHeaderPath } from '../paths';
import type { Item, ParsedFile } from '../syntax/ast';
import { type Lowered, lowerItem } from './lower-item';

export interface LoweredFile {
  readonly source: Source;
  readonly parsed: ParsedFile;
  /** Each with the offset of its item, in the order of the unit's definitions. */
  readonly lowered: readonly (readonly [Lowered, number])[];
  readonly unit: Unit;
}

const TOKENS_PER_PAUSE = 5000;

const slotOf = memoize((_item: Item): { lowered?: readonly Lowered[] } => ({}), { storeOnKey: true });

/** With `isApart`, the IR is made anew and not kept, so that another linker may have it. */
export function* lowerFile(source: Source, parsed: ParsedFile, isApart = false): Work<LoweredFile> {
  const { scope, hasUnknownPragma } = parsed;
  const isRefused = parsed.refusals.length > 0 || parsed.isCxx;
  const lowered: [Lowered, number][] = [];
  let tokens = 0;
  for (const { item, offset } of isRefused ? [] : parsed.items) {
    const slot = isApart ? {} : slotOf(item);
    if (!slot.lowered) tokens += item.tokens.length;
    for (const each of (slot.lowered ??= lowerItem(item))) lowered.push([each, offset]);
    if (tokens < TOKENS_PER_PAUSE) continue;
    tokens = 0;
    yield;
  }
  const definitions = lowered.map(([{ ir }]) => ir);
  return {
    source,
    parsed,
    lowered,
    unit: { path: source.path, scope, openTo: openTo(source, parsed), hasUnknownPragma, definitions },
  };
}

function openTo({ path }: Source, { missingHeaders, refusals }: ParsedFile): Unit['openTo'] {
  if (isHeaderPath(path)) return 'includers';
  if (missingHeaders.length > 0) return 'a missing header';
  return refusals.length > 0 ? 'unparsed text' : undefined;
}
