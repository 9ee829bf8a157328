// The local objects of a function, and the pointers to them. Each form sets all that it declares, and adds it to the scope.

import { braced, type Choices, type Lines } from '../configurations/choices';
import type { Scope } from './scope';
import type { Stores } from './stores';

export class Declarations {
  constructor(
    private readonly choices: Choices,
    private readonly stores: Stores,
    private readonly scope: Scope,
  ) {}

  any(): Lines {
    const { choices } = this;
    return choices.chance(50) ? this.object() : this.alias();
  }

  scalar(): Lines {
    const { choices, stores, scope } = this;
    const name = choices.name('v');
    const value = choices.chance(35) ? choices.literal() : scope.value();
    scope.scalars.push(name);
    if (choices.has('set by callee') && choices.chance(40)) return [`unsigned ${name};`, `put(&${name}, ${value});`];
    return [stores.number(name, value, { type: 'unsigned ' })];
  }

  array(): Lines {
    const { choices, stores, scope } = this;
    const name = choices.name('a');
    const lines = choices.chance(50)
      ? [stores.aggregate('unsigned ', `${name}[4]`, this.values(4))]
      : [`unsigned ${name}[4];`, ...this.fill(name)];
    scope.addArray(name);
    return lines;
  }

  record(): Lines {
    const name = this.choices.name('r');
    const layout = ([first, item, last]: string[]): string =>
      isDesignated ? `{ .first = ${first}, .items = { ${item} }, .last = ${last} }` : `{ ${first}, { ${item} }, ${last} }`;
    const isDesignated = this.choices.chance(50);
    const line = this.stores.aggregate('struct record ', name, this.values(3), layout);
    this.scope.addRecord(`&${name}`, `${name}.`);
    return [line];
  }

  private object(): Lines {
    const { choices, stores, scope } = this;
    const name = choices.name('o');
    return choices.form(
      {
        array: () => this.array(),
        record: () => this.record(),
        'static local': () => {
          scope.scalars.push(name);
          return [stores.number(name, choices.literal(), { type: 'static unsigned ' })];
        },
        union: () => {
          const line = stores.aggregate('union word ', name, this.values(1));
          scope.cells.push(`${name}.whole`);
          scope.parts.push(`${name}.bytes[${choices.below(2)}]`, `${name}.half.${choices.pick(['low', 'high'])}`);
          return [line];
        },
        string: () => {
          scope.strings.push(name);
          return [`char ${name}[12] = "a-b-c";`];
        },
        'heap array': () => {
          const lines = [...this.allocation('unsigned *', name, `4 * sizeof *${name}`), ...this.fill(name)];
          scope.addArray(name);
          scope.cleanup.push(`free(${name});`);
          return lines;
        },
        'heap record': () => {
          scope.addRecord(name, `${name}->`);
          scope.cleanup.push(`free(${name});`);
          return [`struct record *${name} = calloc(1, sizeof *${name});`, `if (!${name}) exit(1);`];
        },
        'two blocks from one call': () => {
          const [older, newer] = [name, choices.name('o')];
          const body = [`${older} = ${newer};`, ...this.allocation('', newer, 'sizeof(unsigned)')];
          body.push(stores.number(`*${newer}`, `${scope.value()} + i`));
          scope.cells.push(`*${older}`, `*${newer}`);
          scope.cleanup.push(`free(${older});`, `free(${newer});`);
          return [`unsigned *${older} = NULL, *${newer} = NULL;`, ...braced('for (unsigned i = 0; i < 2; i++)', body)];
        },
        list: () => this.list(name),
      },
      () => (choices.chance(50) ? this.scalar() : this.array()),
    );
  }

  private list(head: string): Lines {
    const { choices, stores, scope } = this;
    const push = [
      ...this.allocation('struct node *', 'fresh', 'sizeof *fresh'),
      stores.number('fresh->value', `${scope.value()} + i`),
      stores.number('fresh->weight', scope.value()),
      `fresh->next = ${head};`,
      `${head} = fresh;`,
    ];
    const shown = choices.chance(60) ? [`show(${head}->value);`] : [];
    scope.cells.push(`${head}->value`, `${head}->next->${choices.pick(['value', 'weight'])}`);
    scope.cleanup.push(
      ...braced(`while (${head})`, [`struct node *rest = ${head}->next;`, ...shown, `free(${head});`, `${head} = rest;`]),
    );
    return [`struct node *${head} = NULL;`, ...braced('for (unsigned i = 0; i < 3; i++)', push)];
  }

  /** Another way to reach what exists already. */
  private alias(): Lines {
    const { choices, stores, scope } = this;
    const name = choices.name('p');
    const address = scope.address();
    const pointer = (value: string): Lines => {
      scope.addPointer(name);
      return [stores.pointer(name, value, 'unsigned *')];
    };
    const recordPointer = (value: (record: string) => string): Lines => {
      const before = scope.records.length > 0 ? [] : this.record();
      const line = `struct record *${name} = ${value(choices.pick(scope.records))};`;
      scope.addRecord(name, `${name}->`);
      return [...before, line];
    };
    const disguised = (type: string, value: string): Lines => {
      scope.cells.push(`*(unsigned *)${name}`);
      return [`${type}${name} = ${value};`];
    };
    return choices.form(
      {
        'two targets': () => pointer(`${scope.condition()} ? ${address} : ${scope.address()}`),
        returned: () => pointer(`either(${scope.value()}, ${address}, ${scope.address()})`),
        'void pointer': () => disguised('void *', address),
        integer: () => disguised('uintptr_t ', `(uintptr_t)${address}`),
        'masked integer': () => {
          const mask = choices.name('m');
          return [`uintptr_t ${mask} = (uintptr_t)${address} ^ 5u;`, ...pointer(`(unsigned *)(${mask} ^ 5u)`)];
        },
        'char pointer': () => {
          scope.parts.push(`${name}[0]`, `${name}[${choices.below(4)}]`);
          return [`unsigned char *${name} = (unsigned char *)${address};`];
        },
        arithmetic: () => {
          const before = scope.arrays.length > 0 ? [] : this.array();
          scope.cells.push(`${name}[-1]`, `*${name}`, `*(${name} + 2)`);
          return [...before, stores.pointer(name, `&${choices.pick(scope.arrays)}[1]`, 'unsigned *')];
        },
        record: () => recordPointer((record) => record),
        container_of: () => recordPointer((record) => `container_of(&(${record})->last, struct record, last)`),
        'first member': () => recordPointer((record) => `(struct record *)&(${record})->first`),
        holder: () => {
          scope.addPointer(`${name}.to`);
          return [
            `struct holder ${name};`,
            choices.chance(50) ? `hold(&${name}, ${address});` : stores.pointer(`${name}.to`, address),
          ];
        },
        'pointer to pointer': () => {
          const [lines, outer] = [pointer(address), choices.name('p')];
          scope.addPointer(`*${outer}`);
          return [...lines, `unsigned **${outer} = &${name};`];
        },
      },
      () => pointer(address),
    );
  }

  private allocation(type: string, name: string, size: string): Lines {
    return [`${type}${name} = malloc(${size});`, `if (!${name}) exit(1);`];
  }

  private fill(array: string): Lines {
    if (this.choices.has('libc') && this.choices.chance(50)) return [`memset(${array}, 0, 4 * sizeof(unsigned));`];
    return braced('for (unsigned i = 0; i < 4; i++)', [this.stores.number(`${array}[i]`, `${this.scope.value()} + i`)]);
  }

  private values(count: number): string[] {
    return this.choices.times(count, count, () => this.scope.value());
  }
}
