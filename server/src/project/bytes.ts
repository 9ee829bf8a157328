// Which records may be read without naming a member. It follows each record's pointers through the untyped places that they
// pass, forwards from where they lose their type and backwards from where they gain it.

import { groupBy, obtain } from '../base/collections';
import { memoize } from '../base/memo';
import type { Work } from '../base/work';
import { reach } from '../solver/search';
import { isMember, isRecord, isResult, isUndeclared, nameOf, pointersTo, recordOf, unqualified } from './keys';
import { type End, placesFrom, recordsNextTo } from './moves';
import { Places } from './places';
import { Graph, type Relations } from './relations';

export interface ByteUses {
  /** The records for which there is a sign that their bytes are used. */
  readonly signs: ReadonlySet<string>;
  /** The records and members with no sign, and no proof of the opposite: they share a container with other types, say. */
  readonly unproved: ReadonlySet<string>;
  /** From a member to those that may be read in its place, or to which a pointer may lead. */
  readonly overlaps: Graph;
  /** The first members that are reached by a cast between a record and its start. */
  readonly starts: ReadonlySet<string>;
}

/** A record's first member, and the record that this is. */
type Head = readonly [member: string, inner: string];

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
  private readonly places: Places;
  private readonly signs = new Set<string>();
  private readonly unproved = new Set<string>();
  private readonly overlaps = new Graph();
  private readonly starts = new Set<string>();
  /** From a record to those that its untyped members may point to. */
  private readonly held = new Graph();
  private readonly firstMembers: ReadonlyMap<string, Head[]>;
  private readonly members = memoize(() => slotsIn(this.relations));

  constructor(
    private readonly relations: Relations,
    private readonly isOpen: (key: string) => boolean,
  ) {
    this.places = new Places(relations);
    this.firstMembers = groupBy(relations.graph('startsWith').pairs(), ([member]) => recordOf(member));
  }

  /** `record` is the `owner`, or stands for the arrays of pointers to it. */
  follow(record: string, owner: string): void {
    const { moves, unseen, mixing, userData } = this.places;
    const start = moves.endAt(record);
    const [entered, left] = [placesFrom(start.forward.places, 'forward'), placesFrom(start.backward.places, 'backward')];
    // A container that gives back what it was given explains the other types that it holds.
    const isContainer = (place: End): boolean =>
      (!place.isTransient || userData.has(place)) && entered.has(place) && left.has(place);
    const isPlain = (place: End): boolean => !isContainer(place) && !mixing.has(place);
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
    const isOutOfSight = (place: End): boolean => unseen.has(place) || (this.isOpen(place.key) && !isUndeclared(place.key));
    for (const { key } of entered) if (isMember(key) && !isUndeclared(key)) this.held.add(recordOf(key), owner);
    const hasNamesake = (this.relations.table('defines').get(record)?.length ?? 0) > 1;
    if (foreign.size > 0 || hasNamesake || [...entered, ...left].some(isOutOfSight)) this.unproved.add(owner);
  }

  finish(): ByteUses {
    const [embeds, pointsTo] = [this.relations.graph('embeds'), this.relations.graph('pointsTo')];
    const signs = reach(this.signs, embeds.after);
    // Whoever reads the bytes of a record's first member may read on, as in `send(&message.head)`.
    const heads = this.heads();
    const headsOf = groupBy(heads, ([, inner]) => inner);
    const headed = reach(this.signs, (inner) => headsOf.get(inner)?.map(([member]) => recordOf(member)) ?? []);
    // Code that can read a record may follow its pointers.
    const unproved = reach([...this.unproved, ...headed, ...measuredFromStart(this.relations), ...signs], (record) => [
      ...embeds.after(record),
      ...pointsTo.after(record),
      ...this.held.after(record),
    ]);
    for (const record of unproved)
      for (const other of this.places.namesakes.get(unqualified(record)) ?? []) this.overlap(record, other);
    // What is filled in, is never looked at and may get out of sight, is there for a reader out of sight.
    const sent = new Set(heads.filter(([, inner]) => headed.has(inner)).map(([member]) => member));
    const lookedAt = new Set(
      [...this.relations.table('reads').keys()].filter((key) => isMember(key) && !sent.has(key)).map(recordOf),
    );
    const outputs = [...unproved].filter((record) => !lookedAt.has(record));
    const reached = reach([...this.relations.table('mayBeReached').keys(), ...this.viewed(heads)], embeds.after);
    return {
      signs: new Set([...signs, ...outputs]),
      unproved: new Set([...unproved, ...reached]),
      overlaps: this.overlaps,
      starts: this.starts,
    };
  }

  /**
   * The records that may be read as a sibling. A record that is cast to from its first member, and that never becomes a pointer
   * to that, can only be a view of the others that start alike.
   */
  private viewed(heads: readonly Head[]): string[] {
    const { moves } = this.places;
    const isView = ([member, inner]: Head): boolean => {
      const [whole, start] = [moves.endAt(recordOf(member)), moves.endAt(inner)];
      const becomesStart = whole.forward.records.includes(start) || this.relations.table('pins').has(member);
      return start.forward.records.includes(whole) && !becomesStart;
    };
    const viewed = new Set(heads.filter(isView).map(([, inner]) => inner));
    return heads.filter(([, inner]) => viewed.has(inner)).map(([member]) => recordOf(member));
  }

  /** The first members that are records, each with that record, where a pointer to one is made from the whole. */
  private heads(): Head[] {
    const pins = this.relations.table('pins');
    return [...this.relations.graph('startsWith').pairs()].filter(([member]) => this.starts.has(member) || pins.has(member));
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

/** With its size, the address of a record's first member is all that it takes to read its bytes. */
function measuredFromStart(relations: Relations): string[] {
  return [...relations.graph('positions').pairs()]
    .filter(([member, position]) => position === '0' && relations.table('pins').has(member))
    .map(([member]) => recordOf(member))
    .filter((record) => relations.table('measures').has(record));
}

/** For each record, its members by position and name. */
function slotsIn(relations: Relations): Map<string, Map<string, string>> {
  const slots = new Map<string, Map<string, string>>();
  for (const [member, position] of relations.graph('positions').pairs())
    obtain(slots, recordOf(member), () => new Map()).set(`${position} ${nameOf(member)}`, member);
  return slots;
}
