// Writes the one-line stores of a program. Only the generator knows their types, so it also says how to change each value.

export interface Store {
  /** Where the target starts in the line, without its indentation. */
  readonly column: number;
  /** The line with another value stored. */
  readonly perturbed: string;
}

/** What perturbed pointers need. They point into its middle, so that they can move either way. */
export const DECOY = 'static unsigned decoy[16];';

export class Stores {
  /** By the text of the line, without its indentation. */
  readonly byLine = new Map<string, Store>();

  /** `type` makes it a declaration. */
  number(target: string, value: string, { type = '', operator = '=' } = {}): string {
    return this.add(type, `${target} ${operator}`, value, `(${value}) + 77u`);
  }

  /** Of an `unsigned *`. */
  pointer(target: string, value: string, type = ''): string {
    return this.add(type, `${target} =`, value, 'decoy + 8');
  }

  /** Declares an array, a struct or a union. `layout` puts the braces round the numbers. */
  aggregate(type: string, declarator: string, values: string[], layout = (all: string[]) => `{ ${all.join(', ')} }`): string {
    return this.add(type, `${declarator} =`, layout(values), layout(values.map((value) => `(${value}) + 77u`)));
  }

  /** The store is made by a macro, or inside a call that shows nothing of its value. */
  nested(form: 'macro' | 'operand', target: string, value: string): string {
    const lineWith = (stored: string): string =>
      form === 'macro' ? `SET(${target}, ${stored});` : `show((${target} = ${stored}) & 0u);`;
    this.byLine.set(lineWith(value), { column: form === 'macro' ? 0 : 'show(('.length, perturbed: lineWith(`(${value}) + 77u`) });
    return lineWith(value);
  }

  private add(type: string, head: string, value: string, otherValue: string): string {
    const line = `${type}${head} ${value};`;
    this.byLine.set(line, { column: type.length, perturbed: `${type}${head} ${otherValue};` });
    return line;
  }
}
