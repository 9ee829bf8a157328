// From a closed set of stores to text edits.

import { groupBy } from '../../../base/collections';
import { memoize } from '../../../base/memo';
import type { Removability } from '../../../graph/source-facts';
import type { Removal, TextEdit } from '../../language';
import type { Entity, ParsedFile } from '../syntax/ast';
import { withAlignmentKept } from './alignment';
import { Cleanup } from './cleanup';
import { withTheirComments } from './comments';
import { textOf } from './item-text';
import { keepUsed } from './keep-used';
import { layOut } from './layout';
import { type Cut, Patch } from './patch';
import { knowsNull } from './null-pointer';
import { type Outline, outlineOf } from './outline';
import { Plan, type Surroundings } from './plan';
import { purityIn, purityInFile } from './purity';
import { Rewriter } from './rewriter';
import { removalOf, worseOf } from './safety';
import type { Store } from '../syntax/store';

export interface RemovalContext {
  readonly files: readonly RemovalFile[];
  /** The stores that stay, even where nothing reads their variable any more. */
  readonly kept: readonly Store[];
  /** All the stores to a variable and its members. Undefined where it is pinned. */
  storesTo(entity: Entity, path: string): readonly Store[] | undefined;
}

export interface RemovalFile {
  readonly path: string;
  readonly text: string;
  readonly parsed: ParsedFile;
}

/** Whether the text that the stores share can be removed, whichever others go with it. */
export const removalOfCopies = memoize((stores: readonly Store[]): Removability => {
  const verdict = stores.map(removalOf).reduce(worseOf);
  if (verdict === 'impossible' || stores.length === 1) return verdict;
  const plan = new Plan(outlineOf(stores[0].item, stores[0].definition));
  for (const store of stores) plan.add(store);
  const patch = new Patch(plan.outline);
  new Rewriter(plan, patch).rewrite(plan.outline.definition);
  return patch.agreedCuts() ? verdict : 'impossible';
});

/** None of the stores is `impossible`. Undefined where they cannot go together all the same. */
export function removeStores(stores: readonly Store[], context: RemovalContext): Removal | undefined {
  const storesByFile = new Map<RemovalFile, Store[]>();
  let file: RemovalFile | undefined;
  for (const store of stores) {
    if (!file || !offsetsIn(file.parsed).has(store.item))
      file = context.files.find((candidate) => offsetsIn(candidate.parsed).has(store.item));
    if (!file) return undefined;
    if (!storesByFile.has(file)) storesByFile.set(file, []);
    storesByFile.get(file)?.push(store);
  }
  const removals = [];
  for (const [file, itsStores] of storesByFile) {
    const removal = removeFromFile(file, itsStores, context);
    if (!removal) return undefined;
    removals.push(removal);
  }
  return {
    edits: removals.flatMap((removal) => removal.edits),
    count: removals.reduce((sum, removal) => sum + removal.count, 0),
  };
}

/** Where a function cannot be tidied, as when a name needs a use in what would go, it only loses its stores. */
function removeFromFile(file: RemovalFile, stores: readonly Store[], context: RemovalContext): Removal | undefined {
  const untidied = new Set<Outline>();
  for (;;) {
    const result = attempt(file, stores, context, untidied);
    if ('edits' in result) return result;
    if (untidied.has(result)) return undefined;
    untidied.add(result);
  }
}

/** Gives the definition in which it fails, if it does. */
function attempt(
  file: RemovalFile,
  stores: readonly Store[],
  context: RemovalContext,
  untidied: ReadonlySet<Outline>,
): Removal | Outline {
  const offsetOf = ({ item }: Outline): number => offsetsIn(file.parsed).get(item) as number;
  const surroundingsOf = (outline: Outline): Surroundings => ({
    isPure: untidied.has(outline) ? purityIn(outline.item) : purityInFile(file.parsed),
    tidies: !untidied.has(outline),
    knowsNull: memoize(() =>
      knowsNull(file.text.slice(0, offsetOf(outline) + textOf(outline.item).spanOf(outline.definition).end)),
    ),
  });
  const cleanup = new Cleanup(file.parsed, (entity) => context.storesTo(entity, file.path), context.kept, surroundingsOf);
  for (const store of stores) cleanup.add(store);
  // Each is inserted before anything else at its place, and they keep the order of their declarations.
  const orphans = groupBy(
    cleanup.finish().sort((one, other) => (one.declared?.declarator.first ?? 0) - (other.declared?.declarator.first ?? 0)),
    ({ outline }) => outline,
  );
  const cuts: Cut[] = [];
  let count = 0;
  for (const [outline, plan] of cleanup.plans) {
    const [patch, offset] = [new Patch(outline), offsetOf(outline)];
    if (!(orphans.get(outline) ?? []).every((orphan) => keepUsed(patch, plan, orphan))) return outline;
    new Rewriter(plan, patch).rewrite(outline.definition);
    const agreed = patch.agreedCuts();
    if (!agreed) return outline;
    for (const cut of agreed) cuts.push({ ...cut, start: cut.start + offset, end: cut.end + offset });
    count += new Set([...plan.stores, ...plan.initializers].map(({ first }) => outline.item.tokens[first].start)).size;
  }
  const edits = withAlignmentKept(file.text, layOut(file.text, withTheirComments(file.text, cuts)));
  return { edits: edits.map((edit): TextEdit => ({ ...edit, path: file.path })), count };
}

const offsetsIn = memoize(({ items }: ParsedFile) => new Map(items.map(({ item, offset }) => [item, offset])));
