// Random C programs over a few flags, with many useless stores. Every name at file scope but `main` starts with `g_`.

import { Choices, indented, type Lines, under } from './choices';
import { Definitions } from './definitions';
import { type Callee, type Scope, Statements } from './statements';

export interface GeneratedProgram {
  readonly text: string;
  /** Each subset of these is a configuration, in which they are defined as 1. */
  readonly flags: readonly string[];
}

export const generateProgram = (seed: number): GeneratedProgram => new Generator(seed).run();

const HELPERS = [
  '#include <stdio.h>',
  'void g_show(unsigned long value) { printf("%lu\\n", value); }',
  'void g_peek(const volatile void *place) { g_show(*(const volatile unsigned char *)place); }',
  'void g_poke(volatile void *place) { ++*(volatile unsigned char *)place; }',
  'unsigned g_first(unsigned x) { return x; }',
  'unsigned g_both(unsigned x, unsigned y) { return x + y; }',
  'unsigned g_spare = 5;',
];

class Generator {
  private readonly choices: Choices;
  private readonly definitions: Definitions;
  private readonly statements: Statements;
  private readonly statics: string[] = [];
  private readonly callees: Callee[] = [];

  constructor(seed: number) {
    this.choices = new Choices(String(seed));
    this.definitions = new Definitions(this.choices);
    this.statements = new Statements(this.choices, this.definitions);
  }

  run(): GeneratedProgram {
    const { choices } = this;
    const derivedFlag = choices.has('derived flag') ? choices.optional(() => ['#define DERIVED 1']) : [];
    if (derivedFlag.length > 0) choices.testable.push('DERIVED');
    const statics = choices.times(0, 3, () => this.staticVariable()).flat();
    const functions = choices.times(1, 3, () => ['', ...this.function(), ...this.afterFunction()]).flat();
    const main = this.main();
    const lines = [...HELPERS, ...derivedFlag, ...this.definitions.lines, ...statics, ...functions, '', ...main, ''];
    return { text: lines.join('\n'), flags: choices.flags };
  }

  private staticVariable(): Lines {
    const { choices, definitions } = this;
    const name = choices.name('g_s');
    this.statics.push(name);
    const declaration = (): string => `${definitions.type()} ${name}${choices.chance(70) ? ` = ${definitions.constant()}` : ''};`;
    const plain = (): Lines => [`static ${declaration()}`];
    return choices.form(
      {
        'two definitions of a static': () => choices.oneArm(plain),
        'optional static': () => [...choices.optional(() => ['static']), declaration()],
      },
      plain,
    );
  }

  private function(): Lines {
    const { choices, definitions } = this;
    const name = choices.name('g_f');
    let opening: string | undefined;
    const head = ([first, second] = ['x', 'y']): string =>
      `unsigned ${name}(${definitions.type()} ${first}, ${definitions.type()} ${second})`;
    const anyHead = (): string => `${choices.pick(['static ', ''])}${head(choices.chance(50) ? ['y', 'x'] : undefined)}`;
    const plain = (): Lines => [`${choices.chance(85) ? 'static ' : ''}${head()} {`, ...this.body()];
    const lines = choices.form(
      {
        'two definitions of a function': () => [choices.opening(), ...plain(), '#else', ...plain(), '#endif'],
        'two function heads': () => [...choices.oneArm(() => [anyHead()]), '{', ...this.body()],
        'two function heads with braces': () => [...choices.oneArm(() => [`${anyHead()} {`]), ...this.body()],
        'optional static': () => [...choices.optional(() => ['static']), `${head()} {`, ...this.body()],
        'function or macro': () => [choices.opening(), ...plain(), '#else', `#define ${name}(x, y) g_first(x)`, '#endif'],
        parameter: () => {
          opening = choices.opening();
          const parameters = ['unsigned x,', ...under(opening, ['unsigned z,']), 'unsigned y) {'];
          return [`static unsigned ${name}(`, ...indented(parameters), ...this.body([{ name: 'z', opening }])];
        },
      },
      plain,
    );
    this.callees.push({ name, opening });
    return lines;
  }

  /** Macros that name one of the functions so far, and new definitions of other macros. */
  private afterFunction(): Lines {
    const { choices, definitions } = this;
    const names = this.callees.filter(({ opening }) => !opening).map(({ name }) => name);
    if (choices.has('callee macro') && names.length > 0)
      this.callees.push({ name: definitions.oneOf(choices.name('CALLEE') + '_', [...names, 'g_both']) });
    return (choices.has('redefinition') && definitions.redefinition()) || [];
  }

  /** What follows a function's opening brace. */
  private body(guarded: Scope['guarded'] = []): Lines {
    const { choices, definitions, statements } = this;
    const variables = [...this.statics, 'x', 'y', 't', 'a', 'b'];
    const scope: Scope = { variables, guarded, callees: [...this.callees], isInLoop: false, depth: 0 };
    const initial = (): string => choices.pick(['x', 'y', 'x + y', choices.literal(), definitions.constant()]);
    const hasPointer = choices.has('macro takes address');
    const lines = [
      `${definitions.type()} a = ${initial()};`,
      `${definitions.type()} b = ${initial()};`,
      `unsigned t = ${initial()};`,
      ...(hasPointer ? ['unsigned *p = &g_spare;'] : []),
      ...statements.list(scope, 3, 7),
      ...(choices.chance(50) ? ['goto out;'] : ['if (g_spare == 0)', '  goto out;']),
    ];
    const end = [...(hasPointer ? ['g_show(*p);'] : []), `return ${statements.expression(scope)};`];
    return [...indented(lines), 'out:', ...indented(end), '}'];
  }

  /** It calls each function twice, so that what a static keeps between calls shows. */
  private main(): Lines {
    const { choices, statements } = this;
    const argument = (): string => choices.pick(['n', 'n + 1u', 'n * 7u', choices.literal()]);
    const calls = [...this.callees, ...this.callees].flatMap((callee) =>
      choices.chance(75) ? [...statements.call('r = ', callee, argument), 'g_show(r);'] : statements.call('', callee, argument),
    );
    const shown = this.statics.filter(() => choices.chance(40)).map((name) => `g_show(${name});`);
    const body = ['unsigned n = (unsigned)argc, r = n;', '(void)argv;', 'g_show(r);', ...calls, ...shown, 'return 0;'];
    return ['int main(int argc, char **argv) {', ...indented(body), '}'];
  }
}
