import { constantAt, type Constants, type Method, MOST_STEPS, solve } from '../../analyses';
import { groupBy } from '../../base/collections';
import type { Work } from '../../base/work';
import { code, listOf } from '../markdown';
import { locate } from '../locations';
import type { Subject } from './section';

const MOST_CALLERS = 6;

/** Its constant value, if it has one. Arithmetic is tried only where copy constants have no answer. */
export function* valueOf(subject: Subject, method: Method): Work<string[]> {
  const { snapshot, procedure, occurrence, variable, routine } = subject;
  const copied = constantAt(snapshot.solution, procedure, occurrence);
  const constants = copied === undefined ? yield* solve(snapshot.solution, 'constants', method, MOST_STEPS.hover) : undefined;
  const value = copied ?? constants?.at(routine, occurrence.node).get(variable);
  if (value !== undefined) return [`${code(`${occurrence.name} = ${value}`)} on every run`];
  const byCaller = constants ? valuesByCaller(subject, constants) : [];
  if (byCaller.length > 0) return [`${code(occurrence.name)} is ${listOf(byCaller, MOST_CALLERS)}`];
  // A student of constant propagation wants to hear this too. In C it would be said of nearly every name.
  return snapshot.language.id === 'pfl' ? [`${code(occurrence.name)} has no constant value`] : [];
}

/** The variable's value for each line that calls its procedure. A line is left out unless all its calls give one value. */
function valuesByCaller({ snapshot, occurrence, variable, routine, style }: Subject, constants: Constants): string[] {
  const calls = constants.byCaller(routine, occurrence.node, variable).flatMap(({ caller: { routine, edge }, value }) => {
    const { procedure } = snapshot.solution.flows[routine].routine;
    const location = 'callee' in edge && procedure.name ? locate(snapshot.translation, procedure, edge.span) : undefined;
    return location ? [{ location, value }] : [];
  });
  return [...groupBy(calls, ({ location }) => `${location.path}:${location.line}`).values()]
    .filter((onLine) => onLine.every(({ value }) => value !== undefined && value === onLine[0].value))
    .map(([first]) => first)
    .sort((a, b) => a.location.line - b.location.line)
    .map(({ location, value }, index) => `${value} ${index === 0 ? 'when called from' : 'from'} ${style.line(location)}`);
}
