// A random program without undefined behaviour, as a list of top-level parts. Each statement ends in a comment with its number.

import { Random } from '../../support/random';

export interface Part {
  readonly kind: 'struct' | 'variable' | 'function';
  readonly names: readonly string[];
  /** What another file needs in order to use it. */
  readonly declaration: string;
  readonly definition?: string;
}

interface Struct {
  readonly tag: string;
  /** The way to each number in it. */
  readonly paths: readonly string[];
  readonly members: readonly { readonly name: string; readonly value: () => string }[];
}

interface Callee {
  readonly name: string;
  readonly struct: Struct;
  readonly hasResult: boolean;
}

export const generateProgram = (seed: number): Part[] => new Generator(new Random(`program ${seed}`)).program();

class Generator {
  private readonly parts: Part[] = [];
  private readonly structs: Struct[] = [];
  private readonly callees: Callee[] = [];
  /** The numbers that lie in variables of the file, and the pointers to structs that those give. */
  private readonly globals: string[] = [];
  private readonly objects: { readonly struct: Struct; readonly pointer: string }[] = [];
  private readonly heap: string[] = [];
  private statements = 0;

  constructor(private readonly random: Random) {}

  program(): Part[] {
    this.times(2, 4, (index) => this.struct(`s${index}`));
    this.times(1, 3, (index) => this.scalars(`g${index}`));
    this.structs.forEach((struct) => this.instances(struct));
    this.times(3, 6, (index) => this.function(`f${index}`));
    const body = [
      ...this.heap.map((name) => `${name} = make_${name}();`),
      ...this.callees.map((callee) => this.numbered(`${this.call(callee, ['(unsigned)argc'])};`)),
      this.numbered(`printf("%u\\n", ${this.value(this.globals)});`),
      ...this.heap.map((name) => `free(${name});`),
      'return !argv;',
    ];
    this.parts.push({
      kind: 'function',
      names: ['main'],
      declaration: '',
      definition: block('int main(int argc, char **argv)', body),
    });
    return this.parts;
  }

  private struct(tag: string): void {
    const [members, paths]: [Struct['members'][number][], string[]] = [[], []];
    const lines = this.times(2, 4, (line) => {
      const inner = this.structs.length > 0 && this.chance(6) ? this.pick(this.structs) : undefined;
      const declarators = this.times(1, inner ? 1 : 3, (index) => {
        // The structs share the names of their members.
        const name = `m${line}${index}`;
        const isArray = !inner && this.chance(8);
        const number = () => `${this.random.below(50)}`;
        members.push({
          name,
          value: () => (inner ? this.initializer(inner) : isArray ? `{ ${number()}, ${number()} }` : number()),
        });
        paths.push(...(inner?.paths.map((rest) => `${name}.${rest}`) ?? (isArray ? [`${name}[0]`, `${name}[1]`] : [name])));
        return isArray ? `${name}[2]` : name;
      });
      return `${inner ? `struct ${inner.tag}` : 'unsigned'} ${declarators.join(', ')};${this.chance(3) ? ' /* note */' : ''}`;
    });
    this.structs.push({ tag, members, paths });
    this.parts.push({ kind: 'struct', names: [tag], declaration: `${block(`struct ${tag}`, lines)};` });
  }

  private initializer({ members }: Struct): string {
    if (this.chance(5)) return `{ ${members.map(({ value }) => value()).join(', ')} }`;
    const named = this.random.sample(members, 1 + this.random.below(3)).map(({ name, value }) => `.${name} = ${value()}`);
    return this.chance(2) ? `{ ${named.join(', ')} }` : `{\n  ${named.join(',\n  ')},\n}`;
  }

  private scalars(prefix: string): void {
    const names = this.times(1, 3, (index) => `${prefix}${index}`);
    this.globals.push(...names);
    this.variables('unsigned', names, names, () => `${this.random.below(9)}`);
  }

  private instances(struct: Struct): void {
    const { tag, paths } = struct;
    const [type, form] = [`struct ${tag}`, this.random.below(4)];
    const name = `${'ohta'[form]}_${tag}`;
    const pointer = [`&${name}`, name, `&${name}[1]`, name][form];
    const prefix = [`${name}.`, `${name}->`, `${name}[1].`, `((${type} *)${name})->`][form];
    this.objects.push({ struct, pointer });
    this.globals.push(...this.random.sample(paths, 3).map((path) => prefix + path));
    if (form === 0) return this.variables(type, [name], [name], () => this.initializer(struct));
    if (form === 2)
      return this.variables(type, [name], [`${name}[2]`], () => `{ ${this.initializer(struct)}, ${this.initializer(struct)} }`);
    this.variables(form === 1 ? type : 'void', [name], [`*${name}`], () => 'NULL');
    this.heap.push(name);
    const stores = paths.map((path) => this.numbered(`p->${path} = ${this.random.below(50)};`));
    const made = this.chance(2)
      ? ['malloc(sizeof *p)', ...stores]
      : [`calloc(1, sizeof(${type}))`, ...this.random.sample(stores, 2)];
    this.define(`make_${name}`, `${type} *make_${name}(void)`, [`${type} *p = ${made[0]};`, ...made.slice(1), 'return p;']);
  }

  private variables(type: string, names: string[], declarators: string[], value: () => string): void {
    const defined = declarators.map((declarator) => (this.chance(3) ? declarator : `${declarator} = ${value()}`));
    this.parts.push({
      kind: 'variable',
      names,
      declaration: `extern ${type} ${declarators.join(', ')};`,
      definition: `${type} ${defined.join(', ')};`,
    });
  }

  private function(name: string): void {
    const [struct, hasResult, isUntyped] = [this.pick(this.structs), this.chance(2), this.chance(3)];
    const type = `struct ${struct.tag}`;
    const places = [
      't',
      'a',
      ...this.random.sample(struct.paths, 4).map((path) => `p->${path}`),
      ...this.random.sample(this.globals, 4),
    ];
    const body = [
      ...(isUntyped ? [`${type} *p = data;`] : []),
      this.numbered(`unsigned t = ${this.value(places.slice(1))};`),
      ...this.times(2, 6, () => this.statement(places, struct)).flat(),
      ...(hasResult ? [this.numbered(`return ${this.value(places)};`)] : []),
    ];
    this.define(name, `${hasResult ? 'unsigned' : 'void'} ${name}(${isUntyped ? 'void *data' : `${type} *p`}, unsigned a)`, body);
    this.callees.push({ name, struct, hasResult });
  }

  private statement(places: readonly string[], struct: Struct): string[] {
    const [target, kind] = [this.pick(places), this.random.below(40)];
    const line = (text: string) => [this.numbered(text)];
    if (kind < 3) return line(`printf("%u\\n", ${this.value(places)});`);
    if (kind < 6) return block(`if (${this.pick(places)} & 1)`, this.statement(places, struct)).split('\n');
    if (kind < 8) return block('for (int i = 0; i < 2; i++)', this.statement(places, struct)).split('\n');
    if (kind < 11) return line(`${target}++;`);
    if (kind < 12)
      return line(
        this.pick([
          'fwrite(p, sizeof *p, 1, stdout);',
          'printf("%d\\n", ((unsigned char *)p)[4]);',
          'printf("%zu\\n", sizeof *p);',
        ]),
      );
    if (kind < 13) return line('memset(p, 0, sizeof *p);');
    if (kind < 15) return line(`{ struct ${struct.tag} copy = *p; ${target} = copy.${this.pick(struct.paths)}; }`);
    if (kind < 23 && this.callees.length > 0) {
      const callee = this.pick(this.callees);
      const call = this.call(callee, places);
      return line(callee.hasResult && !this.chance(4) ? `${target} = ${call};` : `${call};`);
    }
    return line(`${target} ${this.pick(['=', '=', '+='])} ${this.value(places.filter((place) => place !== target))};`);
  }

  private call({ name, struct }: Callee, places: readonly string[]): string {
    return `${name}(${this.pick(this.objects.filter((object) => object.struct === struct)).pointer}, ${this.value(places)})`;
  }

  private value(places: readonly string[]): string {
    const operands = this.times(1, 2, () => (this.chance(4) ? `${1 + this.random.below(9)}u` : this.pick(places)));
    return operands.join(this.pick([' + ', ' * ', ' ^ ']));
  }

  private define(name: string, head: string, body: readonly string[]): void {
    this.parts.push({ kind: 'function', names: [name], declaration: `${head};`, definition: block(head, body) });
  }

  private numbered(statement: string): string {
    return `${statement} // ${++this.statements}`;
  }

  private times<Result>(least: number, most: number, make: (index: number) => Result): Result[] {
    return Array.from({ length: least + this.random.below(most - least + 1) }, (_, index) => make(index));
  }

  private chance(oneIn: number): boolean {
    return this.random.below(oneIn) === 0;
  }

  private pick<Element>(elements: readonly Element[]): Element {
    return elements[this.random.below(elements.length)];
  }
}

const block = (head: string, lines: readonly string[]): string => `${head} {\n${lines.map((line) => `  ${line}\n`).join('')}}`;
