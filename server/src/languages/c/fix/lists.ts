// Takes declarators out of declarations and elements out of initialisers, with the comments that are about them alone.

import { groupBy } from '../../../base/collections';
import type { ListElement } from '../../../project/summary';
import { Page, withTheirComments } from './comments';
import { type Edit, layOut } from './layout';
import type { Cut } from './patch';

export function removeElements(text: string, elements: readonly ListElement[]): Edit[] {
  const page = new Page(text);
  const edits = [...groupBy(elements, ({ whole }) => whole.start).values()]
    .flatMap((list) => editsOfList(page, list[0], new Set(list.map(({ index }) => index))))
    .sort((one, other) => one.start - other.start || other.end - one.end);
  const cuts: Cut[] = [];
  for (const edit of edits) {
    // An initialiser may lie in a declaration or an element that goes too.
    if (edit.start >= (cuts.at(-1)?.end ?? 0)) cuts.push({ ...edit, rank: 0, takesComments: true, isWhole: edit.text === '' });
  }
  return layOut(text, withTheirComments(text, cuts));
}

/** Each element takes along the comma or the semicolon after it. */
function editsOfList(page: Page, { elements, whole, emptied }: ListElement, gone: ReadonlySet<number>): Edit[] {
  if (gone.size === elements.length) return [{ ...whole, text: emptied }];
  const separators = elements.map(({ end }) => page.separatorAfter(end));
  const firstKept = elements.findIndex((_, index) => !gone.has(index));
  const edits = [...gone].map((index) => {
    // A kept declarator moves up to its specifiers.
    const leads = elements[0].start > whole.start && index < firstKept;
    const { end } = separators[index];
    return { start: elements[index].start, end: leads ? page.endOfSpace(page.endOfRemarks(end)) : end, text: '' };
  });
  const [lastKept, closing] = [separators.findLast((_, index) => !gone.has(index)) as Edit, separators[separators.length - 1]];
  return lastKept.text === closing.text ? edits : [...edits, { ...lastKept, text: closing.text }];
}
