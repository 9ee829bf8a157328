// Pragmas. The code has to be right both with OpenMP and without, so a private variable still flows in and out of
// its construct, and the construct may also be passed by, which leaves the original as it was.

import { EXIT } from '../../../graph/flow-graph';
import type { VariableId } from '../../../graph/variables';
import type { Statement } from '../syntax/ast';
import type { Token } from '../syntax/tokens';
import type { Cell } from './draft';
import type { Lowering } from './lowering';
import { REASONS } from './reasons';
import { lowerStatement } from './statements';
import { covers, identifiersIn, tokenAt } from '../syntax/queries';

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
  lowering.hazards.add('uses OpenMP').add('inexact');
  const directive = clauses[0]?.name;
  if (directive === 'task' && body && lowering.mode.region) return lowerTask(lowering, pragma, body, clauses.slice(1));
  const isKnown = REPLICATING.has(directive) || OPTIONAL.has(directive) || SEQUENTIAL.has(directive);
  if (!isKnown || clauses.some(({ name }) => name === 'taskloop' || name === 'loop')) return lowerUnknown(lowering, pragma, true);
  lowering.account(pragma.first);
  for (const clause of clauses) lowerClause(lowering, clause, pragma);
  if (!body) return;

  const reduced = cellsOf(
    lowering,
    clauses.filter(({ name }) => name === 'reduction'),
  );
  const lowerBody = (): void =>
    lowering.within({ loose: lowering.mode.loose || directive === 'atomic' }, () => lowerStatement(lowering, body));
  lowering.mayWrite(reduced, tokenAt(pragma.first));
  if (SEQUENTIAL.has(directive)) lowerBody();
  else if (OPTIONAL.has(directive)) lowering.flow.optionally(lowerBody);
  else lowerParallel(lowering, pragma, body, clauses);
  lowering.mayWrite(reduced, tokenAt(pragma.first));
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

function cellsOf({ variables }: Lowering, clauses: readonly Clause[]): Cell[] {
  const names = new Set(clauses.flatMap(({ words }) => words));
  return variables.inScope.filter(({ entity }) => names.has(entity.name)).flatMap(({ cells }) => cells);
}

function lowerClause(lowering: Lowering, clause: Clause, pragma: Pragma): void {
  const { variables, item } = lowering;
  const hasStores = item.tokens[pragma.first].words?.some(({ text }) => /^(\+\+|--|([-+*/%&|^]|<<|>>)?=)$/.test(text));
  if (hasStores || (!READING_CLAUSES.has(clause.name) && !SILENT_CLAUSES.has(clause.name))) {
    return clause.words.forEach((name) => variables.pinName(name, REASONS.pragma));
  }
  if (clause.name === 'shared') return;
  // A callee sees the original of a static, and not the construct's copy.
  for (const name of clause.words) variables.escape(name, REASONS.pragma);
  const cells = cellsOf(lowering, [clause]);
  for (const { owner } of cells) if (owner.key) owner.pinned ??= REASONS.pragma;
  if (READING_CLAUSES.has(clause.name)) lowering.mayRead(cells, tokenAt(pragma.first));
}

function lowerParallel(lowering: Lowering, pragma: Pragma, body: Statement, clauses: readonly Clause[]): void {
  const { flow, variables } = lowering;
  const sections = clauses.some(({ name }) => name === 'sections') ? sectionsOf(lowering, body) : undefined;
  const firstInner = variables.locals.length;
  const privateClauses = clauses.filter(({ name }) => PRIVATE_CLAUSES.has(name));
  // Without OpenMP, one section sees what an earlier one left in a private variable.
  const copied = sections ? [] : cellsOf(lowering, privateClauses);
  const region = !sections && clauses[0].name === 'parallel' ? { firstInner, copied } : undefined;
  const branches = (sections ?? [[body]]).map((statements) =>
    lowering.branch(() =>
      variables.scoped(() => {
        for (const statement of statements) lowering.within({ region }, () => lowerStatement(lowering, statement));
      }),
    ),
  );
  const privates: VariableId[] = Array.from({ length: variables.locals.length - firstInner }, (_, index) => firstInner + index);
  for (const { id, owner } of copied) if (!owner.key) privates.push(id);

  const append = (): void =>
    flow.append({ kind: 'parallel', branches, replicated: !sections, privates, span: lowering.span(pragma) });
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
  for (const variation of item.variations) if (covers(body, variation)) lowering.plan.distrusted.push(variation);
  for (const variable of variables.inScope) {
    const isOwn = !variable.key && variable.cells.some((cell) => cell.id >= firstInner || copied.includes(cell));
    if (isOwn && names.has(variable.entity.name)) variable.pinned ??= REASONS.pragma;
  }
  lowering.account(pragma.first);
  for (const clause of clauses) lowerClause(lowering, clause, pragma);
  flow.optionally(() => {
    lowerStatement(lowering, body);
    lowering.mayJump(EXIT);
  });
}

/** The statements of each section. Undefined where they are not the same in every configuration, or share a declaration. */
function sectionsOf(lowering: Lowering, body: Statement): Statement[][] | undefined {
  const { item, plan } = lowering;
  if (body.kind !== 'block' || plan.runsOf(body).length > 0) return undefined;
  if (body.statements.some((statement) => statement.kind === 'declaration' || plan.isVaried(statement))) return undefined;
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

/** The audit pins what the pragma itself names. A task may run at any later time, so nothing outside it is tracked in it. */
function lowerUnknown(lowering: Lowering, { body }: Pragma, mayDeferBody: boolean): void {
  if (!body) return;
  if (!mayDeferBody) return lowerStatement(lowering, body);
  for (const name of identifiersIn(lowering.item, body)) lowering.variables.pinName(name, REASONS.pragma);
  for (const variation of lowering.item.variations) {
    if (covers(body, variation)) lowering.plan.distrusted.push(variation);
  }
  lowering.flow.optionally(() => lowerStatement(lowering, body));
}
