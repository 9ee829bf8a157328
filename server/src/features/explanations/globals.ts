// Why a global is needed, or is not, on a declaration that is no part of the flow graph.

import type { Work } from '../../base/work';
import type { Span } from '../../graph/flow-graph';
import type { BareGlobal, TranslatedFile } from '../../languages/language';
import { shifted, touches } from '../text';
import { type Asker, type Explanation, Verdicts } from './explanation';
import { explainReaders } from './reads';

/** A file without code, such as most headers, tells nothing of its globals. */
export function* explainGlobalAt(
  asker: Asker,
  file: TranslatedFile,
  at: Span,
): Work<{ global: BareGlobal; explanation: Explanation } | undefined> {
  const { snapshot, style } = asker;
  const global = (yield* snapshot.translation.bareGlobalsIn(file)).find(({ span }) => touches(span, at));
  const anchor = file.procedures.at(0);
  if (!global || !anchor) return undefined;
  const name = style.code(global.name);
  // A verdict's span counts from some procedure of its file.
  const verdicts = new Verdicts(asker, anchor.procedure, shifted(global.span, -anchor.offset), name, `${name} is declared`);
  return { global, explanation: yield* explainGlobal(asker, verdicts, global) };
}

function* explainGlobal(asker: Asker, verdicts: Verdicts, global: BareGlobal): Work<Explanation> {
  const { variables, pinned, isUnneeded } = global;
  if (isUnneeded) return verdicts.useless('no file of the project needs its value');
  if (pinned) return verdicts.counted([`it is not tracked, because ${asker.style.prose(pinned)}`]);
  if (variables.length === 0) return verdicts.counted(['it is not tracked here']);
  return yield* explainReaders(asker, verdicts, global, [...asker.snapshot.solution.flows.keys()], variables);
}
