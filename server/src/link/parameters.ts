// What each function does through its pointer parameters, with all that its callees do.

import { obtain } from '../base/collections';
import type { ParameterUse, Summary } from '../memory/summary';
import type { FileSummary, ProgramUsage, Usage } from '../memory/usage';
import { isCallback, isSureCall, targetOf } from './resolution';

export interface ParameterEffect extends ParameterUse {
  /** It is only written through, and every caller passes an object of its own. So the stores are judged by the callers' reads. */
  readonly isOutput: boolean;
}

/** An object of one function: what a parameter points to, or a local or a block that it passes on. */
interface ObjectNode {
  escapes: boolean;
  reads: boolean;
  writes: boolean;
  /** The objects that callers pass for it. */
  readonly sources: ObjectNode[];
  /** Some call passes more than the caller's own objects for it. */
  isShared: boolean;
  isPassedOn: boolean;
}

const UNUSED: ParameterUse = { escapes: false, reads: false, writes: false, overwrites: undefined };
const newTable = (): ObjectNode[] => [];

/** Gives the effects of a function's parameters, where it has one definition. */
export function parameterEffects(
  files: readonly FileSummary[],
  { usages }: ProgramUsage,
): (callee: Usage) => readonly ParameterEffect[] {
  const tables = new Map<Summary, (ObjectNode | undefined)[]>();
  const all: ObjectNode[] = [];
  function nodeOf(summary: Summary, object: number): ObjectNode {
    const table = obtain(tables, summary, newTable);
    if (table[object]) return table[object];
    const { escapes, reads, writes } = summary.pointers.parameters.at(object) ?? UNUSED;
    all.push((table[object] = { escapes, reads, writes, sources: [], isShared: false, isPassedOn: false }));
    return table[object];
  }
  const unknown: ObjectNode = { escapes: true, reads: true, writes: true, sources: [], isShared: true, isPassedOn: false };
  const shared = new Set<Usage | undefined>();

  files.forEach(({ path, summaries }, file) => {
    for (const caller of summaries) {
      for (const name of caller.pointers.plainCallees) shared.add(usages[file].get(name));
      for (const call of caller.pointers.calls) {
        const callee = usages[file].get(call.callee);
        const isSure = callee && isSureCall(targetOf(callee), call.arguments.length, caller.conditions, path);
        if (!isSure) shared.add(callee);
        call.arguments.forEach(({ objects, isPrivate }, index) => {
          const parameter = isSure && callee.definition ? nodeOf(callee.definition, index) : unknown;
          parameter.isShared ||= !isPrivate;
          for (const object of objects) {
            parameter.sources.push(nodeOf(caller, object));
            nodeOf(caller, object).isPassedOn = true;
          }
        });
      }
    }
  });

  const pending = [unknown, ...all];
  for (const { escapes, reads, writes, sources } of pending) {
    for (const source of sources) {
      if (source.escapes >= escapes && source.reads >= reads && source.writes >= writes) continue;
      source.escapes ||= escapes;
      source.reads ||= reads;
      source.writes ||= writes;
      pending.push(source);
    }
  }

  return (callee) => {
    const { definition } = callee;
    const areCallersKnown = !shared.has(callee) && !callee.isSpawned && callee.symbol !== 'main' && !isCallback(callee);
    return (definition?.pointers.parameters ?? []).map(({ overwrites }, index) => {
      const { escapes, reads, writes, sources, isShared, isPassedOn } = nodeOf(definition as Summary, index);
      const isPrivate = areCallersKnown && !isShared && sources.length > 0 && !sources.some((source) => source.escapes);
      return { escapes, reads, writes, overwrites, isOutput: isPrivate && writes && !escapes && !reads && !isPassedOn };
    });
  };
}
