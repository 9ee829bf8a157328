// What one function can reach, and expressions over that. Every object is set when it is declared and lives until the
// function returns, and every index is masked. So any place can be read or written, and any pointer can take any address.

import type { Choices, Lines } from '../configurations/choices';

export class Scope {
  /** Named variables of type `unsigned`. */
  readonly scalars: string[] = [];
  /** Other lvalues of type `unsigned`. */
  readonly cells: string[] = [];
  /** Lvalues of narrower types. */
  readonly parts: string[] = [];
  /** Each gives the address of four `unsigned`. */
  readonly arrays: string[] = [];
  /** Each gives the address of a `struct record`. */
  readonly records: string[] = [];
  /** Lvalues of type `unsigned *` that may be given any address in this scope. */
  readonly pointers: string[] = [];
  /** Arrays of twelve `char` that hold a string. */
  readonly strings: string[] = [];
  /** What has to run before the function returns. */
  readonly cleanup: Lines = [];

  constructor(
    private readonly choices: Choices,
    outer?: Scope,
  ) {
    for (const kind of ['scalars', 'cells', 'arrays', 'records'] as const) this[kind].push(...(outer?.[kind] ?? []));
  }

  addArray(array: string): void {
    const { choices } = this;
    this.arrays.push(array);
    this.cells.push(`${array}[${choices.below(4)}]`, `${array}[${this.index()}]`);
    if (choices.has('arithmetic')) this.cells.push(`*(${array} + ${choices.below(4)})`);
  }

  /** `access` is what precedes a member's name. */
  addRecord(address: string, access: string): void {
    this.records.push(address);
    this.cells.push(`${access}first`, `${access}last`);
    if (this.choices.chance(60)) this.addArray(`${access}items`);
  }

  addPointer(pointer: string): void {
    this.pointers.push(pointer);
    this.cells.push(`*${pointer}`);
  }

  scalar(): string {
    return this.recent(this.scalars);
  }

  /** An lvalue of some unsigned type. */
  place(): string {
    return this.parts.length > 0 && this.choices.chance(20) ? this.recent(this.parts) : this.cell();
  }

  /** An expression of type `unsigned *`. */
  address(): string {
    const { choices } = this;
    if (this.arrays.length > 0 && choices.has('arithmetic') && choices.chance(20))
      return `(${choices.pick(this.arrays)} + (${this.index()}))`;
    const cell = choices.chance(35) ? this.scalar() : this.cell();
    return cell.startsWith('*') ? cell.slice(1) : `&${cell}`;
  }

  /** An expression without effects. Many read no memory, or else nearly every store would be needed. */
  value(): string {
    const { choices } = this;
    const operand = (): string => (choices.chance(40) ? this.place() : choices.pick(['x', this.scalar(), choices.literal()]));
    return choices.chance(55) ? operand() : `(${operand()} ${choices.pick(['+', '^', '* 3u +'])} ${operand()})`;
  }

  condition(): string {
    const { choices } = this;
    const tested = choices.chance(40) ? 'x' : this.place();
    return choices.pick([`${tested} & 1u`, `${tested} > ${1 + choices.below(30)}u`, `${tested} % 3u == 1u`]);
  }

  private cell(): string {
    return this.cells.length > 0 && this.choices.chance(70) ? this.recent(this.cells) : this.scalar();
  }

  private index(): string {
    return this.scalars.length > 0 ? `${this.scalar()} & 3u` : '1';
  }

  /** Later names are preferred, so that locals are used more than statics. */
  private recent(names: readonly string[]): string {
    return names[Math.max(this.choices.below(names.length), this.choices.below(names.length))];
  }
}
