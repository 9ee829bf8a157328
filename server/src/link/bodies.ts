// Turns the blocks of one body into edges of the flow graph.

import { BodyBuilder } from '../graph/builder';
import { UNKNOWN, variablesIn } from '../graph/expression';
import { type Arm, type Body, EXIT, type Node, type Span, type UseReason, WHEN_FALSE, WHEN_TRUE } from '../graph/flow-graph';
import { withShortcuts } from '../graph/shortcuts';
import type { VariableId } from '../graph/variables';
import type * as ir from '../ir/ir';
import { valuesOf } from '../ir/values';
import { parameterKey } from '../project/keys';
import { contentOf, type GraphVariables, unknown } from './graph-variables';
import type { LinkRequest } from './linked';
import { isSureCall } from './resolution';
import { type StoreLinker, use } from './stores';
import { threadSymbol } from './synthetic';

export class BodyLinker {
  private readonly builder = new BodyBuilder();
  /** For each block, the node before each instruction and before the terminator. */
  private readonly nodes: Node[][];
  private readonly kept: Node[] = [];

  constructor(
    private readonly request: LinkRequest,
    private readonly variables: GraphVariables,
    private readonly stores: StoreLinker,
    blocks: ir.Body,
    receivesParameters: boolean,
  ) {
    const { builder } = this;
    this.nodes = blocks.map(({ instructions }) => new Array<Node>(instructions.length + 1).fill(builder.newNode()));
    if (receivesParameters) this.receiveParameters();
    builder.link(builder.current, this.nodes[0][0]);
    blocks.forEach(({ instructions, terminator }, block) => {
      const nodes = this.nodes[block];
      builder.current = nodes[0];
      for (let index = 0; index < instructions.length; index++) {
        const instruction = instructions[index];
        stores.early.linkReads(builder, instruction);
        this.linkInstruction(instruction);
        nodes[index + 1] = builder.current;
      }
      stores.early.linkReads(builder, terminator);
      this.linkTerminator(terminator, blocks);
    });
  }

  /** The node of a point, which `finish` will leave in place. */
  keep({ block, index }: ir.Point): Node {
    const node = this.nodes[block][index];
    this.kept.push(node);
    return node;
  }

  finish(): Body {
    return withShortcuts(this.builder.body, this.kept);
  }

  /** A parameter that is pinned, or is a struct, is not the variable that its argument arrives in. */
  private receiveParameters(): void {
    const { parameterCount, span } = this.request.definition;
    for (let parameter = 1; parameter <= parameterCount; parameter++) {
      const [cells, argument] = [this.variables.cellsOf(parameter), contentOf(parameter)];
      if (cells.length === 0) this.builder.use([argument], 'store', span);
      for (const { id } of cells) if (id !== parameter) this.builder.assign(id, unknown([argument]), span, { overwrites: false });
    }
  }

  private linkInstruction(instruction: ir.Instruction): void {
    const { builder, variables } = this;
    const { span } = instruction;
    switch (instruction.kind) {
      case 'assign':
        return this.stores.linkAssign(builder, instruction);
      case 'use':
        return this.use(instruction.values, instruction.reason, span);
      case 'call':
        this.stores.linkReads(builder, instruction);
        this.linkCall(instruction);
        return this.stores.linkWrites(builder, instruction);
      case 'spawn': {
        const callee = this.request.resolutions.get(instruction.callee);
        const handle = this.provenHandle(instruction.handle);
        if (callee?.definition)
          builder.append({ kind: 'spawn', callee: threadSymbol(callee.symbol), arguments: [], handle, span });
        return;
      }
      case 'join': {
        const handle = this.provenHandle(instruction.handle);
        if (handle !== undefined) builder.append({ kind: 'join', handle, span });
        return;
      }
      case 'parallel': {
        const { branches, replicated } = instruction;
        const privates = instruction.privates.flatMap((variable) => variables.cellsOf(variable).map(({ id }) => id));
        return builder.append({ kind: 'parallel', branches, replicated, privates, span });
      }
      case 'opaque':
        this.use(valuesOf(instruction), 'assumed', span);
        for (const place of instruction.writes) {
          for (const { id } of variables.cellsAt(place)) builder.assign(id, UNKNOWN, span, { overwrites: false });
        }
        return;
    }
  }

  private linkTerminator(terminator: ir.Terminator, blocks: ir.Body): void {
    const { builder } = this;
    if (terminator.kind === 'exit') return builder.link(builder.current, EXIT);
    if (terminator.kind !== 'goto') this.use([terminator.value], 'condition', terminator.span);
    const { targets } = terminator;
    for (let index = 0; index < targets.length; index++)
      builder.link(builder.current, this.nodes[targets[index]][0], armOf(terminator, index, blocks));
  }

  /** The call goes to the definition, to unknown code, or to either. Unknown code reaches statics through its own thread. */
  private linkCall(call: ir.Call): void {
    const { builder, request } = this;
    const { span } = call;
    const result = call.result === undefined ? undefined : this.variables.cellsOf(call.result)[0]?.id;
    const callee = call.callee.kind === 'declared' ? request.resolutions.get(call.callee.name) : undefined;
    if (callee?.definition?.parameterCount !== call.arguments.length) return this.callUnknown(call, result);

    const passed: VariableId[] = call.arguments.map((argument) => variablesIn(this.variables.expressionOf(argument))[0]);
    const fork = builder.current;
    builder.call({ callee: callee.symbol, arguments: passed, result, seemsToReturn: true, span });
    if (isSureCall(callee.definition, passed.length, request.definition.conditions, request.path)) return;
    const join = builder.label();
    builder.current = fork;
    this.callUnknown(call, result);
    builder.label(join);
  }

  private callUnknown(call: ir.Call, result: VariableId | undefined): void {
    this.passOutside(call);
    if (result !== undefined) this.builder.assign(result, UNKNOWN, call.span);
  }

  /** The project may know that no definition of the callee needs an argument. */
  private passOutside(call: ir.Call): void {
    const { callee, span } = call;
    const { unneeded } = this.request;
    if (callee.kind !== 'declared' || unneeded.size === 0) return this.use(valuesOf(call), 'effect', span);
    call.arguments.forEach((argument, index) => {
      const isRead = unneeded.get(parameterKey(callee.name, index));
      if (isRead !== false) this.use([argument], isRead ? 'elsewhere' : 'effect', span);
    });
  }

  /** A static handle also needs a function that runs once, and no other that names it. */
  private provenHandle(handle: ir.VariableIndex | undefined): number | undefined {
    const { definition, memory, resolutions } = this.request;
    if (handle === undefined || !memory.variables[handle].isHandle) return undefined;
    const { key } = definition.variables[handle];
    return key === undefined || (resolutions.get(key)?.isHandle && resolutions.get(definition.name?.text ?? '')?.runsOnce)
      ? handle
      : undefined;
  }

  private use(values: readonly ir.Value[], reason: UseReason, span: Span): void {
    use(this.builder, values.map(this.variables.expressionOf), reason, span);
  }
}

function armOf(terminator: ir.Terminator, index: number, blocks: ir.Body): Arm | undefined {
  if (terminator.kind === 'branch') return index === 0 ? WHEN_TRUE : WHEN_FALSE;
  if (terminator.kind !== 'switch') return undefined;
  const { caseLabel } = blocks[terminator.targets[index]];
  return caseLabel ? [caseLabel] : index === terminator.targets.length - 1 ? ['no case'] : undefined;
}
