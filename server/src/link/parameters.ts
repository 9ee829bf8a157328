// What each function does through its pointer parameters, with all that its callees do.

import { obtain } from '../base/collections';
import { ESCAPES } from '../memory/objects';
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

/** Gives the effects of a function's parameters, where it has one definition. */
export function parameterEffects(
  files: readonly FileSummary[],
  { usages }: ProgramUsage,
): (callee: Usage) => readonly ParameterEffect[] {
  const tables = new Map<Summary, Map<number, ObjectNode>>();
  const nodeOf = (summary: Summary, object: number): ObjectNode =>
    obtain(
      obtain(tables, summary, () => new Map<number, ObjectNode>()),
      object,
      () => {
        const { escapes = false, reads = false, writes = false } = summary.pointers.parameters[object] ?? {};
        return { escapes, reads, writes, sources: [], isShared: false, isPassedOn: false };
      },
    );
  const unknown: ObjectNode = { ...ESCAPES, sources: [], isShared: true, isPassedOn: false };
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

  const pending = [unknown, ...[...tables.values()].flatMap((nodes) => [...nodes.values()])];
  for (const { escapes, reads, writes, sources } of pending) {
    for (const source of sources) {
      if (source.escapes >= escapes && source.reads >= reads && source.writes >= writes) continue;
      Object.assign(source, {
        escapes: source.escapes || escapes,
        reads: source.reads || reads,
        writes: source.writes || writes,
      });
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
