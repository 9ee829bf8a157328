// Random PFL programs, small enough for the oracle. They have few variables, so that statements often interact.

import fc from 'fast-check';

interface Shape {
  /** The most statements in a procedure's own block. */
  readonly length: number;
  readonly parallel?: boolean;
  readonly spawn?: boolean;
  readonly recursive?: boolean;
}

const GLOBALS = ['g', 'h'];
const PARAMETERS: Record<string, string[]> = { main: [], first: ['a'], second: ['a', 'b'] };

export const FAMILIES = {
  sequential: { hasThreads: false, programs: programsOf({ length: 7 }) },
  recursive: { hasThreads: false, programs: programsOf({ length: 5, recursive: true }) },
  'fork-join': { hasThreads: true, programs: programsOf({ length: 4, parallel: true }) },
  spawn: { hasThreads: true, programs: programsOf({ length: 4, spawn: true }) },
  mixed: { hasThreads: true, programs: programsOf({ length: 3, parallel: true, spawn: true, recursive: true }) },
  relay: { hasThreads: true, programs: relays() },
  'spawned relay': { hasThreads: true, programs: spawnedRelays() },
};

type Text = fc.Arbitrary<string>;

/** Fills the holes of a template from generators. */
function text(strings: TemplateStringsArray, ...holes: (Text | string)[]): Text {
  const parts = holes.map((hole) => (typeof hole === 'string' ? fc.constant(hole) : hole));
  return fc.tuple(...parts).map((values) => String.raw({ raw: strings }, ...values));
}

function weighted(...choices: [weight: number, arbitrary: Text][]): Text {
  return fc.oneof(...choices.filter(([weight]) => weight > 0).map(([weight, arbitrary]) => ({ weight, arbitrary })));
}

function lines(line: Text, minLength: number, maxLength: number): Text {
  return fc.array(line, { minLength, maxLength, size: 'max' }).map((all) => all.join('\n'));
}

function braced(content: Text): Text {
  return content.map((inner) => `{\n${inner.replace(/^(?=.)/gm, '  ')}\n}`);
}

function programsOf(shape: Shape): Text {
  const globals = GLOBALS.map((name) => text`var ${name}${fc.constantFrom('', ' := 0', ' := 1', ' := g')};`);
  const procedures = Object.keys(PARAMETERS).map((name) => procedure(name, shape));
  return fc.tuple(...globals, ...procedures).map((items) => `${items.join('\n')}\n`);
}

function procedure(name: string, shape: Shape): Text {
  const names = Object.keys(PARAMETERS);
  const callees = names.slice(shape.recursive ? 1 : names.indexOf(name) + 1);
  const variable = fc.constantFrom(...GLOBALS, 't', ...(name === 'main' ? ['u'] : PARAMETERS[name]));
  const literal = fc.constantFrom('0', '1', '-1', 'true');
  const expression = weighted(
    [3, literal],
    [5, variable],
    [2, text`${variable} + ${variable}`],
    [1, text`-(${variable} * 2) - g`],
  );
  const condition = weighted([3, fc.constant('*')], [2, expression]);
  const callOf = (callee: string) =>
    text`${callee}(${fc.tuple(...PARAMETERS[callee].map(() => expression)).map((all) => all.join(', '))})`;

  const statement = (depth: number, inParallel: boolean): Text => {
    const choices: [number, Text][] = [
      [12, text`${variable} := ${expression};`],
      [4, text`write ${expression};`],
      [1, text`read ${variable};`],
      [depth > 0 && !inParallel ? 1 : 0, text`return ${expression};`],
    ];
    if (callees.length > 0) {
      const call = fc.oneof(...callees.map(callOf));
      choices.push([2, text`${call};`], [4, text`${variable} := ${call};`]);
      choices.push([shape.spawn ? 6 : 0, text`spawn ${call};`], [shape.parallel ? 1 : 0, text`${call} || ${call};`]);
    }
    if (depth < 2) {
      const inner = lines(statement(depth + 1, inParallel), 1, 2);
      const block = braced(inner);
      const branch = braced(lines(statement(depth + 1, true), 1, 3));
      choices.push(
        [1, text`if (${condition}) ${block}`],
        [2, text`if (${condition}) ${block} else ${block}`],
        [2, text`while (${condition}) ${block}`],
        [1, braced(text`var ${variable}${weighted([1, fc.constant('')], [2, text` := ${expression}`])};\n${inner}`)],
        [shape.parallel && depth === 0 ? (name === 'main' ? 12 : 2) : 0, text`${branch} || ${branch}`],
      );
    }
    return weighted(...choices);
  };

  const ending = weighted([1, fc.constant('skip;')], [4, text`return ${expression};`]);
  const body =
    name === 'main'
      ? text`var t, u := ${literal};\n${lines(statement(0, false), 1, shape.length)}\nwrite ${variable};`
      : text`var t;\n${lines(statement(0, false), 0, shape.length - 2)}\n${ending}`;
  return text`proc ${name}(${PARAMETERS[name].join(', ')}) ${braced(body)}`;
}

/** Threads that hand a value along a chain of variables, where the order of the links decides whether it arrives. */
function relays(): Text {
  const link = fc.constantFrom('b := a;', 'c := b;', 'd := c;', 'c := a;', 'd := b;', 'a := 0;', 'b := 0;', 'c := 2;');
  const step = weighted([5, link], [1, text`if (*) ${braced(link)} else ${braced(link)}`]);
  const thread = braced(lines(step, 1, 3));
  const threads = fc.array(thread, { minLength: 2, maxLength: 3 }).map((all) => all.join(' || '));
  return text`var a := 1;\nvar b := 0;\nvar c := 0;\nvar d := 0;\nproc main() ${braced(text`${threads}\nwrite d;`)}\n`;
}

/** The same with threads that outlive their creators, and links through locals, arguments and results. */
function spawnedRelays(): Text {
  const link = fc.constantFrom('b := a;', 'c := b;', 'd := c;', 'a := 0;', 'b := 0;', 'c := 0;', 't := b;', 'c := t;', 'b := t;');
  const operand = fc.constantFrom('0', 'a', 'b', 't');
  const body = (callees: string[], length: number): Text => {
    const starts = callees.flatMap((callee): [number, Text][] => [
      [6 / callees.length, text`spawn ${callee}(${operand});`],
      [4 / callees.length, text`${fc.constantFrom('', 't := ', 'c := ')}${callee}(${operand});`],
    ]);
    const simple = weighted([14, link], [1, fc.constant('write d;')], ...starts);
    const block = braced(lines(simple, 1, 2));
    return lines(weighted([12, simple], [2, text`if (*) ${block}`], [1, text`${block} || ${block}`]), 2, length);
  };
  const helper = (name: string, callees: string[]) =>
    text`proc ${name}(t) ${braced(text`${body(callees, 3)}\nreturn ${operand};`)}`;
  const main = braced(text`var t := 0;\n${body(['outer', 'inner'], 4)}\nwrite ${fc.constantFrom('c', 'd')};`);
  const globals = text`var a${fc.constantFrom(' := 1', '')};\nvar b := 0;\nvar c := 0;\nvar d := 0;`;
  return text`${globals}\nproc main() ${main}\n${helper('outer', ['inner'])}\n${helper('inner', [])}\n`;
}
