// Why a read, a parameter or a whole variable is needed, or is not. Each is, if one of the edges that read it is.

import { type DependenceGraph, verdictOf, type Vertex } from '../../analyses';
import type { Work } from '../../base/work';
import { FIRST_PARAMETER, isGlobal, type VariableId } from '../../graph/variables';
import type { Snapshot } from '../../workspace/session';
import { locate } from '../locations';
import { type Asker, type Explanation, Verdicts } from './explanation';
import { covers, isReached, type Name, narrowestRound, type Reader, readersIn, routinesIn, variablesNamed } from './names';
import type { ExplanationStep } from './steps';

const MOST_READERS = 5;
const LEADS_NOWHERE = 'never reaches an output or a branch';

export function* explainRead(asker: Asker, read: Name): Work<Explanation> {
  const { snapshot, style } = asker;
  const { procedure, span } = read;
  const name = style.code(read.name);
  const verdicts = new Verdicts(asker, procedure, span, `This read of ${name}`, `${name} is read`);
  if (!isReached(snapshot, read)) return verdicts.unreachable();
  const readers = readersOf(snapshot, read);
  // Where nothing is read, as in `&x`, the name stands for its variable.
  if (readers.length === 0) return yield* explainVariable(asker, read, `${name} is named`);
  const needed = readers.filter((reader) => isNeeded(snapshot, reader));
  if (needed.length > 0) return yield* verdicts.needed((graph) => startsOf(graph, needed));
  return verdicts.useless(purposeOf(asker, readers[0]) ?? `it ${LEADS_NOWHERE}`);
}

/** Of a parameter, or of a variable without an initialiser. */
export function* explainDeclaration(asker: Asker, declared: Name): Work<Explanation> {
  const { snapshot, style } = asker;
  const { procedure, span, occurrence: { variable = -1 } = {} } = declared;
  const name = style.code(declared.name);
  if (variable < FIRST_PARAMETER || variable > procedure.parameterCount)
    return yield* explainVariable(asker, declared, `${name} is declared`);

  const verdicts = new Verdicts(asker, procedure, span, `The value passed in ${name}`, `${name} is a parameter`);
  const routine = snapshot.solution.indexOf.get(procedure.symbol);
  if (routine === undefined) return verdicts.unreachable();
  const { graphs, needs } = snapshot.solution;
  const entry = graphs[routine].entries.get(variable);
  if (entry && needs[routine].isNeeded(entry)) return yield* verdicts.needed((graph) => [graph.vertexOf(entry) as Vertex]);
  const readers = readersIn(snapshot, routinesIn(snapshot, procedure), [variable]);
  // What is assigned to the parameter later may well be needed.
  return readers.some((reader) => isNeeded(snapshot, reader))
    ? verdicts.useless('it is overwritten before it can matter')
    : unneeded(asker, verdicts, declared, readers);
}

function* explainVariable(asker: Asker, named: Name, event: string): Work<Explanation> {
  const { snapshot, style } = asker;
  const { procedure, span } = named;
  const verdicts = new Verdicts(asker, procedure, span, style.code(named.name), event);
  const variables = variablesNamed(snapshot.translation, named);
  if (variables.length === 0) return verdicts.counted(verdicts.whyUntracked(named));
  // A declaration need not be passed for its variable to be used, as at the head of a `switch`.
  const routines = variables.some(isGlobal) ? [...snapshot.solution.flows.keys()] : routinesIn(snapshot, procedure);
  return routines.length === 0 ? verdicts.unreachable() : yield* explainReaders(asker, verdicts, named, routines, variables);
}

/** Some variables are needed if one of their reads in these routines is. */
export function* explainReaders(
  asker: Asker,
  verdicts: Verdicts,
  named: Pick<Name, 'name'>,
  routines: readonly number[],
  variables: readonly VariableId[],
): Work<Explanation> {
  const { snapshot } = asker;
  const readers = readersIn(snapshot, routines, variables);
  const needed = readers.filter((reader) => isNeeded(snapshot, reader));
  return needed.length > 0
    ? yield* verdicts.needed((graph) => startsOf(graph, needed))
    : unneeded(asker, verdicts, named, readers);
}

function unneeded(asker: Asker, verdicts: Verdicts, { name }: Pick<Name, 'name'>, readers: readonly Reader[]): Explanation {
  const { solution, translation } = asker.snapshot;
  const steps = new Map<string, ExplanationStep>();
  for (const reader of readers) {
    const location = locate(translation, solution.flows[reader.routine].routine.procedure, reader.edge.span);
    const purpose = purposeOf(asker, reader);
    const message = `${asker.style.code(name)} is read here${purpose ? `, but ${purpose}` : ''}.`;
    if (location) steps.set(`${location.path}:${location.line}`, { message, location });
  }
  const inOrder = [...steps.values()].sort((a, b) => a.location.line - b.location.line);
  if (inOrder.length === 0) return verdicts.useless('nothing reads it');
  const where = `${verdicts.words.lineOf(inOrder[0].location)}${inOrder.length > 1 ? ' and elsewhere' : ''}`;
  return verdicts.useless(`it is read on ${where} but ${LEADS_NOWHERE}`, inOrder.slice(0, MOST_READERS));
}

/** The edges that take what a name gives. */
function readersOf(snapshot: Snapshot, read: Name): Reader[] {
  const { procedure, span, mention } = read;
  const routines = routinesIn(snapshot, procedure);
  const round = (inner: Pick<Name, 'span'>, variables: readonly number[]): Reader[] =>
    narrowestRound(inner.span, readersIn(snapshot, routines, variables), ({ edge }) => edge.span);
  const own = round(read, variablesNamed(snapshot.translation, read));
  if (own.length > 0 || !mention?.isIndirect) return own;
  // The graph does not have `p->x`, but its value goes wherever that of `p` does.
  return procedure.occurrences
    .flatMap((inner) => (inner.variable !== undefined && covers(span, inner.span) ? round(inner, [inner.variable]) : []))
    .filter(({ edge }) => covers(edge.span, span));
}

function isNeeded({ solution }: Snapshot, { routine, edge }: Reader): boolean {
  if (edge.kind === 'use') return edge.reason !== 'elsewhere';
  return (
    verdictOf(solution, { routine, stores: solution.graphs[routine].stores.filter((store) => store.edge === edge) }) === 'needed'
  );
}

/** All that a read which is not needed is for, as a clause. */
function purposeOf({ snapshot, style }: Asker, { routine, edge }: Reader): string | undefined {
  if (edge.kind === 'use') return 'only useless code in another file takes it';
  const { sites, name } = snapshot.solution.flows[routine].routine.procedure;
  const site = edge.site === undefined ? undefined : sites[edge.site];
  switch (site?.kind) {
    case undefined:
      return undefined;
    case 'argument':
      return 'it is only passed to a call that has no need of it';
    case 'result':
      return `no caller needs what ${style.code(name?.text ?? '')} returns`;
    case 'assignment':
    case 'initializer':
      return `it only goes into a value of ${style.code(site.name)} that nothing needs`;
  }
}

function startsOf(graph: DependenceGraph, readers: readonly Reader[]): Vertex[] {
  return readers
    .toSorted((a, b) => a.routine - b.routine || a.edge.span.start - b.edge.span.start)
    .map(({ routine, edge, variable }) => {
      const from: Vertex = { routine, variable, forward: [], backward: [] };
      from.forward.push({ from, to: graph.vertexOf(edge) as Vertex, kind: 'data' });
      return from;
    });
}
