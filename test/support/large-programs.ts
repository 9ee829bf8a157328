// Programs of a given size and shape, in both languages.

/** How a language writes the few things that these programs need. */
export interface Dialect {
  readonly extension: string;
  readonly prelude: readonly string[];
  global(name: string): string;
  local(name: string): string;
  assign(name: string, value: string): string;
  write(value: string): string;
  /** The first line of a procedure with the one parameter `x`. */
  head(name: string): string;
  /** What has to come before a call of a procedure that is defined later. */
  announce(name: string): string[];
  readonly main: readonly string[];
}

export const DIALECTS = {
  PFL: {
    extension: '.pfl',
    prelude: ['var spare := 0;'],
    global: (name) => `var ${name} := 0;`,
    local: (name) => `var ${name};`,
    assign: (name, value) => `${name} := ${value};`,
    write: (value) => `write ${value};`,
    head: (name) => `proc ${name}(x) {`,
    announce: () => [],
    main: ['proc main() {', 'var x;', 'read x;'],
  },
  C: {
    extension: '.c',
    prelude: ['void print(int);', 'int input(void);', 'static int spare;'],
    global: (name) => `static int ${name};`,
    local: (name) => `int ${name};`,
    assign: (name, value) => `${name} = ${value};`,
    write: (value) => `print(${value});`,
    head: (name) => `static int ${name}(int x) {`,
    announce: (name) => [`static int ${name}(int x);`],
    main: ['int main(void) {', 'int x = input();'],
  },
} satisfies Record<string, Dialect>;

const LINES_OF_A_PROCEDURE = 20;
const PROCEDURES_OF_A_MODULE = 25;

/** Modules of small procedures that call each other as a tree and share two globals. Each procedure has a faint counter. */
export function ordinaryProgram(dialect: Dialect, lines: number): string {
  const modules = range(Math.ceil(lines / LINES_OF_A_PROCEDURE / PROCEDURES_OF_A_MODULE));
  const body = modules.flatMap((module) => [
    dialect.global(`total${module}`),
    dialect.global(`last${module}`),
    ...range(PROCEDURES_OF_A_MODULE)
      .reverse()
      .flatMap((index) => ordinaryProcedure(dialect, module, index)),
  ]);
  return program(
    dialect,
    body,
    modules.map((module) => `p${module}_0`),
  );
}

function ordinaryProcedure(dialect: Dialect, module: number, index: number): string[] {
  const { local, assign, write } = dialect;
  const callOf = (callee: number, value: string) => (callee < PROCEDURES_OF_A_MODULE ? `p${module}_${callee}(${value})` : value);
  return procedure(dialect, `p${module}_${index}`, [
    ...['a', 'b', 'count'].map(local),
    assign('a', `x + ${index}`),
    assign('b', `last${module}`),
    assign('count', '0'),
    'while (a < 100) {',
    assign('count', 'count + 1'),
    assign('a', callOf(2 * index + 1, 'a + 1')),
    '}',
    'if (b < a) {',
    assign('b', callOf(2 * index + 2, 'b + 2')),
    '} else {',
    write(`total${module}`),
    '}',
    assign(`${index % 2 === 0 ? 'total' : 'last'}${module}`, 'a + b'),
    assign('x', 'x + b'),
  ]);
}

export function longProcedure(dialect: Dialect, lines: number): string {
  const { local, assign, write } = dialect;
  const variables = range(100).map((index) => `v${index}`);
  const variable = (index: number) => variables[index % variables.length];
  const steps = range(lines / 5).flatMap((step) => [
    assign(variable(step), `${variable(step * 7 + 1)} + x`),
    `${step % 10 === 0 ? 'while' : 'if'} (${variable(step + 3)} < ${step}) {`,
    assign(variable(step + 3), `${variable(step)} + 1`),
    step % 4 === 0 ? write(variable(step + 5)) : assign(variable(step + 5), `${step}`),
    '}',
  ]);
  const declarations = variables.map((name) => `${local(name)} ${assign(name, 'x')}`);
  return program(dialect, procedure(dialect, 'run', [...declarations, ...steps, assign('x', 'x + v0')]), ['run']);
}

/** A ring of calls, with chords. */
export function recursiveComponent(dialect: Dialect, size: number): string {
  const { assign } = dialect;
  const procedures = range(size).flatMap((index) =>
    procedure(dialect, `p${index}`, [
      `if (x < ${index}) { ${assign('x', `p${(index + 1) % size}(x + 1)`)} }`,
      `if (x < shared) { ${assign('shared', `p${(index * 7 + 3) % size}(shared)`)} }`,
      assign('x', 'x + 1'),
    ]),
  );
  const announcements = range(size).flatMap((index) => dialect.announce(`p${index}`));
  return program(dialect, [dialect.global('shared'), ...announcements, ...procedures], ['p0']);
}

export function callChain(dialect: Dialect, depth: number): string {
  const procedures = range(depth).flatMap((index) =>
    procedure(dialect, `p${index}`, [dialect.assign('x', index === 0 ? 'x + 1' : `p${index - 1}(x + 1)`)]),
  );
  return program(dialect, procedures, [`p${depth - 1}`]);
}

/** Each procedure passes a value along ten globals, and on to the next procedure's. */
export function manyGlobals(dialect: Dialect, count: number): string {
  const names = range(count / 10).map((index) => `p${index}`);
  const procedures = names.flatMap((name, index) =>
    procedure(dialect, name, [
      ...range(10).map((step) => dialect.assign(`g${(index * 10 + step + 1) % count}`, `g${index * 10 + step} + x`)),
      dialect.assign('x', `x + g${index * 10 + 5}`),
    ]),
  );
  return program(dialect, [...range(count).map((index) => dialect.global(`g${index}`)), ...procedures], names);
}

const range = (length: number): number[] => Array.from({ length }, (_, index) => index);

const procedure = (dialect: Dialect, name: string, body: string[]): string[] => [
  dialect.head(name),
  ...body.map((line) => `  ${line}`),
  '  return x;',
  '}',
];

function program(dialect: Dialect, definitions: string[], entries: string[]): string {
  const calls = entries.map((entry) => dialect.assign('x', `${entry}(x)`));
  return [...dialect.prelude, ...definitions, ...dialect.main, ...calls, dialect.write('x + spare'), '}', ''].join('\n');
}
