// The IR as text, for tests and for people. `%3` is a temporary, `x%3` a second variable called `x`, `@f` a function's address
// or an undeclared name, `?(a, b)` an unknown value that may depend on `a` and `b`, and `=?` a weak update.

import type { Callee, Definition, Instruction, Place, Terminator, Value, VariableIndex } from './ir';
import { successorsOf } from './values';

/** Empty blocks without a predecessor are left out. */
export function printDefinition(definition: Definition): string {
  const printer = new Printer(definition);
  const { kind, name, parameterCount, bodies, hazards } = definition;
  const parameters = Array.from({ length: parameterCount }, (_, index) => printer.variable(index + 1));
  const lines = [`${kind}${name ? ` ${name.text}` : ''}${kind === 'function' ? `(${parameters.join(', ')})` : ''}`];
  for (const hazard of hazards) lines.push(`  // ${hazard}`);
  bodies.forEach((blocks, body) => {
    if (body > 0) lines.push(`body ${body}`);
    const withPredecessor = new Set([0, ...blocks.flatMap(({ terminator }) => successorsOf(terminator))]);
    blocks.forEach(({ instructions, terminator, doubt }, block) => {
      if (!withPredecessor.has(block) && instructions.length === 0) return;
      lines.push(`b${block}:${doubt === undefined ? '' : ` // not entered if ${doubt}`}`);
      for (const action of [...instructions, terminator]) lines.push(`  ${printer.action(action)}`);
    });
  });
  return `${lines.join('\n')}\n`;
}

class Printer {
  constructor(private readonly definition: Definition) {}

  variable(index: VariableIndex): string {
    const { variables } = this.definition;
    const name = variables[index].entity?.name;
    if (!name) return index === 0 ? '%result' : `%${index}`;
    return variables.findIndex(({ entity }) => entity?.name === name) === index ? name : `${name}%${index}`;
  }

  action(action: Instruction | Terminator): string {
    const list = (label: string, names: readonly string[]): string => (names.length > 0 ? ` ${label}(${names.join(', ')})` : '');
    const blocks = (targets: readonly number[]): string => targets.map((target) => `b${target}`).join(', ');
    switch (action.kind) {
      case 'assign':
        return `${this.place(action.place)} ${action.overwrites ? '=' : '=?'} ${this.value(action.value)}`;
      case 'use':
        return `use ${this.values(action.values)} // ${action.reason}`;
      case 'call':
        return `${action.result === undefined ? '' : `${this.variable(action.result)} = `}call ${this.callee(action.callee)}(${this.values(action.arguments)})`;
      case 'spawn':
        return `spawn ${action.callee}${action.handle === undefined ? '' : ` as ${this.variable(action.handle)}`}`;
      case 'join':
        return `join ${this.variable(action.handle)}`;
      case 'parallel':
        return `parallel${list(action.replicated ? 'copies of bodies' : 'bodies', action.branches.map(String))}${list(
          'private',
          action.privates.map((each) => this.variable(each)),
        )}`;
      case 'opaque':
        return [
          'opaque',
          list(
            'reads',
            action.reads.map((place) => this.place(place)),
          ),
          list(
            'writes',
            action.writes.map((place) => this.place(place)),
          ),
          list(
            'captures',
            action.captures.map((each) => this.variable(each)),
          ),
          action.names === 'anything' ? ' names anything' : list('names', action.names),
          ` // ${action.cause}`,
        ].join('');
      case 'goto':
        return action.targets.length > 0 ? `goto ${blocks(action.targets)}` : 'unreachable';
      case 'branch':
        return `if ${this.value(action.value)} then b${action.targets[0]} else b${action.targets[1]}`;
      case 'switch':
        return `switch ${this.value(action.value)} to ${blocks(action.targets)}`;
      case 'exit':
        return 'exit';
    }
  }

  private callee(callee: Callee): string {
    switch (callee.kind) {
      case 'declared':
        return callee.name;
      case 'outside':
        return `outside ${callee.name}`;
      case 'pointer':
        return `(${this.value(callee.value)})`;
    }
  }

  private place(place: Place): string {
    switch (place.kind) {
      case 'variable':
        return this.variable(place.variable);
      case 'deref':
        return `(*${this.value(place.pointer)})`;
      case 'member':
        return `${this.place(place.of)}.${place.name}`;
      case 'index':
        return `${this.place(place.of)}[${this.value(place.index)}]`;
    }
  }

  private values(values: readonly Value[]): string {
    return values.map((value) => this.value(value)).join(', ');
  }

  private value(value: Value): string {
    switch (value.kind) {
      case 'literal':
        return String(value.value);
      case 'load':
        return this.place(value.place);
      case 'address':
        return `&${this.place(value.place)}`;
      case 'symbol':
        return `@${value.name}`;
      case 'operation': {
        const operands = value.operands.map((operand) => this.value(operand));
        return operands.length === 1 ? `${value.operator}${operands[0]}` : `(${operands.join(` ${value.operator} `)})`;
      }
      case 'offset':
        return `(${this.value(value.operands[0])} + ${this.value(value.operands[1])})`;
      case 'convert':
        return `(${value.type.spelling ?? value.type.kind})${this.value(value.operands[0])}`;
      case 'aggregate':
        return `{${[...value.members].map(([name, member]) => `.${name} = ${this.value(member)}`).join(', ')}}`;
      case 'unknown':
        return value.operands.length > 0 ? `?(${this.values(value.operands)})` : '?';
      case 'unset':
        return 'unset';
    }
  }
}
