// Builds the `Structure` of a PFL file, on which navigation, completion and rename work.

import type { Work } from '../../../base/work';
import type { Source } from '../../language';
import type { Structure } from '../../structure';
import { commentsIn } from '../syntax/tokens';
import type { PlacedItem, Version } from '../version';
import { namesOf } from './names';
import { objectionToRename } from './rename';
import { callAt, suggestionsAt } from './typing';

export function* structureOf(source: Source, { placed, linked }: Version): Work<Structure> {
  const isHere = (item: PlacedItem): boolean => item.source === source;
  const names = yield* namesOf(source, placed.filter(isHere));
  const broken = placed.filter((item, index) => isHere(item) && linked.broken.has(index));
  const comments = commentsIn(source.text);
  return {
    topLevel: names.topLevel,
    mentions: names.mentions,
    blocks: names.blocks,
    comments,
    suggestionsAt: (offset) => suggestionsAt(names, comments, offset),
    callAt: (offset) => callAt(names, offset),
    objectionToRename: (declared, newName) => objectionToRename(names, broken, declared, newName),
  };
}
