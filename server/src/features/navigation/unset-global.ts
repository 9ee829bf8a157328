import type { Span } from '../../graph/flow-graph';
import type { TranslatedFile } from '../../languages/language';
import type { Work } from '../../base/work';
import type { Snapshot } from '../../workspace/session';
import { code } from '../markdown';
import { mentionAt } from './names';

/** The hover for the declaration of a global without an initialiser, which is no part of the flow graph. */
export function* unsetGlobalAt(
  { translation }: Snapshot,
  file: TranslatedFile,
  offset: number,
): Work<{ span: Span; markdown: string } | undefined> {
  const mention = translation.structureOf && mentionAt(yield* translation.structureOf(file), offset);
  if (mention?.role !== 'declaration') return undefined;
  const { kind, name, span, extent } = mention.declared;
  if (kind !== 'global' || extent.end !== span.end) return undefined;
  return { span, markdown: `${code(name)} is a global without an initialiser, so it starts with an unknown value.` };
}
