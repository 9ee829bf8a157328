// The untyped places of a project, joined by the moves of pointers, and how much is known of what each does with one.

import { groupBy } from '../base/collections';
import {
  BYTES,
  functionOf,
  isIndirect,
  isLocal,
  isMember,
  isOfFunction,
  isRecord,
  isTransient,
  isUndeclared,
  ownerOf,
  pointersTo,
  recordOf,
  unqualified,
} from './keys';
import { type End, Moves, placesFrom, recordsNextTo } from './moves';
import type { Relations } from './relations';

/** An allocator treats blocks as bytes, but that is no sign of a reader. */
const ALLOCATOR = /alloc|free/i;

export class Places {
  readonly moves = new Moves();
  /** The places that belong to code which is not seen, and which may well do nothing with a pointer. */
  readonly unseen = new Set<End>();
  /** Those that serve many types: an allocator's, and those that stand for several members or functions. */
  readonly mixing = new Set<End>();
  /** The parameters through which unknown code gets data for a callback. */
  readonly userData = new Set<End>();
  /** The records that are defined, by their key without a file's number. */
  readonly namesakes: ReadonlyMap<string, readonly string[]>;

  constructor(private readonly relations: Relations) {
    const { moves } = this;
    const defined = relations.table('defines');
    this.namesakes = groupBy([...defined.keys()].filter(isRecord), unqualified);
    const meaningsOf = this.meanings();
    for (const [from, to] of relations.graph('moves').pairs())
      for (const source of meaningsOf(from))
        for (const target of meaningsOf(to)) if (source !== target) moves.add(source, target);
    for (const [from, to] of relations.graph('handsBack').pairs()) {
      if (defined.has(from)) continue;
      moves.add(from, to);
      this.userData.add(moves.endAt(from));
    }
    // A stub drops the pointer, and shows nothing of what the real function does with it.
    const mayBeStubs = [...moves.ends.values()].filter((end) => relations.table('mayBeStubs').has(end.key));
    const stubs = new Set(mayBeStubs.filter(leadsNowhere));
    // With a typed pointer, it cannot be told from a function that has nothing to do in some configuration.
    const readers = new Set([...relations.table('reads').keys()].filter(isTransient).map(functionOf));
    for (const end of mayBeStubs) if (!stubs.has(end) && !readers.has(functionOf(end.key))) this.unseen.add(end);
    for (const [key, end] of moves.ends)
      if (!isRecord(key) && !isLocal(key) && !isUndeclared(key)) this.classify(end, stubs.has(end));
  }

  private classify(end: End, dropsPointer: boolean): void {
    const [{ relations }, place] = [this, end.key];
    const isKnown =
      (relations.table('defines').has(place) && !relations.mayBeOfLibrary(place)) || relations.table('holdsPointers').has(place);
    const isOfAllocator = isOfFunction(place) && ALLOCATOR.test(ownerOf(place));
    const isBlind = isOfFunction(place) && !relations.table('handlesBytes').has(place);
    const hasNamesake = isMember(place) && (relations.table('defines').get(place)?.length ?? 0) > 1;
    if (isOfAllocator || hasNamesake || (isBlind && isIndirect(place))) this.mixing.add(end);
    // Such as a device's register.
    if (isMember(place) && relations.table('pins').has(place)) this.unseen.add(end);
    const isStub = dropsPointer && !isOfAllocator && !isBlind;
    const isInUnparsedText = relations.isNamedIn('unparsedWords', place);
    // A caller in C++ has the record's declaration and names the members, but one in assembly goes by their offsets.
    const isReadThere = isInUnparsedText && (!end.isTransient || relations.isNamedIn('goesByLayout', place));
    if (!isKnown && (isIndirect(place) || isOfAllocator || isBlind)) this.unseen.add(end);
    else if (!isKnown || isStub || isReadThere) this.expose(place);
    else if (isInUnparsedText) this.unseen.add(end);
  }

  /** Gives what each end of a move stands for. That is nothing where it ignores the pointer. */
  private meanings(): (key: string) => readonly string[] {
    const { relations } = this;
    const defined = relations.table('defines');
    const lookedInto = new Set(
      [...relations.undefinedMembersIn('reads'), ...relations.undefinedMembersIn('stores')].map(recordOf),
    );
    return (key) => {
      if (defined.has(key)) return [key];
      // The other files know a private record only as an incomplete type.
      const record = isRecord(key) && key.replace('*', '');
      const privates = record && !lookedInto.has(record) && !defined.has(record) && this.namesakes.get(record);
      if (record) return privates ? privates.map((each) => (record === key ? each : pointersTo(each))) : [key];
      return relations.table('ignoresPointers').has(key) ? [] : [key];
    };
  }

  private expose(place: string): void {
    this.moves.add(place, BYTES);
    this.moves.add(BYTES, place);
  }
}

/** Whether a parameter's pointer gets no further than locals and other parameters. */
function leadsNowhere(parameter: End): boolean {
  const passesOn = (place: End): boolean => place.isTransient;
  const holders = [parameter, ...placesFrom(parameter.forward.places, 'forward', passesOn)];
  return (
    [...recordsNextTo(holders, 'forward')].length === 0 && holders.every(({ forward }) => [...forward.places].every(passesOn))
  );
}
