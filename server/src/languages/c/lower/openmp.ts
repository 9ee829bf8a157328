// Pragmas. The code has to be right both with OpenMP and without, so a private variable still flows in and out of
// its construct, and the construct may also be passed by, which leaves the original as it was.

import type { VariableIndex } from '../../../ir/ir';
import type { Statement } from '../syntax/ast';
import { identifiersIn, tokenAt } from '../syntax/queries';
import type { Token } from '../syntax/tokens';
import type { Lowering } from './lowering';
import { lowerStatement } from './statements';

type Pragma = Extract<Statement, { kind: 'pragma' }>;

interface Clause {
  readonly name: string;
  /** The identifiers between its brackets. */
  readonly words: string[];
}

const REPLICATING = new Set(['parallel', 'for', 'simd', 'sections']);
const OPTIONAL = new Set(['single', 'master', 'masked', 'section']);
const SEQUENTIAL = new Set(['critical', 'atomic', 'ordered', 'taskgroup', 'barrier', 'flush', 'taskwait', 'taskyield']);
const PRIVATE_CLAUSES = new Set(['private', 'firstprivate', 'lastprivate']);
const READING_CLAUSES = new Set(['firstprivate', 'reduction', 'if', 'num_threads', 'schedule', 'filter']);
const SILENT_CLAUSES = new Set(['private', 'lastprivate', 'shared', 'default', 'critical', 'flush']);

export function lowerPragma(lowering: Lowering, pragma: Pragma): void {
  const [family, ...clauses] = clausesOf(lowering.item.tokens[pragma.first].words ?? []);
  const { body } = pragma;
  if (family?.name !== 'omp') return lowerUnknown(lowering, pragma, family?.name === 'acc');
  lowering.hazards.add('uses OpenMP').add('approximates');
  const directive = clauses[0]?.name;
  if (directive === 'task' && body && lowering.mode.region) return lowerTask(lowering, pragma, body, clauses.slice(1));
  const isKnown = REPLICATING.has(directive) || OPTIONAL.has(directive) || SEQUENTIAL.has(directive);
  if (!isKnown || clauses.some(({ name }) => name === 'taskloop' || name === 'loop')) return lowerUnknown(lowering, pragma, true);
  lowering.account(pragma.first);
  for (const clause of clauses) lowerClause(lowering, clause, pragma);
  if (!body) return;

  const reductions = clauses.filter(({ name }) => name === 'reduction');
  const writes = variablesOf(lowering, reductions).map((variable) => lowering.variables.placeOf(variable));
  const lowerBody = (): void =>
    lowering.within({ loose: lowering.mode.loose || directive === 'atomic' }, () => lowerStatement(lowering, body));
  lowering.opaque('pragma', tokenAt(pragma.first), { writes });
  if (SEQUENTIAL.has(directive)) lowerBody();
  else if (OPTIONAL.has(directive)) lowering.flow.optionally(lowerBody);
  else lowerParallel(lowering, pragma, body, clauses);
  lowering.opaque('pragma', tokenAt(pragma.first), { writes });
}

/** Directives count as clauses too. */
function clausesOf(words: readonly Token[]): Clause[] {
  const clauses: Clause[] = [];
  let depth = 0;
  for (const { kind, text } of words) {
    if (text === '(') depth++;
    else if (text === ')') depth--;
    else if (kind === 'identifier' && depth > 0) clauses.at(-1)?.words.push(text);
    else if (kind === 'identifier') clauses.push({ name: text, words: [] });
  }
  return clauses;
}

function variablesOf({ variables }: Lowering, clauses: readonly Clause[]): VariableIndex[] {
  return variables.inScopeAmong(new Set(clauses.flatMap(({ words }) => words)));
}

const isStatic = ({ variables }: Lowering, variable: VariableIndex): boolean => variables.all[variable].key !== undefined;

function lowerClause(lowering: Lowering, clause: Clause, pragma: Pragma): void {
  const { variables, item } = lowering;
  const hasStores = item.tokens[pragma.first].words?.some(({ text }) => /^(\+\+|--|([-+*/%&|^]|<<|>>)?=)$/.test(text));
  if (hasStores || (!READING_CLAUSES.has(clause.name) && !SILENT_CLAUSES.has(clause.name))) {
    return lowering.capture('pragma', clause.words, tokenAt(pragma.first));
  }
  if (clause.name === 'shared') return;
  const named = variablesOf(lowering, [clause]);
  const reads = READING_CLAUSES.has(clause.name) ? named.map((variable) => variables.placeOf(variable)) : [];
  // A callee sees the original of a static, and not the construct's copy.
  const captures = named.filter((variable) => isStatic(lowering, variable));
  lowering.opaque('pragma', tokenAt(pragma.first), { reads, captures, names: clause.words });
}

function lowerParallel(lowering: Lowering, pragma: Pragma, body: Statement, clauses: readonly Clause[]): void {
  const { flow, variables } = lowering;
  const sections = clauses.some(({ name }) => name === 'sections') ? sectionsOf(lowering, body) : undefined;
  const firstInner = variables.all.length;
  const privateClauses = clauses.filter(({ name }) => PRIVATE_CLAUSES.has(name));
  // Without OpenMP, one section sees what an earlier one left in a private variable.
  const copied = sections ? [] : variablesOf(lowering, privateClauses);
  const region = !sections && clauses[0].name === 'parallel' ? { firstInner, copied } : undefined;
  const branches = (sections ?? [[body]]).map((statements) =>
    lowering.parallelBranch(() =>
      variables.scoped(() => {
        for (const statement of statements) lowering.within({ region }, () => lowerStatement(lowering, statement));
      }),
    ),
  );
  const inner = Array.from({ length: variables.all.length - firstInner }, (_, index) => firstInner + index);
  const privates = [...inner, ...copied].filter((variable) => !isStatic(lowering, variable));
  const append = (): void =>
    flow.emit({ kind: 'parallel', branches, replicated: !sections, privates, span: lowering.span(pragma) });
  const alwaysRuns = sections && !lowering.isFlowInsensitive && clauses.map(({ name }) => name).join(' ') === 'parallel sections';
  if (alwaysRuns) append();
  else flow.optionally(append);
}

/**
 * A task runs at some time before its region ends, which is what another copy of the region does that ends with it.
 * That does not hold for a thread's own variables, of which the other copy has others.
 */
function lowerTask(lowering: Lowering, pragma: Pragma, body: Statement, clauses: readonly Clause[]): void {
  const { flow, variables, item, mode } = lowering;
  const { firstInner = 0, copied = [] } = mode.region ?? {};
  const names = new Set(identifiersIn(item, body));
  const isOwn = (variable: VariableIndex): boolean =>
    !isStatic(lowering, variable) && (variable >= firstInner || copied.includes(variable));
  lowering.opaque('pragma', pragma, { captures: variables.inScopeAmong(names).filter(isOwn) });
  lowering.account(pragma.first);
  for (const clause of clauses) lowerClause(lowering, clause, pragma);
  flow.optionally(() => {
    lowerStatement(lowering, body);
    flow.mayGoto(flow.exit);
  });
}

/** The statements of each section. Undefined where they are not the same in every configuration, or share a declaration. */
function sectionsOf(lowering: Lowering, body: Statement): Statement[][] | undefined {
  const { item } = lowering;
  if (body.kind !== 'block') return undefined;
  if (body.statements.some((statement) => statement.kind === 'declaration' || statement.kind === 'conditional-group'))
    return undefined;
  const sections: Statement[][] = [[]];
  for (const statement of body.statements) {
    if (statement.kind === 'pragma' && item.tokens[statement.first].words?.[1]?.text === 'section') {
      lowering.account(statement.first);
      sections.push(statement.body ? [statement.body] : []);
    } else {
      sections[sections.length - 1].push(statement);
    }
  }
  const filled = sections.filter((statements) => statements.length > 0);
  return filled.length > 0 ? filled : undefined;
}

/** What the pragma itself names counts as unparsed. A task may run at any later time, so nothing outside it is tracked in it. */
function lowerUnknown(lowering: Lowering, { body }: Pragma, mayDeferBody: boolean): void {
  if (!body) return;
  if (!mayDeferBody) return lowerStatement(lowering, body);
  lowering.capture('pragma', identifiersIn(lowering.item, body), body);
  lowering.flow.optionally(() => lowerStatement(lowering, body));
}
