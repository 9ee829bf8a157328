// Types and small functions that each do one thing with a pointer. A program has only those that it names.

import { braced, type Lines } from '../configurations/choices';
import type { Stores } from './stores';

/** The definitions that `text` needs. */
export function libraryFor(text: string, stores: Stores): Lines {
  const needed: Lines = [];
  for (const [name, lines] of Object.entries(definitions(stores)).reverse())
    if (new RegExp(`\\b${name}\\b`).test([text, ...needed].join('\n'))) needed.unshift(...lines);
  return needed;
}

/** By name. Each uses only earlier ones. No type whose bytes are read has padding. */
function definitions(stores: Stores): Record<string, Lines> {
  const record = (head: string, ...members: Lines): Lines => [...braced(head, members).slice(0, -1), '};'];
  const define = (head: string, ...body: Lines): Lines => braced(`static ${head}`, body);
  const store = (target: string, value: string, operator = '='): string => stores.number(target, value, { operator });
  return {
    record: record('struct record', 'unsigned first;', 'unsigned items[4];', 'unsigned last;'),
    node: record('struct node', 'unsigned value;', 'unsigned weight;', 'struct node *next;'),
    holder: record('struct holder', 'unsigned *to;'),
    word: record('union word', 'unsigned whole;', 'unsigned char bytes[4];', 'struct { unsigned short low, high; } half;'),
    container_of: ['#define container_of(at, type, member) ((type *)((char *)(at) - offsetof(type, member)))'],
    SET: ['#define SET(target, value) ((target) = (value))'],
    show: define('void show(unsigned value)', 'printf("%u\\n", value);'),
    kept: ['static unsigned resting;', 'static unsigned *kept = &resting;'],
    keep: define('void keep(unsigned *at)', stores.pointer('kept', 'at')),
    hold: define('void hold(struct holder *in, unsigned *at)', stores.pointer('in->to', 'at')),
    aim: define('void aim(unsigned **out, unsigned *at)', stores.pointer('*out', 'at')),
    either: define('unsigned *either(unsigned which, unsigned *one, unsigned *other)', 'return which & 1u ? one : other;'),
    put: define('void put(unsigned *out, unsigned value)', store('*out', 'value')),
    put_if_odd: define('void put_if_odd(unsigned *out, unsigned value)', ...braced('if (value & 1u)', [store('*out', 'value')])),
    put_byte: define('void put_byte(unsigned *out, unsigned value)', store('*(unsigned char *)out', 'value')),
    add: define('void add(unsigned *out, unsigned value)', store('*out', 'value', '+=')),
    exchange: define('void exchange(unsigned *out, unsigned value)', 'show(*out);', store('*out', 'value')),
    inspect: define('void inspect(unsigned *in, unsigned value)', 'show(*in + value);'),
    pass_on: define('void pass_on(unsigned *out, unsigned value)', 'put(out, value + 1u);'),
    apply: define('void apply(void (*action)(unsigned *, unsigned), unsigned *at, unsigned value)', 'action(at, value);'),
    split: define(
      'void split(unsigned *high, unsigned *low, unsigned value)',
      store('*high', 'value / 4u'),
      store('*low', 'value % 4u'),
    ),
    relay: define(
      'void relay(unsigned *out, unsigned *in, unsigned value)',
      store('*out', 'value + 2u'),
      store('*out', '*in * 5u'),
    ),
    hash: define(
      'unsigned hash(const void *object, size_t size)',
      'const unsigned char *bytes = object;',
      'unsigned sum = 0;',
      ...braced('for (size_t i = 0; i < size; i++)', [store('sum', 'sum * 31u + bytes[i]')]),
      'return sum;',
    ),
    compare: define(
      'int compare(const void *one, const void *other)',
      'unsigned left = *(const unsigned *)one, right = *(const unsigned *)other;',
      'return (left > right) - (left < right);',
    ),
    watch: [
      'static sem_t asked, answered;',
      ...define('void *watch(void *at)', 'sem_wait(&asked);', 'show(*(unsigned *)at);', 'sem_post(&answered);', 'return NULL;'),
    ],
  };
}
