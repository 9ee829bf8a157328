import type { BlockIndex, Point } from '../../../ir/ir';
import type { CType } from '../../../ir/types';
import type { Alternative, Block, Expression, ExpressionOf, Statement } from '../syntax/ast';
import { endsInHole, identifiersIn, isLabel, type Label, resultsOf, tokenAt, withLabelsApart } from '../syntax/queries';
import { lowerUnparsedStatement } from '../unparsed/unaccounted';
import { wordsInString } from '../syntax/keywords';
import { mayReturn, placesOf } from '../unparsed/unread-macros';
import { lowerDeclaration } from './declarations';
import { branchOn, conditionOf, discard, valueOf } from './expressions';
import type { Lowering } from './lowering';
import { lowerPragma } from './openmp';
import { passResult } from './stores';

type StatementOf<Kind extends Statement['kind']> = Extract<Statement, { kind: Kind }>;
type Loop = StatementOf<'while' | 'do' | 'switch' | 'for'>;

/** A fix keeps the whole of it, so its last expression is read whether or not its value is wanted. */
export function lowerStatementExpression(lowering: Lowering, { body }: ExpressionOf<'statement-expression'>): void {
  for (const result of resultsOf(body.statements)) lowering.results.add(result);
  lowering.asCondition(false, () => lowerBlock(lowering, body));
}

export function lowerBlock(lowering: Lowering, block: Block): void {
  inScope(lowering, block, () => {
    lowering.readUnusedWords(tokenAt(block.first));
    lowerSequence(lowering, block);
    lowering.readUnusedWords(tokenAt(block.after - 1));
  });
}

function lowerSequence(lowering: Lowering, { statements }: Block | Alternative): void {
  for (const statement of statements) lowerStatement(lowering, statement);
}

/** The alternatives are the arms of a branch that any run may take either way. */
function lowerGroup(lowering: Lowering, { alternatives, rest }: StatementOf<'conditional-group'>): void {
  const { flow } = lowering;
  const [starts, hole, end] = [flow.dispatch(), flow.newBlock(), flow.newBlock()];
  const outerSwitch = flow.targets.switch;
  const openSwitches: BlockIndex[][] = [];
  flow.withTargets({ hole, openSwitches, switch: outerSwitch && { ...outerSwitch, isSure: false } }, () => {
    for (const alternative of alternatives) {
      starts.push(flow.enter());
      lowering.within({ varied: true }, () => lowerSequence(lowering, alternative));
      flow.goto(endsInHole(alternative) ? end : hole);
    }
  });
  flow.enter(hole);
  if (rest && openSwitches.length > 0) lowerSharedCases(lowering, rest, openSwitches, openSwitches.length < alternatives.length);
  else if (rest) lowerStatement(lowering, rest);
  flow.enter(end);
}

/** The body of several switches. Where it `mayStandAlone`, its cases and breaks belong to the statements round it too. */
function lowerSharedCases(lowering: Lowering, body: Statement, switches: BlockIndex[][], mayStandAlone: boolean): void {
  const { flow } = lowering;
  const outer = mayStandAlone ? flow.targets : {};
  const [targets, broken, end] = [{ cases: [], defaults: [], isSure: true }, flow.newBlock(), flow.newBlock()];
  flow.withTargets({ break: broken, switch: targets }, () => lowerStatement(lowering, body));
  flow.goto(end);
  flow.enter(broken);
  if (outer.break !== undefined) flow.mayGoto(outer.break);
  flow.enter(end);
  for (const cases of outer.switch ? [...switches, outer.switch.cases] : switches)
    for (const block of targets.cases) cases.push(block);
  if (targets.defaults.length === 0) for (const cases of switches) cases.push(end);
}

function inScope(lowering: Lowering, statement: Statement, lower: () => void): void {
  const outerEnd = lowering.scopeEnd;
  lowering.scopeEnd = statement.after;
  lowering.variables.scoped(lower);
  lowering.scopeEnd = outerEnd;
}

export function lowerStatement(lowering: Lowering, statement: Statement): void {
  if (statement.kind === 'conditional-group') return lowerGroup(lowering, statement);
  if (statement.kind === 'hole') return lowering.flow.goto(lowering.flow.targets.hole ?? lowering.flow.exit);
  if (statement.kind === 'block') return lowerBlock(lowering, statement);
  if (isLabel(statement)) {
    if (!statement.body) return placeLabel(lowering, statement);
    return withLabelsApart(statement).forEach((step) => lowerStatement(lowering, step));
  }
  const { flow, statements } = lowering;
  const labelsBefore = flow.labelCount;
  const start = { span: lowering.span(statement), point: flow.point };
  const index = statements.push(start) - 1;
  const isSimple = statement.kind === 'expression' || statement.kind === 'return';
  lowering.readUnusedWords(isSimple ? statement : tokenAt(statement.first));
  const point = lowerCode(lowering, statement) ?? start.point;
  // Where a jump can lead into it, its start says nothing about the rest.
  statements[index] = {
    span: start.span,
    point,
    isIncidental: flow.labelCount > labelsBefore || isIdiomatic(lowering, statement),
  };
}

/** Gives the point before each round, if it is a loop. */
function lowerCode(lowering: Lowering, statement: Statement): Point | void {
  const { flow } = lowering;
  switch (statement.kind) {
    case 'declaration':
      return lowerDeclaration(lowering, statement);
    case 'expression':
      if (!lowering.results.has(statement)) return discard(lowering, statement.expression);
      return lowering.use([valueOf(lowering, statement.expression)], 'assumed', statement);
    case 'unparsed-statement':
      return lowerUnparsedStatement(lowering, statement);
    case 'if':
      return lowerIf(lowering, statement);
    case 'while':
    case 'do':
    case 'for':
      return lowerLoop(lowering, statement);
    case 'switch':
      return lowerSwitch(lowering, statement);
    case 'break':
    case 'continue':
      return flow.targets[statement.kind] === undefined ? undefined : lowering.jump(flow.targets[statement.kind]);
    case 'goto':
      lowering.account(statement.first + 1);
      return lowering.jump(flow.labelNamed(statement.label));
    case 'computed-goto':
      lowering.use([conditionOf(lowering, statement.target)], 'condition', statement.target);
      return lowering.jump(flow.anyLabel);
    case 'return':
      return lowerReturn(lowering, statement.value);
    case 'asm':
      return lowerAssembly(lowering, statement);
    case 'pragma':
      return lowerPragma(lowering, statement);
    case 'block-macro':
      return lowerBlockMacro(lowering, statement);
    case 'function':
      // Its names count as unparsed. It may leave for a label of this function, from inside any call.
      lowering.hazards.add('nests a function');
      return flow.mayGoto(flow.anyLabel);
    case 'block':
    case 'alternative':
    case 'conditional-group':
    case 'hole':
    case 'label':
    case 'case':
    case 'default':
    case 'empty':
      return undefined;
  }
}

function isIdiomatic(lowering: Lowering, statement: Statement): boolean {
  if (lowering.mode.varied || !lowering.isWrittenPlainly(statement.first)) return true;
  if (statement.kind === 'declaration')
    return statement.declarators.every(({ initializer, entity }) => !initializer || entity.storage !== 'automatic');
  if (statement.kind !== 'expression') return ['break', 'return', 'empty', 'pragma', 'function'].includes(statement.kind);
  const { expression } = statement;
  if (expression.kind === 'cast') return expression.type.kind === 'void';
  const callee = expression.kind === 'call' ? expression.callee : undefined;
  const traits = callee?.kind === 'name' ? callee.library?.traits : undefined;
  return traits !== undefined && (traits.has('noReturn') || traits.has('assertions'));
}

function placeLabel(lowering: Lowering, label: Label): void {
  const { flow } = lowering;
  lowering.readUnusedWords(tokenAt(label.first));
  flow.labelCount++;
  if (label.kind === 'label') {
    lowering.account(label.first);
    flow.placeLabel(label.label);
  } else if (flow.targets.switch) {
    const { cases, defaults, isSure } = flow.targets.switch;
    const block = flow.enterCase(lowering.span(label));
    cases.push(block);
    if (label.kind === 'default' && isSure && !lowering.isFlowInsensitive) defaults.push(block);
  }
}

function lowerIf(lowering: Lowering, { condition, then, otherwise }: StatementOf<'if'>): void {
  const { flow } = lowering;
  const [whenTrue, whenFalse] = [flow.newBlock(), flow.newBlock()];
  const end = otherwise ? flow.newBlock() : whenFalse;
  branchOn(lowering, condition, whenTrue, whenFalse);
  flow.enter(whenTrue);
  lowerStatement(lowering, then);
  if (otherwise) {
    flow.goto(end);
    flow.enter(whenFalse);
    lowerStatement(lowering, otherwise);
  }
  flow.enter(end);
}

function lowerLoop(lowering: Lowering, loop: Loop): Point {
  const { flow } = lowering;
  const [test, body, next, end] = [flow.newBlock(), flow.newBlock(), flow.newBlock(), flow.newBlock()];
  const start = loop.kind === 'do' ? body : test;
  const lowerTest = (): void => {
    const truth = fixedTruthOf(lowering, loop);
    if (truth === undefined && loop.condition) branchOn(lowering, loop.condition, body, end);
    else flow.goto(...(lowering.isFlowInsensitive ? [body, end] : [truth === false ? end : body]));
  };
  inScope(lowering, loop, () => {
    // It is part of the loop's statement, and none of its own.
    if (loop.kind === 'for') lowerCode(lowering, loop.start);
    flow.goto(start);
    flow.enter(test);
    lowerTest();
    flow.enter(body);
    flow.withTargets({ break: end, continue: next }, () => lowerStatement(lowering, loop.body));
    flow.enter(next);
    if (loop.kind === 'for' && loop.step) discard(lowering, loop.step);
    flow.goto(test);
  });
  flow.enter(end);
  return { body: flow.index, block: start, index: 0 };
}

/** Only a literal that is written with the loop counts: any other may be a setting. */
function fixedTruthOf({ item }: Lowering, { first, condition }: Loop): boolean | undefined {
  if (!condition) return true;
  if (condition.kind !== 'literal' || condition.value === undefined) return undefined;
  const [keyword, token] = [item.tokens[first], item.tokens[condition.first]];
  return keyword.origin === token.origin && keyword.invocation === token.invocation ? condition.value !== 0n : undefined;
}

function lowerSwitch(lowering: Lowering, { condition, body }: StatementOf<'while' | 'do' | 'switch'>): void {
  const { flow } = lowering;
  const cases = flow.dispatch({ value: conditionOf(lowering, condition), span: lowering.span(condition) });
  const [targets, end] = [{ cases, defaults: [], isSure: true }, flow.newBlock()];
  if (lowering.isFlowInsensitive) cases.push(flow.enter());
  flow.withTargets({ break: end, switch: targets }, () => lowerStatement(lowering, body));
  if (body.kind === 'hole') flow.targets.openSwitches?.push(cases);
  else if (targets.defaults.length === 0) cases.push(end);
  flow.enter(end);
}

function lowerReturn(lowering: Lowering, expression: Expression | undefined): void {
  const { definition, flow } = lowering;
  const result = resultTypeOf(definition);
  if (expression && result.kind === 'void') discard(lowering, expression);
  else if (expression) passResult(lowering, expression, { value: valueOf(lowering, expression), type: result });
  lowering.jump(flow.exit);
}

/** Unknown where the heads of a function differ in it. */
function resultTypeOf(definition: Lowering['definition']): CType {
  const heads = definition.kind === 'function' ? [definition, ...definition.otherHeads] : [];
  const [result, ...others] = heads.map(({ declarator: { entity } }) =>
    entity.type.kind === 'function' ? entity.type.result : undefined,
  );
  const isAlike = (other: CType | undefined): boolean =>
    other === result || (other?.kind === result?.kind && other?.kind === 'pointer');
  return result && others.every(isAlike) ? result : { kind: 'unknown' };
}

function lowerAssembly(lowering: Lowering, statement: StatementOf<'asm'>): void {
  const { flow, item } = lowering;
  const { operands, labels } = statement;
  lowering.capture(
    'assembly',
    operands.flatMap((operand) => identifiersIn(item, operand)),
    statement,
  );
  flow.repeatedly(operands.map((operand) => () => lowering.use([valueOf(lowering, operand)], 'assumed', operand)));
  flow.mayGoto(...(labels?.map((label) => flow.labelNamed(label)) ?? [flow.anyLabel]));
  // Some compilers let the text name a local, and a function's whole body may be assembly that returns a value.
  const strings = item.tokens.slice(statement.first, statement.after).filter(({ kind }) => kind === 'string');
  if (operands.length === 0)
    lowering.capture(
      'assembly',
      strings.flatMap(({ text }) => wordsInString(text)),
      statement,
    );
  if (labels) return;
  lowering.opaque('assembly', statement, { reads: placesOf(lowering, lowering.variables.inScope) });
  mayReturn(lowering, statement);
}

/** The macro may be a loop's head, an `if` or a `switch`, so each jump in the body may be its own or an outer one's. */
function lowerBlockMacro(lowering: Lowering, { call, body }: StatementOf<'block-macro'>): void {
  const { flow } = lowering;
  const { targets } = flow;
  const [head, jumped] = [flow.enter(), flow.newBlock()];
  targets.switch?.cases.push(head);
  discard(lowering, call);
  const cases = flow.dispatch();
  cases.push(flow.enter());
  flow.withTargets({ break: jumped, continue: jumped, switch: { cases, defaults: [], isSure: false } }, () =>
    lowerStatement(lowering, body),
  );
  flow.goto(head);
  flow.enter(jumped);
  flow.goto(...[head, targets.break, targets.continue].filter((target) => target !== undefined));
  cases.push(flow.enter());
}
