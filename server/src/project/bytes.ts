// Which records may be read without naming a member. It follows each record's pointers through the untyped places that they
// pass, forwards from where they lose their type and backwards from where they gain it.

import { groupBy, obtain } from '../base/collections';
import { memoize } from '../base/memo';
import type { Work } from '../base/work';
import { reach } from '../solver/search';
import {
  BYTES,
  functionOf,
  isIndirect,
  isLocal,
  isMember,
  isOfFunction,
  isRecord,
  isResult,
  isTransient,
  isUndeclared,
  nameOf,
  ownerOf,
  pointersTo,
  recordOf,
  unqualified,
} from './keys';
import { type End, Moves, placesFrom, recordsNextTo } from './moves';
import { Graph, type Relations } from './relations';

export interface ByteUses {
  /** The records for which there is a sign that their bytes are used. */
  readonly signs: ReadonlySet<string>;
  /** Those for which there is no sign, and no proof of the opposite: they share a container with other types, say. */
  readonly unproved: ReadonlySet<string>;
  /** From a member to those that may be read in its place, or to which a pointer may lead. */
  readonly overlaps: Graph;
  /** The first members that are reached by a cast between a record and its start. */
  readonly starts: ReadonlySet<string>;
}

/** An allocator treats blocks as bytes, but that is no sign of a reader. */
const ALLOCATOR = /alloc|free/i;

/** `isOpen` tells the places that code outside the project can get at. */
export function* byteUsesOf(relations: Relations, isOpen: (key: string) => boolean): Work<ByteUses> {
  const search = new ByteSearch(relations, isOpen);
  // A record may start with a library's, as a message does with its header.
  const starts = [...relations.graph('startsWith').pairs()].map(([, inner]) => inner);
  for (const record of new Set([...relations.table('defines').keys(), ...starts])) {
    if (!isRecord(record)) continue;
    search.follow(record, record);
    search.follow(pointersTo(record), record);
    yield;
  }
  return search.finish();
}

class ByteSearch {
  private readonly moves = new Moves();
  private readonly signs = new Set<string>();
  private readonly unproved = new Set<string>();
  private readonly overlaps = new Graph();
  private readonly starts = new Set<string>();
  /** From a record to those that its untyped members may point to. */
  private readonly held = new Graph();
  /** The places that belong to code which is not seen, and which may well do nothing with a pointer. */
  private readonly unseen = new Set<End>();
  /** Those that serve many types: an allocator's, and those that stand for several members or functions. */
  private readonly mixing = new Set<End>();
  /** The parameters through which unknown code gets data for a callback. */
  private readonly userData = new Set<End>();
  private readonly firstMembers: ReadonlyMap<string, (readonly [string, string])[]>;
  private readonly members = memoize(() => slotsIn(this.relations));
  private readonly namesakes = memoize(() => groupBy([...this.relations.table('defines').keys()].filter(isRecord), unqualified));

  constructor(
    private readonly relations: Relations,
    private readonly isOpen: (key: string) => boolean,
  ) {
    const defined = relations.table('defines');
    this.firstMembers = groupBy(relations.graph('startsWith').pairs(), ([member]) => recordOf(member));
    const meaningsOf = this.meanings();
    for (const [from, to] of relations.graph('moves').pairs())
      for (const source of meaningsOf(from))
        for (const target of meaningsOf(to)) if (source !== target) this.moves.add(source, target);
    for (const [from, to] of relations.graph('handsBack').pairs()) {
      if (defined.has(from)) continue;
      this.moves.add(from, to);
      this.userData.add(this.moves.endAt(from));
    }
    // A stub drops the pointer, and shows nothing of what the real function does with it.
    const mayBeStubs = [...this.moves.ends.values()].filter((end) => relations.table('mayBeStubs').has(end.key));
    const stubs = new Set(mayBeStubs.filter(leadsNowhere));
    // With a typed pointer, it cannot be told from a function that has nothing to do in some configuration.
    const readers = new Set([...relations.table('reads').keys()].filter(isTransient).map(functionOf));
    for (const end of mayBeStubs) if (!stubs.has(end) && !readers.has(functionOf(end.key))) this.unseen.add(end);
    for (const [place, end] of this.moves.ends) {
      if (isRecord(place) || isLocal(place) || isUndeclared(place)) continue;
      const isKnown = this.isKnown(place);
      const isOfAllocator = isOfFunction(place) && ALLOCATOR.test(ownerOf(place));
      const isBlind = isOfFunction(place) && !relations.table('handlesBytes').has(place);
      const hasNamesake = isMember(place) && (defined.get(place)?.length ?? 0) > 1;
      // Such as a device's register.
      if (isMember(place) && relations.table('pins').has(place)) this.unseen.add(end);
      if (isOfAllocator || hasNamesake || (isBlind && isIndirect(place))) this.mixing.add(end);
      const isStub = stubs.has(end) && !isOfAllocator && !isBlind;
      const isInUnparsedText = relations.isNamedIn('unparsedWords', place);
      // A caller in C++ has the record's declaration and names the members, but one in assembly goes by their places.
      const isReadThere = isInUnparsedText && (!end.isTransient || relations.isNamedIn('goesByLayout', place));
      if (!isKnown && (isIndirect(place) || isOfAllocator || isBlind)) this.unseen.add(end);
      else if (!isKnown || isStub || isReadThere) this.expose(place);
      else if (isInUnparsedText) this.unseen.add(end);
    }
  }

  /** `record` is the `owner`, or stands for the arrays of pointers to it. */
  follow(record: string, owner: string): void {
    const start = this.moves.endAt(record);
    const [entered, left] = [placesFrom(start.forward.places, 'forward'), placesFrom(start.backward.places, 'backward')];
    // A container that gives back what it was given explains the other types that it holds.
    const isContainer = (place: End): boolean =>
      (!place.isTransient || this.userData.has(place)) && entered.has(place) && left.has(place);
    const isPlain = (place: End): boolean => !isContainer(place) && !this.mixing.has(place);
    const after = placesFrom(start.forward.places, 'forward', isPlain);
    const before = placesFrom(start.backward.places, 'backward', isPlain);
    const sure = [
      ...recordsNextTo([start, ...after, ...aliasesOf(start, before, isPlain)], 'forward'),
      ...recordsNextTo([start, ...before], 'backward'),
    ];
    const possible = [...recordsNextTo(entered, 'forward'), ...recordsNextTo(left, 'backward')];
    const isForeign = (other: string): boolean => !this.startsWith(record, other) && !this.startsWith(other, record);
    if (sure.filter(isForeign).length > 0 || this.relations.isNamedIn('unparsedWords', owner)) this.signs.add(owner);
    const foreign = new Set(possible.filter(isForeign));
    for (const other of foreign) this.overlap(record, other);
    const isOutOfSight = (place: End): boolean => this.unseen.has(place) || (this.isOpen(place.key) && !isUndeclared(place.key));
    for (const { key } of entered) if (isMember(key) && !isUndeclared(key)) this.held.add(recordOf(key), owner);
    const hasNamesake = (this.relations.table('defines').get(record)?.length ?? 0) > 1;
    if (foreign.size > 0 || hasNamesake || [...entered, ...left].some(isOutOfSight)) this.unproved.add(owner);
  }

  finish(): ByteUses {
    const [embeds, pointsTo] = [this.relations.graph('embeds'), this.relations.graph('pointsTo')];
    const signs = reach(this.signs, embeds.after);
    // Whoever reads the bytes of a record's first member may read on, as in `send(&message.head)`.
    const heads = [...this.relations.graph('startsWith').pairs()].filter(
      ([member]) => this.starts.has(member) || this.relations.table('pins').has(member),
    );
    const headsOf = groupBy(heads, ([, inner]) => inner);
    const headed = reach(this.signs, (inner) => headsOf.get(inner)?.map(([member]) => recordOf(member)) ?? []);
    // The address of any first member serves for that, where the record's size is at hand.
    const measured = [...this.relations.graph('positions').pairs()]
      .filter(([member, position]) => position === '0' && this.relations.table('pins').has(member))
      .map(([member]) => recordOf(member))
      .filter((record) => this.relations.table('measures').has(record));
    // Code that can read a record may follow its pointers.
    const unproved = reach([...this.unproved, ...headed, ...measured, ...signs], (record) => [
      ...embeds.after(record),
      ...pointsTo.after(record),
      ...this.held.after(record),
    ]);
    for (const record of unproved)
      for (const other of this.namesakes().get(unqualified(record)) ?? []) this.overlap(record, other);
    // What is filled in, is never looked at and may get out of sight, is there for a reader out of sight.
    const sent = new Set(heads.filter(([, inner]) => headed.has(inner)).map(([member]) => member));
    const lookedAt = new Set(
      [...this.relations.table('reads').keys()].filter((key) => isMember(key) && !sent.has(key)).map(recordOf),
    );
    const outputs = [...unproved].filter((record) => !lookedAt.has(record));
    return { signs: new Set([...signs, ...outputs]), unproved, overlaps: this.overlaps, starts: this.starts };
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
      const privates = record && !lookedInto.has(record) && !defined.has(record) && this.namesakes().get(record);
      if (record) return privates ? privates.map((each) => (record === key ? each : pointersTo(each))) : [key];
      return relations.table('ignoresPointers').has(key) ? [] : [key];
    };
  }

  private isKnown(place: string): boolean {
    const { relations } = this;
    return (
      (relations.table('defines').has(place) && !relations.mayBeOfLibrary(place)) || relations.table('holdsPointers').has(place)
    );
  }

  private expose(place: string): void {
    this.moves.add(place, BYTES);
    this.moves.add(BYTES, place);
  }

  /** Whether the inner record lies at the start of the outer one. The members on the way count as used. */
  private startsWith(outer: string, inner: string, depth = 0): boolean {
    if (outer === inner) return true;
    const firsts = depth < this.firstMembers.size ? (this.firstMembers.get(outer) ?? []) : [];
    const first = firsts.find(([, record]) => this.startsWith(record, inner, depth + 1));
    if (first) this.starts.add(first[0]);
    return first !== undefined;
  }

  /** A record is read as another that it starts with, member by member, or as one that has the same tag first. */
  private overlap(record: string, other: string): void {
    const [own, twins] = [record, other].map((each) => this.members().get(each));
    if (!own || !twins) return;
    const common = [...own].filter(([slot]) => twins.has(slot));
    const isPrefix = common.length === Math.min(own.size, twins.size);
    for (const [slot, member] of common)
      if (isPrefix || slot.startsWith('0 ')) this.overlaps.add(twins.get(slot) as string, member);
  }
}

/**
 * Where else the pointers go that become pointers to the record, as in `header = buffer; write(fd, buffer, n)`.
 * What an allocator returns to one caller it returns to no other, and what it does with its own header is its business.
 */
function aliasesOf(record: End, sources: ReadonlySet<End>, isPlain: (place: End) => boolean): Set<End> {
  const staysInCall = (place: End): boolean => isPlain(place) && !isResult(place.key);
  const own = placesFrom(record.backward.places, 'backward', staysInCall);
  const kept = [...placesFrom(sources, 'forward', staysInCall)].filter((place) => !place.isTransient);
  return new Set([...placesFrom(own, 'forward', staysInCall), ...placesFrom(kept, 'forward', isPlain)]);
}

/** Whether a parameter's pointer gets no further than locals and other parameters. */
function leadsNowhere(parameter: End): boolean {
  const passesOn = (place: End): boolean => place.isTransient;
  const holders = [parameter, ...placesFrom(parameter.forward.places, 'forward', passesOn)];
  return (
    [...recordsNextTo(holders, 'forward')].length === 0 && holders.every(({ forward }) => [...forward.places].every(passesOn))
  );
}

/** For each record, its members by position and name. */
function slotsIn(relations: Relations): Map<string, Map<string, string>> {
  const slots = new Map<string, Map<string, string>>();
  for (const [member, position] of relations.graph('positions').pairs())
    obtain(slots, recordOf(member), () => new Map()).set(`${position} ${nameOf(member)}`, member);
  return slots;
}
