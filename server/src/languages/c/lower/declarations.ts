// Declarations, and their initialisers.

import { assumedTypeOf } from '../../../ir/assuming';
import { type Entity, hasFileScope, isVariable } from '../../../ir/entity';
import type { Place } from '../../../ir/ir';
import { readsMemory, UNKNOWN, UNSET } from '../../../ir/values';
import type { Declaration, Declarator, Expression } from '../syntax/ast';
import { holdsVolatile } from '../syntax/effects';
import { endOfChain, identifiersIn, isConstantExpression, tokenAt, variantsOf } from '../syntax/queries';
import type { Store } from '../syntax/store';
import { useLengths, valueOf } from './expressions';
import type { Lowering } from './lowering';
import { converted } from './operators';
import { addOccurrence } from './places';
import { isOwnCode, storedValueOf, targetKeyOf } from './stores';

export function lowerDeclaration(lowering: Lowering, declaration: Declaration): void {
  const { item, definition, variables } = lowering;
  useLengths(lowering, declaration.lengths);
  for (const declarator of declaration.declarators) {
    const { entity, initializer } = declarator;
    lowering.readUnusedWords(declarator);
    useLengths(lowering, declarator.lengths);
    lowering.account(declarator.nameToken);
    if (!isVariable(entity)) continue;

    const place = declare(lowering, declarator);
    const variable = variables.indexOf(entity);
    if (initializer) {
      const store: Store = { item, definition, kind: 'initializer', declaration, declarator };
      lowering.storesToVariables.push({ variable, store });
      if (entity.storage === 'static') initializeStaticLocal(lowering, declarator, initializer);
      else initialize(lowering, place, store, declarator, initializer);
    } else if (entity.storage !== 'automatic') {
      if (!declarator.isExtern) variables.all[variable].initialValue ??= 'zero';
    } else if (!lowering.hasLabel && !lowering.isFlowInsensitive) {
      // After a `goto` that stays in its block, a variable comes to its declaration again with its value.
      lowering.store(place, UNSET, declarator, undefined, true);
    }
    addDeclarationOccurrence(lowering, declarator, place);
  }
}

export function declare(lowering: Lowering, { entity, nameToken }: Declarator): Place {
  const { variables } = lowering;
  const scope = lowering.span({ first: nameToken, after: lowering.scopeEnd });
  return variables.placeOf(variables.declare(entity, { span: lowering.span(tokenAt(nameToken)), scope }));
}

export function addDeclarationOccurrence(lowering: Lowering, { entity: { name }, nameToken }: Declarator, place: Place): void {
  addOccurrence(lowering, { name, place, node: tokenAt(nameToken), root: tokenAt(nameToken) }, 'declaration');
}

function initialize(lowering: Lowering, place: Place, store: Store, declarator: Declarator, initializer: Expression): void {
  const { entity, nameToken, after } = declarator;
  if (hasFileScope(entity)) lowering.variables.all[lowering.variables.indexOf(entity)].initialValue = 'assigned';
  if (entity.type.kind === 'array' || (holdsVolatile(entity.type) && !isAssumedScalar(entity, initializer))) {
    lowering.use([valueOf(lowering, initializer)], 'store', initializer);
    return lowering.store(place, UNKNOWN, initializer, addInitializerSite(lowering, declarator, initializer), true);
  }
  const value = storedValueOf(lowering, initializer, entity.type);
  if (entity.type.volatile) lowering.noteSurelyUsed([value]);
  const site = addInitializerSite(lowering, declarator, initializer, entity.threadLocal ? undefined : store);
  lowering.store(place, value, { first: nameToken, after }, site, true);
}

/** A variable of an undeclared type is judged under an assumption. With a list or a string it may be an array. */
const isAssumedScalar = (entity: Entity, initializer: Expression): boolean =>
  assumedTypeOf(entity) !== undefined &&
  variantsOf(initializer).every(({ kind, type }) => kind !== 'list' && type.kind !== 'array');

/** Without a `store`, the initialiser cannot be taken out of its declaration. */
function addInitializerSite(lowering: Lowering, declarator: Declarator, initializer: Expression, store?: Store): number {
  const { entity, nameToken, after } = declarator;
  const isWritten = isOwnCode(lowering, initializer.first - 1);
  return lowering.sites.add({
    site: {
      kind: 'initializer',
      name: entity.name,
      span: lowering.span({ first: nameToken, after }),
      isInseparable: !store,
      isInMacro: !isWritten,
      isPlaceholder: hasFileScope(entity) || isConstantExpression(endOfChain(initializer)),
    },
    operator: initializer.first - 1,
    target: targetKeyOf(lowering, entity, entity.name),
    store: isWritten ? store : undefined,
  });
}

/** It takes effect when the program starts, and not where it is written. */
function initializeStaticLocal(lowering: Lowering, declarator: Declarator, initializer: Expression): void {
  const { variables, mode, item } = lowering;
  const { entity } = declarator;
  addInitializerSite(lowering, declarator, initializer);
  const value = converted({ value: valueOf(lowering, initializer), type: initializer.type }, entity.type);
  const isCertain = value.kind === 'literal' && !mode.varied && !lowering.isFlowInsensitive;
  variables.all[variables.indexOf(entity)].initialValue = isCertain ? value.value : 'unknown';
  lowering.use([value], 'store', initializer);
  if (readsMemory(value)) lowering.capture('unparsed', identifiersIn(item, initializer), initializer);
}
