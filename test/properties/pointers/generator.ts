// Random C programs with many stores through memory, useless and not.

import { braced, Choices, type Lines } from '../configurations/choices';
import { Declarations } from './declarations';
import { libraryFor } from './library';
import { Scope } from './scope';
import { type Callee, type Parameter, Statements } from './statements';
import { type Store, Stores } from './stores';

export interface GeneratedProgram {
  readonly text: string;
  /** By the text of the line, without its indentation. */
  readonly stores: ReadonlyMap<string, Store>;
}

export const generateProgram = (seed: number): GeneratedProgram => new Generator(seed).run();

const HEADERS = ['pthread', 'semaphore', 'stddef', 'stdint', 'stdio', 'stdlib', 'string'];

/** Builds a part of a body, which stands outside any loop so that runs stay short. */
type Step = (statements: Statements) => Lines;

class Generator {
  private readonly choices: Choices;
  private readonly stores = new Stores();
  private readonly statics: Scope;
  private readonly callees: Callee[] = [];

  constructor(seed: number) {
    this.choices = new Choices(`pointers ${seed}`);
    this.statics = new Scope(this.choices);
  }

  run(): GeneratedProgram {
    const { choices, stores } = this;
    const own = [
      ...this.staticObjects(),
      ...choices.times(1, 3, () => ['', ...this.function()]).flat(),
      ...(choices.has('thread') ? ['', ...this.threadRoutine()] : []),
      '',
      ...this.main(),
    ].join('\n');
    const lines = [...HEADERS.map((name) => `#include <${name}.h>`), ...libraryFor(own, stores), own, ''];
    return { text: lines.join('\n'), stores: stores.byLine };
  }

  private staticObjects(): Lines {
    const { choices, statics } = this;
    const lines = choices.times(0, 2, () => {
      const name = choices.name('s');
      statics.scalars.push(name);
      return this.stores.number(name, choices.literal(), { type: 'static unsigned ' });
    });
    if (choices.has('static array')) {
      statics.addArray('table');
      lines.push('static unsigned table[4];');
    }
    if (choices.has('static record')) {
      statics.addRecord('&state', 'state.');
      lines.push('static struct record state;');
    }
    if (choices.has('kept')) statics.cells.push('*kept');
    return lines;
  }

  private function(): Lines {
    const { choices } = this;
    const scope = this.newScope();
    const kinds: Parameter[] = ['pointer', 'pointer', ...(['array', 'record'] as const).filter((kind) => choices.has(kind))];
    const callee: Callee = {
      name: choices.name('f'),
      parameters: choices.times(0, 3, () => choices.pick(kinds)),
      isRecursive: choices.has('recursion') && choices.chance(70),
    };
    const parameters = callee.parameters.map((kind) => {
      const name = choices.name('p');
      if (kind === 'pointer') scope.addPointer(name);
      else if (kind === 'array') scope.addArray(name);
      else scope.addRecord(name, `${name}->`);
      return `${kind === 'record' ? 'struct record' : 'unsigned'} *${name}`;
    });
    const calls = this.callees.filter(() => choices.chance(40));
    const steps: Step[] = callee.isRecursive ? [(body) => braced('if (depth > 0)', body.call(callee, 'depth - 1'))] : [];
    const body = this.body(scope, calls, steps, () => scope.value());
    this.callees.push(callee);
    const all = ['unsigned x', ...(callee.isRecursive ? ['unsigned depth'] : []), ...parameters];
    return braced(`${choices.chance(90) ? 'static ' : ''}unsigned ${callee.name}(${all.join(', ')})`, body);
  }

  private threadRoutine(): Lines {
    const scope = this.newScope();
    scope.addPointer('shared');
    const start = [this.stores.pointer('shared', 'argument', 'unsigned *'), 'unsigned x = 3u;'];
    return braced('static void *work(void *argument)', [...start, ...this.body(scope, [], [], () => 'NULL')]);
  }

  /** It calls some functions twice, so that what a static keeps between calls shows. */
  private main(): Lines {
    const { choices, callees } = this;
    const steps: Step[] = [];
    if (choices.has('thread')) steps.push((body) => body.thread('work'));
    if (choices.has('watcher')) steps.push((body) => body.watchedStores());
    const body = this.body(this.newScope(), [...callees, ...callees.filter(() => choices.chance(60))], steps, () => '0');
    return braced('int main(int argc, char **argv)', ['unsigned x = (unsigned)argc;', '(void)argv;', ...body]);
  }

  private newScope(): Scope {
    const scope = new Scope(this.choices, this.statics);
    scope.scalars.push('x');
    return scope;
  }

  private body(scope: Scope, calls: readonly Callee[], otherSteps: readonly Step[], result: () => string): Lines {
    const { choices, stores } = this;
    const declarations = new Declarations(choices, stores, scope);
    const statements = new Statements(choices, stores, scope);
    const lines = choices.times(1, 3, () => declarations.scalar()).flat();
    const passed = calls.flatMap(({ parameters }) => parameters);
    if (passed.includes('array') && scope.arrays.length === 0) lines.push(...declarations.array());
    if (passed.includes('record') && scope.records.length === 0) lines.push(...declarations.record());
    lines.push(...choices.times(1, 3, () => declarations.any()).flat());

    const parts = choices.times(4, 8, () => () => (choices.chance(20) ? declarations.any() : statements.any()));
    for (const step of [...calls.map((callee) => (body: Statements) => body.call(callee)), ...otherSteps]) {
      const part = (): Lines => (choices.chance(35) ? statements.storedTwice(() => step(statements)) : step(statements));
      parts.splice(choices.below(parts.length + 1), 0, part);
    }
    lines.push(...parts.flatMap((part) => part()), ...choices.times(1, 3, () => `show(${scope.place()});`));

    const value = result();
    // No address of a local or of a freed block may outlive the call.
    const cleanup = [...(choices.has('kept') ? [stores.pointer('kept', '&resting')] : []), ...scope.cleanup];
    if (cleanup.length === 0 || value === 'NULL' || value === '0') return [...lines, ...cleanup, `return ${value};`];
    return [...lines, stores.number('result', value, { type: 'unsigned ' }), ...cleanup, 'return result;'];
  }
}
