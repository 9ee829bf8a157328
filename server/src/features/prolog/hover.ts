// The hover on a predicate or a variable of a logic program.

import { entailedBy, FALSE, type Groundness } from '../../analyses';
import type { Span } from '../../graph/flow-graph';
import type { LogicProgram } from '../../graph/logic-program';
import type { Work } from '../../base/work';
import { code, plain } from '../markdown';
import { guaranteesOf, NEVER_SUCCEEDS } from './guarantees';

export interface LogicHover {
  readonly span: Span;
  readonly markdown: string;
}

export function* logicHoverAt(program: LogicProgram, groundness: Groundness, offset: number): Work<LogicHover | undefined> {
  const isHere = ({ span }: { readonly span: Span }): boolean => span.start <= offset && offset < span.end;
  for (const predicate of program.predicates.values()) {
    const clause = predicate.clauses.find(isHere);
    if (!clause) continue;

    const occurrences = clause.occurrences.filter(isHere);
    if (occurrences.length > 0) {
      const [{ variable, span }] = occurrences;
      const states = [];
      for (const { node } of occurrences) states.push(yield* groundness.stateAt(predicate, clause, node));
      const reached = states.filter((state) => state !== FALSE);
      if (reached.length === 0) return { span, markdown: 'No run gets here.' };
      const name = code(clause.names[variable] ?? '_');
      const markdown = reached.every((state) => entailedBy(state).includes(variable))
        ? `${name} is ground here, however ${code(predicate.key)} is called.`
        : `${name} is not known to be ground here, for a call of ${code(predicate.key)} about which nothing is known.`;
      return { span, markdown };
    }

    const mention = clause.mentions.find(isHere);
    const mentioned = mention && program.predicates.get(mention.predicate);
    if (!mentioned) return undefined;
    const guarantees = guaranteesOf(mentioned, yield* groundness.successOf(mentioned), groundness.formulas);
    const name = code(mentioned.key);
    if (guarantees.includes(NEVER_SUCCEEDS)) return { span: mention.span, markdown: `${name} never succeeds.` };
    if (mentioned.arity === 0) return undefined;
    return {
      span: mention.span,
      markdown: `When ${name} succeeds:\n\n${guarantees.map((each) => `- ${plain(each)}`).join('\n')}`,
    };
  }
  return undefined;
}
