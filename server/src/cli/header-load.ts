/** A header that has been read takes some tens of bytes of memory for each of its characters. */
const MAX_SPARE_CHARACTERS = 1_500_000;

/** How much text the headers have that one thread keeps. */
export class HeaderLoad {
  private readonly held = new Set<string>();
  private characters = 0;
  /** The most that one program needed. To drop that much would only mean reading it again. */
  private needed = 0;

  get isTooGreat(): boolean {
    return this.characters - this.needed > MAX_SPARE_CHARACTERS;
  }

  /** Takes the length of each header of one program. */
  add(lengths: ReadonlyMap<string, number>): void {
    let own = 0;
    for (const [file, length] of lengths) {
      own += length;
      if (!this.held.has(file)) this.characters += length;
      this.held.add(file);
    }
    this.needed = Math.max(this.needed, own);
  }
}
