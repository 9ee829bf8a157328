// The bodies of the functions. Every variable is set before it is read, no expression has two effects, loops count to two,
// and a function calls only earlier ones. So every configuration ends, and has no undefined behaviour.

import { braced, type Choices, indented, type Lines, under } from './choices';
import type { Definitions } from './definitions';

export interface Scope {
  /** What can be read and assigned in every configuration that compiles this place. */
  readonly variables: readonly string[];
  /** Variables that exist only under a conditional with this opening. */
  readonly guarded: readonly { readonly name: string; readonly opening: string }[];
  readonly callees: readonly Callee[];
  readonly isInLoop: boolean;
  readonly depth: number;
}

export interface Callee {
  readonly name: string;
  /** It takes two arguments, and a third between them under a conditional with this opening. */
  readonly opening?: string;
}

const MAX_DEPTH = 3;

const withVariables = (scope: Scope, ...names: string[]): Scope => ({ ...scope, variables: [...scope.variables, ...names] });

export class Statements {
  constructor(
    private readonly choices: Choices,
    private readonly definitions: Definitions,
  ) {}

  /** Statements and declarations. What these declare is not used after them. */
  list(outer: Scope, least = 1, most = 3): Lines {
    const { choices } = this;
    let scope = { ...outer, depth: outer.depth + 1 };
    const next = (): Lines => {
      if (choices.chance(15)) {
        const [lines, extended] = this.declaration(scope);
        scope = extended;
        return lines;
      }
      if (scope.depth < MAX_DEPTH && choices.chance(scope.depth === 1 ? 35 : 10)) return this.overwrittenStore(scope);
      if (scope.depth >= MAX_DEPTH || choices.chance(55)) return this.simple(scope);
      return choices.chance(30) ? this.compound(scope) : this.varying(scope);
    };
    return choices.times(least, most, next).flat();
  }

  /** An expression without effects. */
  expression(scope: Scope, depth = 2): string {
    const { choices, definitions } = this;
    const operand = (): string => this.expression(scope, depth - 1);
    if (choices.chance(15)) return choices.chance(50) ? choices.literal() : definitions.constant();
    if (depth === 0 || choices.chance(45)) return this.variable(scope);
    const plain = (): string => `(${operand()} ${choices.pick(['+', '+', '-', '^', '* 3u +'])} ${operand()})`;
    if (choices.chance(70)) return plain();
    return choices.form(
      {
        'expression macro': () => `${definitions.expressionMacro()}(${operand()}, ${operand()})`,
        'pasted name': () => definitions.pastedVariable(),
        'operator macro': () => `(${operand()} ${definitions.oneOf('TAIL', ['', '+ a', '+ b', '* 0u'])})`,
        'macro takes address': () => '*p',
      },
      plain,
    );
  }

  /** The lines of a call, with text before it and a `;` after it. */
  call(before: string, { name, opening }: Callee, argument: () => string): Lines {
    const { choices } = this;
    const isSplit = opening !== undefined || (choices.has('argument') && choices.chance(50));
    if (!isSplit) return [`${before}${name}(${argument()}, ${argument()});`];
    const leading = (): Lines => [`${argument()},`];
    const first = opening ? [...leading(), ...under(opening, leading())] : choices.oneArm(leading);
    return [`${before}${name}(`, ...indented([...first, `${argument()});`])];
  }

  /** Recent variables are preferred, so that values form chains. */
  private variable({ variables }: Scope): string {
    return this.choices.pick(this.choices.chance(40) ? variables.slice(-3) : variables);
  }

  private condition(scope: Scope): string {
    const { choices } = this;
    if (choices.chance(15)) return this.definitions.constant();
    return `${this.expression(scope, 1)} ${choices.pick(['& 1u', '& 2u', '% 3u'])}`;
  }

  private store(scope: Scope): string {
    return `${this.variable(scope)} ${this.choices.pick(['=', '=', '=', '=', '+=', '^='])} ${this.expression(scope)};`;
  }

  /** One statement on one line. */
  private plain(scope: Scope): string {
    const { choices } = this;
    if (choices.chance(22)) return `g_show(${this.expression(scope, 1)});`;
    return choices.chance(8) ? `${this.variable(scope)}++;` : this.store(scope);
  }

  /** What may follow a label, or an `if` without braces and without `else`. */
  private simple(scope: Scope): Lines {
    const { choices, definitions } = this;
    const [target, value] = [(): string => this.variable(scope), (): string => this.expression(scope, 1)];
    if (choices.chance(55)) return [this.plain(scope)];
    if (scope.callees.length > 0 && choices.chance(25))
      return this.call(choices.chance(70) ? `${target()} = ` : '', choices.pick(scope.callees), value);
    const use = (macro: string): string => `${macro}(${target()}, ${value()})`;
    return choices.form(
      {
        'statement macro': () => [`${use(definitions.statementMacro('single'))};`],
        'macro of several statements': () => [`${use(definitions.statementMacro('several'))};`],
        'macro breaks': () => (scope.isInLoop ? [`${use(definitions.statementMacro('breaking'))};`] : undefined),
        'store in a macro argument': () => {
          const bodies = ['s', '(void)0', 'do { s; s; } while (0)', 'do { s; g_show(a); } while (0)', 'g_show(s)'];
          return [`${definitions.oneOf('RUN', bodies, '(s)')}(${this.store(scope).slice(0, -1)});`];
        },
        'conditional in a macro argument': () => [
          `${definitions.statementMacro('single')}(${target()},`,
          ...indented(choices.oneArm(() => [value()])),
          ');',
        ],
        operand: () => [`${target()} = ${value()} +`, ...indented([...choices.oneArm(() => [value()]), ';'])],
        'operator tail': () => [`${target()} = ${value()}`, ...indented([...choices.optional(() => [`+ ${value()}`]), ';'])],
        target: () => [...choices.oneArm(() => [`${target()} =`]), `  ${value()};`],
      },
      () => [this.plain(scope)],
    );
  }

  /** Two stores to one variable. Whether the first is useless depends on the little that lies between them. */
  private overwrittenStore(outer: Scope): Lines {
    const { choices, definitions } = this;
    const isNew = choices.chance(60);
    const name = isNew ? choices.name('v') : this.variable(outer);
    const scope = { ...(isNew && choices.chance(30) ? outer : withVariables(outer, name)), depth: MAX_DEPTH - 1 };
    const between = choices.times(0, 2, () => (choices.chance(50) ? this.varying(scope) : this.simple(scope))).flat();
    const overwrite = (): Lines => [`${name} = ${this.expression(outer, 1)};`];
    return [
      ...(isNew ? [`${definitions.type()} ${name};`] : []),
      ...overwrite(),
      ...between,
      ...choices.pick([overwrite, overwrite, () => choices.optional(overwrite), () => choices.oneArm(overwrite)])(),
      ...(choices.chance(75) ? [`g_show(${name});`] : []),
    ];
  }

  private loopHead(): string {
    const counter = this.choices.name('i');
    return `for (unsigned ${counter} = 0; ${counter} < 2; ${counter}++)`;
  }

  /** Control flow that is the same in every configuration. */
  private compound(scope: Scope): Lines {
    const { choices } = this;
    const head = `if (${this.condition(scope)})`;
    const jumps = ['goto out;', `return ${this.expression(scope, 1)};`, ...(scope.isInLoop ? ['break;', 'continue;'] : [])];
    return choices.pick([
      () => braced(head, this.list(scope)),
      () => [...braced(head, this.list(scope)), ...braced('else', this.list(scope))],
      () => [head, ...indented(this.simple(scope))],
      () => [head, `  ${choices.pick(jumps)}`],
      () => braced(this.loopHead(), this.list({ ...scope, isInLoop: true }, 2, 4)),
    ])();
  }

  /** Statements whose structure depends on the configuration. */
  private varying(scope: Scope): Lines {
    const { choices, definitions } = this;
    const list = (): Lines => this.list(scope);
    const test = (): string => `if (${this.condition(scope)})`;
    const head = (): string => (choices.chance(60) ? test() : this.loopHead());
    const body = (): Lines => (choices.chance(50) ? braced('', list()) : indented(this.simple(scope)));
    const use = (macro: string): string => `${macro}(${this.variable(scope)}, ${this.expression(scope, 1)})`;
    const arms = (): Lines => (choices.chance(50) ? choices.oneArm(list) : choices.optional(list));
    if (choices.chance(25)) return arms();
    return choices.form(
      {
        '#if 0': () => ['#if 0', ...list(), ...(choices.chance(50) ? ['#else', ...list()] : []), '#endif'],
        'optional jump': () => choices.optional(() => [scope.isInLoop ? 'break;' : choices.pick(['goto out;', 'return a;'])]),
        'optional head': () => [...choices.optional(() => [head()]), ...body()],
        'several heads': () => [...choices.oneArm(() => [head()]), ...body()],
        'head macro': () => {
          const heads = ['', 'if (c)', 'if (!(c))', 'if (0)', 'for (unsigned k = 0; k < 2; k++)'];
          return [`${definitions.oneOf('WHEN', heads, '(c)')}(${this.condition(scope)})`, ...body()];
        },
        'arms as a body': () => [head(), ...indented(choices.oneArm(() => this.simple(scope)))],
        'optional body': () => [head(), ...indented(choices.optional(() => [this.plain(scope)])), this.plain(scope)],
        'optional else': () => [...braced(test(), list()), ...choices.optional(() => ['else', ...body()])],
        'optional else-if': () => [
          ...braced(test(), list()),
          ...choices.optional(() => braced(`else ${test()}`, list())),
          ...braced('else', list()),
        ],
        'optional if-else prefix': () => [...choices.optional(() => [...braced(test(), list()), 'else']), ...body()],
        'else-if inside braces': () => braced(test(), [...list(), ...choices.optional(() => [`} else ${test()} {`, ...list()])]),
        'condition tail': () => [
          `if ((${this.condition(scope)})`,
          ...indented(choices.optional(() => [`${choices.pick(['&&', '||'])} (${this.condition(scope)})`])),
          ...braced(')', list()),
        ],
        'two opening braces': () => [...choices.oneArm(() => [`${head()} {`]), ...indented(list()), '}'],
        'optional braces': () => {
          const opening = choices.opening();
          return [...under(opening, [`${head()} {`]), ...indented(list()), ...under(opening, ['}'])];
        },
        'case label': () => this.switchStatement(scope),
        'optional label': () => {
          const [opening, label] = [choices.opening(), choices.name('skip')];
          const jump = under(opening, [test(), `  goto ${label};`]);
          return [...jump, ...list(), ...under(opening, [`${label}:`]), ...this.simple(scope)];
        },
        shadowing: () => this.shadowingBlock(scope),
        'guarded variable': () => {
          if (scope.guarded.length === 0) return undefined;
          const { name, opening } = choices.pick(scope.guarded);
          return under(opening, this.list(withVariables(scope, name, name)));
        },
        'macro with its own semicolon': () => [use(definitions.statementMacro('terminated'))],
        'macro before else': () => [test(), `  ${use(definitions.statementMacro('single'))};`, 'else', ...body()],
        redefinition: () => definitions.redefinition(),
      },
      arms,
    );
  }

  private switchStatement(scope: Scope): Lines {
    const { choices } = this;
    const arm = (label: string): Lines => {
      const end = choices.chance(25) ? choices.optional(() => ['break;']) : ['break;'];
      const body = indented([...this.simple(scope), ...this.list(scope, 0, 1), ...end]);
      if (choices.chance(40)) return [label, ...body];
      // Where only the label is left out, its statements belong to the case before.
      return choices.chance(50) ? under(choices.opening(), [label, ...body]) : [...under(choices.opening(), [label]), ...body];
    };
    const first = ['case 0:', `  ${this.plain(scope)}`];
    const head = (): Lines => [`switch (${this.expression(scope, 1)} % 4u)`];
    const heads = choices.chance(40) ? choices.oneArm(head) : head();
    return [...heads, ...braced('', [...first, ...['case 1:', 'case 2:', 'default:'].flatMap(arm)])];
  }

  /** The initialiser is a constant, since a macro in it could read the very variable that is being declared. */
  private shadowingBlock(scope: Scope): Lines {
    const { choices, definitions } = this;
    const name = choices.pick(scope.variables.filter((variable) => /^\w+$/.test(variable) && variable !== 't'));
    const declaration = choices.optional(() => [`${definitions.type()} ${name} = ${definitions.constant()};`]);
    return braced('', [...declaration, ...this.list(withVariables(scope, name, name), 2, 3)]);
  }

  private declaration(scope: Scope): [Lines, Scope] {
    const { choices, definitions } = this;
    const name = choices.name('v');
    const value = (): string => this.expression(scope, 1);
    const initialised = (): Lines => [`${definitions.type()} ${name} = ${value()};`];
    const declaring = (lines: Lines, names = [name]): [Lines, Scope] => [lines, withVariables(scope, ...names)];
    const constant = (): string => `${definitions.type()} ${name} = ${definitions.constant()};`;
    const elements = (): Lines => [...indented([`${value()},`, ...choices.optional(() => [`${value()},`]), value()]), '};'];
    return choices.form(
      {
        'several declarations': () => declaring(choices.oneArm(initialised)),
        'set in each arm': () =>
          declaring([`${definitions.type()} ${name};`, ...choices.oneArm(() => [`${name} = ${value()};`])]),
        'optional static': () => declaring([...choices.optional(() => ['static']), constant()]),
        'storage macro': () => declaring([`${definitions.oneOf('STORAGE', ['', 'static'])} ${constant()}`]),
        'optional declarator': () =>
          declaring([
            'unsigned',
            ...indented([...choices.optional(() => [`${choices.name('v')} = ${value()},`]), `${name} = ${value()};`]),
          ]),
        'guarded variable': () => {
          const opening = choices.opening();
          return [under(opening, initialised()), { ...scope, guarded: [...scope.guarded, { name, opening }] }];
        },
        'array elements': () => declaring([`unsigned ${name}[] = {`, ...elements()], [`${name}[1]`]),
        members: () => {
          const { type, isAlwaysStruct } = definitions.record();
          const lines = isAlwaysStruct ? [`${type} ${name} = {`, ...elements()] : [`${type} ${name} = { ${value()} };`];
          return declaring(lines, [`${name}.m`, `${name}.n`, `${name}.o`]);
        },
      },
      () => declaring(initialised()),
    );
  }
}
