// Keeps the items of one text up to date. After an edit it scans and parses only the sections that the edit touched.

import type { Work } from '../../base/work';
import type { TreeSitterParser } from '../tree-sitter';
import { type Item, readItem } from './item';
import { sectionAt } from './syntax/sections';

export interface ParsedSection {
  readonly length: number;
  /** Their offsets count from the start of the section. */
  readonly items: readonly { readonly item: Item; readonly offset: number }[];
}

/** A section's end depends on the `proc` after it, and on the next character, which may be two UTF-16 units long. */
const LOOKAHEAD = 'proc'.length + 2;
const COMPARED_AT_ONCE = 1024;

export class IncrementalReader {
  private text = '';
  private sections: readonly ParsedSection[] = [];
  /** The items that an unfinished update has parsed. If it is cancelled, the next update reuses them. */
  private readonly pending = new Map<string, Item>();

  constructor(private readonly parser: TreeSitterParser) {}

  /** The sections of a new version of the text, which cover it without gaps. */
  *update(text: string): Work<readonly ParsedSection[]> {
    const { text: oldText, sections: old } = this;
    const prefix = commonLength(oldText, text, (whole, from, to) => whole.slice(from, to));
    const suffix = commonLength(oldText, text, (whole, from, to) => whole.slice(-to, whole.length - from));

    let keptBefore = 0;
    let start = 0;
    while (keptBefore < old.length && start + old[keptBefore].length + LOOKAHEAD <= prefix) start += old[keptBefore++].length;

    // The old sections in the common suffix, by their new offsets. Scanning can stop at any of them.
    let keptFrom = old.length;
    let keptStart = text.length;
    while (keptFrom > keptBefore && keptStart - old[keptFrom - 1].length >= text.length - suffix)
      keptStart -= old[--keptFrom].length;

    // The first kept section may be read again too, since text that is inserted before it can become part of it.
    const touched = old.slice(keptBefore, keptFrom + 1).flatMap(({ items }) => items);
    const known = new Map(touched.map(({ item }) => [item.text, item]));
    const sections = old.slice(0, keptBefore);
    for (;;) {
      while (keptStart < start) keptStart += old[keptFrom++].length;
      if (keptStart === start) break;
      const section = yield* this.readSection(text, start, known);
      sections.push(section);
      start += section.length;
    }

    this.text = text;
    this.pending.clear();
    return (this.sections = sections.concat(old.slice(keptFrom)));
  }

  private *readSection(text: string, start: number, known: ReadonlyMap<string, Item>): Work<ParsedSection> {
    const section = sectionAt(text, start);
    const items = [];
    for (const span of section.items) {
      const itemText = text.slice(span.start, span.end);
      let item = known.get(itemText) ?? this.pending.get(itemText);
      if (!item) {
        // A slice would keep this whole version of the text alive for as long as the item is.
        item = readItem(structuredClone(itemText), this.parser);
        this.pending.set(item.text, item);
        yield;
      }
      items.push({ item, offset: span.start - start });
    }
    return { length: section.end - start, items };
  }
}

/** The length of the common prefix or suffix of two texts. `part` slices a text, counting from that end. */
function commonLength(first: string, second: string, part: (whole: string, from: number, to: number) => string): number {
  const limit = Math.min(first.length, second.length);
  let length = 0;
  for (const step of [COMPARED_AT_ONCE, 1]) {
    while (length + step <= limit && part(first, length, length + step) === part(second, length, length + step)) length += step;
  }
  return length;
}
