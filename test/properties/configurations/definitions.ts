// Macros, types and enumerators with several definitions. Each is made when it is first used.
// Macro bodies rely on what every function has: the locals `a`, `b`, `t` and `p`, and the label `out`.

import { braced, type Choices, indented, type Lines, under } from './choices';

/** All are unsigned, so that no arithmetic overflows. */
const TYPES = ['unsigned', 'unsigned', 'unsigned long', 'unsigned char', 'unsigned short'];

/** How a statement macro `M(v, e)` may be used. It may read and write the variable `v`, and evaluate `e` any number of times. */
export type StatementKind =
  /** With a `;` it is one statement, so an `else` may follow. */
  | 'single'
  /** With a `;` it is any number of statements. */
  | 'several'
  /** It brings its own `;`. */
  | 'terminated'
  /** Like `single`, but it may leave a loop. */
  | 'breaking';

interface Macro {
  readonly kind: string;
  readonly name: string;
  /** One more `#define` for it. */
  readonly define: () => Lines;
}

export class Definitions {
  /** What goes before the functions. */
  readonly lines: Lines = [];
  private readonly macros: Macro[] = [];
  private nesting = 0;

  constructor(private readonly choices: Choices) {}

  plainType(): string {
    return this.choices.pick(TYPES);
  }

  type(): string {
    const { choices } = this;
    const varying = (): string => (choices.has('volatile') && choices.chance(20) ? 'volatile unsigned' : this.plainType());
    if (choices.chance(60)) return this.plainType();
    return choices.form(
      {
        'type macro': () => this.macro('TYPE', '', varying),
        typedef: () => {
          const name = choices.name('g_type');
          this.lines.push(...choices.oneArm(() => [`typedef ${varying()} ${name};`]));
          return name;
        },
      },
      () => this.plainType(),
    );
  }

  /** A constant expression, which is often zero in some configuration. */
  constant(): string {
    const { choices } = this;
    const small = (): string => choices.pick(['0u', '1u', choices.literal()]);
    return choices.form(
      {
        'constant macro': () => this.macro('K', '', () => (this.mayNest() ? `(${this.constant()} + ${small()})` : small())),
        enumerator: () => {
          const name = choices.name('g_e');
          this.lines.push('enum {', ...indented([...choices.optional(() => [`${choices.name('g_e')},`]), name]), '};');
          return name;
        },
      },
      () => choices.literal(),
    );
  }

  /** `M(x, y)` is an expression without effects. */
  expressionMacro(): string {
    const { choices } = this;
    return this.macro('E', '(x, y)', () => {
      if (this.mayNest()) return `${this.expressionMacro()}(y, ${choices.pick(['x', '1u'])})`;
      const implicit = choices.has('implicit local') ? ['((x) + a)', 'b'] : [];
      return choices.pick(['(x)', '(y)', '((x) + (y))', '((x) ^ ((x) >> 1))', '((x) ? (y) : 2u)', '7u', ...implicit]);
    });
  }

  statementMacro(kind: StatementKind): string {
    const { choices } = this;
    const several = (): string => choices.times(0, 2, () => `${this.action()};`).join(' ');
    const bodies: Record<StatementKind, () => string> = {
      single: () => (choices.chance(30) ? `do { ${several()} } while (0)` : choices.chance(15) ? '' : this.action()),
      several: () => choices.pick([`${several()} ${this.action()}`, `if ((e) & 1u) ${this.action()}`, `{ ${several()} }`]),
      terminated: several,
      breaking: () => choices.pick(['break', 'continue', 'if ((e) & 1u) break; else (void)0', 'do { break; } while (0)', '']),
    };
    return this.macro(kind.toUpperCase(), '(v, e)', bodies[kind]);
  }

  /** A macro that stands for any one of the texts. */
  oneOf(kind: string, texts: readonly string[], parameters = ''): string {
    return this.macro(kind, parameters, () => this.choices.pick(texts));
  }

  /** An expression that pastes the name of a variable together: `a` or `b`. */
  pastedVariable(): string {
    const paste = this.macro('PASTE', '(x, y)', () => this.choices.pick(['x ## y', 'y ## x']));
    const expand = this.macro('EXPAND', '(x)', () => `${paste}(x, )`);
    return `${expand}(${this.oneOf('LOCAL', ['a', 'b'])})`;
  }

  /** A struct or a union with the members `m`, `n` and `o`, and perhaps others between them. */
  record(): { type: string; isAlwaysStruct: boolean } {
    const { choices } = this;
    const type = choices.name('g_record');
    const isAlwaysStruct = !choices.has('union');
    const extra = (): Lines => (choices.chance(50) ? choices.optional(() => [`unsigned ${choices.name('extra')};`]) : []);
    const members = ['m', 'n', 'o'].flatMap((member) => [...extra(), `unsigned ${member};`]);
    const head = isAlwaysStruct ? ['typedef struct'] : choices.oneArm(() => [`typedef ${choices.pick(['struct', 'union'])}`]);
    this.lines.push(...head, ...braced('', members).slice(0, -1), `} ${type};`);
    return { type, isAlwaysStruct };
  }

  /** Directives that give an existing macro another definition, in all configurations or in some. */
  redefinition(): Lines | undefined {
    const { choices } = this;
    if (this.macros.length === 0) return undefined;
    const { name, define } = choices.pick(this.macros);
    const again = (): Lines => [`#undef ${name}`, ...(choices.chance(50) ? define() : choices.oneArm(define))];
    return choices.chance(50) ? again() : choices.optional(again);
  }

  /** One statement of a macro's body, without its `;`. */
  private action(): string {
    const { choices } = this;
    const plain = (): string =>
      choices.pick(['(v) = (e)', 'v = e', '(v) += (e)', 'g_show(v)', 'g_show(e)', '(void)(e)', '(void)0', '(void)sizeof(v)']);
    if (this.mayNest()) return `${this.statementMacro('single')}(v, ${choices.pick(['e', '3u'])})`;
    if (choices.chance(50)) return plain();
    const sometimes = (jump: string): string => `do { if ((e) % 3u == 0) ${jump}; } while (0)`;
    return choices.form(
      {
        'implicit local': () => choices.pick(['g_show(a)', 'b = (e)', 'a += b']),
        'macro takes address': () => choices.pick(['g_peek(&(v))', 'g_poke(&(v))', 'p = &t']),
        'macro jumps': () => choices.pick([sometimes('goto out'), sometimes('return (v)'), 'goto out']),
        'macro declares': () => {
          const own = choices.name('own');
          return `do { unsigned ${own} = (e); (v) = ${own} + (e); } while (0)`;
        },
      },
      plain,
    );
  }

  private mayNest(): boolean {
    return this.nesting < 3 && this.choices.has('nested macro') && this.choices.chance(25);
  }

  /** A macro of a kind, new or used before. A body names only macros that are made for it, so none is recursive. */
  private macro(kind: string, parameters: string, body: () => string): string {
    const { choices } = this;
    const known = this.macros.filter((macro) => macro.kind === kind);
    if (this.nesting === 0 && known.length > 0 && choices.chance(60)) return choices.pick(known).name;
    const name = choices.name(kind);
    const define = (): Lines => {
      this.nesting++;
      const line = `#define ${name}${parameters} ${body()}`.trimEnd();
      this.nesting--;
      return [line];
    };
    const withDefault = (): Lines => [...choices.optional(define), ...under(`#ifndef ${name}`, define())];
    const overridden = (): Lines => [...define(), ...choices.optional(() => [`#undef ${name}`, ...define()])];
    const lines = choices.chance(60) ? choices.oneArm(define) : choices.pick([define, withDefault, overridden])();
    this.lines.push(...lines);
    this.macros.push({ kind, name, define });
    return name;
  }
}
