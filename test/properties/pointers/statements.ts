// The statements of a function. None has two effects in an unspecified order, loops have constant bounds, and a function
// calls only earlier ones, or itself with a smaller depth. So every program ends, and has no undefined behaviour.

import { braced, type Choices, type Lines } from '../configurations/choices';
import type { Scope } from './scope';
import type { Stores } from './stores';

export type Parameter = 'pointer' | 'array' | 'record';

export interface Callee {
  readonly name: string;
  /** Those after `x`, and after `depth` if it is recursive. */
  readonly parameters: readonly Parameter[];
  readonly isRecursive: boolean;
}

/** The library's functions that take an address and a value. */
const ACTIONS = ['put', 'put_if_odd', 'put_byte', 'add', 'exchange', 'inspect', 'pass_on'];
const MAX_DEPTH = 2;

export class Statements {
  constructor(
    private readonly choices: Choices,
    private readonly stores: Stores,
    private readonly scope: Scope,
  ) {}

  any(depth = 0): Lines {
    const { choices, scope } = this;
    const block = (): Lines => choices.times(1, 2, () => this.any(depth + 1)).flat();
    if (depth >= MAX_DEPTH || choices.chance(65)) return this.simple();
    if (choices.chance(55)) return this.storedTwice(() => (choices.chance(35) ? [] : this.any(depth + 1)));
    if (choices.chance(25)) return braced(`for (unsigned k${depth} = 0; k${depth} < 2; k${depth}++)`, block());
    return [...braced(`if (${scope.condition()})`, block()), ...(choices.chance(30) ? braced('else', block()) : [])];
  }

  /** A store, what `between` gives, and a store through the same path. */
  storedTwice(between: () => Lines, place = this.scope.place()): Lines {
    const shown = this.choices.chance(40) ? [`show(${place});`] : [];
    return [this.store(place), ...between(), this.store(place), ...shown];
  }

  /** The scope must have an object for each of the parameters. */
  call({ name, parameters, isRecursive }: Callee, depth = '2'): Lines {
    const { choices, stores, scope } = this;
    const shared = scope.address();
    const argument = {
      pointer: () => (choices.has('same object twice') && choices.chance(70) ? shared : scope.address()),
      array: () => choices.pick(scope.arrays),
      record: () => choices.pick(scope.records),
    };
    const value = choices.chance(50) ? 'x' : scope.value();
    const call = `${name}(${[value, ...(isRecursive ? [depth] : []), ...parameters.map((kind) => argument[kind]())].join(', ')})`;
    return [choices.pick([`${call};`, `show(${call});`, stores.number(scope.scalar(), call)])];
  }

  /** The starter waits at once, so there is no race. */
  thread(routine: string): Lines {
    const start = `if (pthread_create(&thread, NULL, ${routine}, ${this.scope.address()})) exit(1);`;
    return braced('', ['pthread_t thread;', start, 'pthread_join(thread, NULL);']);
  }

  /** Another thread reads the first of two stores. */
  watchedStores(): Lines {
    return braced('', [
      'pthread_t thread;',
      this.stores.pointer('watched', this.scope.address(), 'unsigned *'),
      'sem_init(&asked, 0, 0);',
      'sem_init(&answered, 0, 0);',
      'if (pthread_create(&thread, NULL, watch, watched)) exit(1);',
      ...this.storedTwice(() => ['sem_post(&asked);', 'sem_wait(&answered);'], '*watched'),
      'pthread_join(thread, NULL);',
    ]);
  }

  private store(place = this.scope.place()): string {
    const { choices, stores, scope } = this;
    if (choices.has('nested store') && choices.chance(30))
      return stores.nested(choices.pick(['macro', 'operand'] as const), place, scope.value());
    return stores.number(place, scope.value(), { operator: choices.chance(85) ? '=' : choices.pick(['+=', '^=']) });
  }

  private simple(): Lines {
    const { choices, stores, scope } = this;
    if (choices.chance(12)) return [`show(${scope.place()});`];
    if (choices.chance(45)) return [this.store()];
    const action = (): string => choices.pick(ACTIONS);
    const operands = (): string => `${scope.address()}, ${scope.value()}`;
    return choices.form(
      {
        'out-parameter': () => [`${action()}(${operands()});`],
        'two out-parameters': () => {
          const first = scope.address();
          return [
            `${choices.pick(['split', 'relay'])}(${first}, ${choices.chance(40) ? first : scope.address()}, ${scope.value()});`,
          ];
        },
        callback: () => [`apply(${action()}, ${operands()});`],
        'function pointer': () =>
          braced('', [
            `void (*action)(unsigned *, unsigned) = ${scope.condition()} ? ${action()} : ${action()};`,
            `action(${operands()});`,
          ]),
        kept: () => [choices.chance(50) ? `keep(${scope.address()});` : stores.pointer('kept', scope.address())],
        'late escape': () => this.lateEscape(),
        'moved pointer': () => this.withOneOf(scope.pointers, (pointer) => [stores.pointer(pointer, scope.address())]),
        'pointer to pointer': () => this.withOneOf(scope.pointers, (pointer) => [`aim(&${pointer}, ${scope.address()});`]),
        arithmetic: () =>
          this.withOneOf(scope.arrays, (array) =>
            braced('', [
              stores.pointer('cursor', array, 'unsigned *'),
              ...choices.times(1, 3, () => this.store('*cursor++')),
              this.store('*cursor'),
            ]),
          ),
        libc: () => this.libraryCall(),
        string: () => this.withOneOf(scope.strings, (string) => this.onString(string)),
        record: () =>
          this.withOneOf(scope.records, (record) => [`*${record} = *${choices.pick(scope.records)};`.replaceAll('*&', '')]),
        bytes: () => this.withOneOf(scope.records, (record) => [`show(hash(${record}, sizeof(struct record)));`]),
        qsort: () => this.withOneOf(scope.arrays, (array) => [`qsort(${array}, 4, sizeof(unsigned), compare);`]),
      },
      () => [this.store()],
    );
  }

  /** A new local is stored to before and after its address is kept, in one round of a loop or in the next. */
  private lateEscape(): Lines {
    const { choices, stores, scope } = this;
    const [name, round] = [choices.name('e'), choices.name('k')];
    const steps = [
      () => [this.store(name)],
      () => [this.store(name)],
      () => [`keep(&${name});`],
      () => braced(`if (${round})`, [choices.chance(50) ? `keep(&${name});` : this.store(name)]),
      () => ['show(*kept);'],
    ];
    return braced('', [
      stores.number(name, scope.value(), { type: 'unsigned ' }),
      ...braced(`for (unsigned ${round} = 0; ${round} < 2; ${round}++)`, choices.times(3, 6, () => choices.pick(steps)()).flat()),
      'keep(&resting);',
    ]);
  }

  /** Some sizes cover only a part of the target. */
  private libraryCall(): Lines {
    const { choices, stores, scope } = this;
    const isArray = scope.arrays.length > 0 && choices.chance(50);
    const object = (): string => (isArray ? choices.pick(scope.arrays) : scope.address());
    const size = choices.pick(isArray ? ['4 * sizeof(unsigned)', 'sizeof(unsigned)'] : ['sizeof(unsigned)', '1']);
    return choices.pick([
      () => [`memset(${object()}, (int)(${scope.value()} & 7u), ${size});`],
      () => [`memmove(${object()}, ${object()}, ${size});`],
      () => [`show(memcmp(${object()}, ${object()}, ${size}) == 0);`],
      // `memcpy` needs objects that do not overlap.
      () => braced('', [stores.aggregate('unsigned ', 'source[4]', [scope.value()]), `memcpy(${object()}, source, ${size});`]),
      () => braced('', ['unsigned copy[4];', `memcpy(copy, ${object()}, ${size});`, 'show(*(unsigned char *)copy);']),
    ])();
  }

  /** None touches the last `char`, which stays zero. */
  private onString(string: string): Lines {
    const { choices, stores, scope } = this;
    const letter = (target: string): string => stores.number(target, `'a' + ${scope.value()} % 26u`);
    return choices.pick([
      () => [`snprintf(${string}, sizeof ${string}, "%u-", ${scope.value()} % 1000u);`],
      () => [`strcpy(${string}, "d-e");`],
      () => [letter(`${string}[${choices.below(4)}]`)],
      () => braced('', [`char *dash = strchr(${string}, '-');`, ...braced('if (dash)', [letter('*dash')])]),
      () => [`show((unsigned)strlen(${string}));`],
      () => [`puts(${string});`],
    ])();
  }

  private withOneOf(names: readonly string[], build: (name: string) => Lines): Lines | undefined {
    return names.length > 0 ? build(this.choices.pick(names)) : undefined;
  }
}
