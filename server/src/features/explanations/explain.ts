// Finds what a position asks about.

import type { Work } from '../../base/work';
import type { Span } from '../../graph/flow-graph';
import type { Snapshot } from '../../workspace/session';
import { fileOf, linesOf, proceduresAt } from '../locations';
import { PLAIN } from '../memory-words';
import { shifted, touches } from '../text';
import type { Asker, Explanation } from './explanation';
import { explainGlobalAt } from './globals';
import { type Name, namesAt } from './names';
import { explainDeclaration, explainRead } from './reads';
import { explainSite, explainWrite, isStore, siteOf } from './stores';

/**
 * Why the name at a cursor is needed or is not. Where the cursor is on none, it is about the store round the cursor, or else
 * about the line. A line is about its first store, or else its first name.
 */
export function* explainAt(snapshot: Snapshot, path: string, span: Span): Work<Explanation | undefined> {
  const asker = { snapshot, style: PLAIN };
  const file = fileOf(snapshot.translation, path);
  const skipped = file.skipped.find((each) => touches(each.span, span));
  if (skipped) return { verdict: 'pinned', summary: `Faint skips '${skipped.name}', because ${skipped.reason}.`, steps: [] };
  const names = namesAt(snapshot.translation, file, span);
  const stores = proceduresAt(file, span)
    .flatMap((placed) =>
      placed.procedure.sites.flatMap((site, index) => {
        const own = shifted(site.span, placed.offset);
        return isStore(site) && touches(own, span) ? [{ placed, index, start: own.start }] : [];
      }),
    )
    .sort((a, b) => a.start - b.start);

  if (span.start === span.end) {
    // The start of `p->x = 1` stands for the store, and not for the pointer.
    const name = names.find((each) => each.role === 'write' && each.span.start === names[0].span.start) ?? names.at(0);
    if (name) return yield* explainName(asker, name);
    const store = stores.at(-1);
    if (store) return yield* explainSite(asker, store.placed, store.index);
    const declared = yield* explainGlobalAt(asker, file, span);
    if (declared) return declared.explanation;
    const line = linesOf(file).spanOf(linesOf(file).positionAt(span.start).line);
    return line && line.start < line.end ? yield* explainAt(snapshot, path, line) : undefined;
  }
  const store = stores.find(({ start }) => start >= span.start);
  if (store) return yield* explainSite(asker, store.placed, store.index);
  const inOrder = names.toSorted((a, b) => a.offset + a.span.start - (b.offset + b.span.start) || b.span.end - a.span.end);
  const name = inOrder.find(({ role }) => role === 'write') ?? inOrder.at(0);
  return name ? yield* explainName(asker, name) : (yield* explainGlobalAt(asker, file, span))?.explanation;
}

export function explainName(asker: Asker, name: Name): Work<Explanation> {
  if (name.role === 'read') return explainRead(asker, name);
  const site = siteOf(name);
  if (site !== undefined) return explainSite(asker, name, site);
  return name.role === 'write' ? explainWrite(asker, name) : explainDeclaration(asker, name);
}
