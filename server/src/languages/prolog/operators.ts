// The operators of one file: those of ISO and SWI-Prolog, and those that the file declares.

import { keyOf, LIST, subterms, type Term } from './term';

/** An operator's priority, and the highest that its operands may have. */
export interface Operator {
  readonly priority: number;
  readonly left: number;
  readonly right: number;
}

const STANDARD: readonly (readonly [number, string, string])[] = [
  [1200, 'xfx', ':- --> =>'],
  [1200, 'fx', ':- ?-'],
  [1150, 'fx', 'dynamic discontiguous initialization meta_predicate module_transparent multifile public table'],
  [1150, 'fx', 'thread_local thread_initialization volatile'],
  [1105, 'xfy', '|'],
  [1100, 'xfy', ';'],
  [1050, 'xfy', '-> *->'],
  [1000, 'xfy', ','],
  [900, 'fy', '\\+'],
  [800, 'xfx', ':='],
  [700, 'xfx', '< = =.. =@= \\=@= =:= =< == =\\= > >= @< @=< @> @>= \\= \\== as is >:< :<'],
  [600, 'xfy', ':'],
  [500, 'yfx', '+ - /\\ \\/ xor'],
  [400, 'yfx', '* / // mod rdiv << >> rem div'],
  [200, 'xfx', '**'],
  [200, 'xfy', '^'],
  [200, 'fy', '- + \\'],
  [1, 'fx', '$'],
];

export class Operators {
  readonly prefix = new Map<string, Operator>();
  readonly infix = new Map<string, Operator>();
  readonly postfix = new Map<string, Operator>();

  constructor() {
    for (const [priority, type, names] of STANDARD) {
      for (const name of names.split(' ')) this.define(priority, type, name);
    }
  }

  /** Obeys each op/3 in a directive, which may be a module's list of exports. */
  declare(directive: Term): void {
    for (const term of subterms([directive])) {
      if (keyOf(term) !== 'op/3' || term.args[0].kind !== 'constant') continue;
      const [priority, type, names] = term.args;
      for (const { name, args } of subterms([names])) {
        if (args.length === 0 && (name !== '[]' || names.name !== LIST)) this.define(Number(priority.name), type.name, name);
      }
    }
  }

  private define(priority: number, type: string, name: string): void {
    const table = type.startsWith('f') ? this.prefix : type.endsWith('f') ? this.postfix : this.infix;
    const left = type.startsWith('y') ? priority : priority - 1;
    const right = type.endsWith('y') ? priority : priority - 1;
    if (priority > 0) table.set(name, { priority, left, right });
    else table.delete(name);
  }
}
