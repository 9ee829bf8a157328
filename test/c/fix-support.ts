// A `$` marks a store at its target, and an `@` an argument or a returned expression.

import assert from 'node:assert/strict';

import type { Entity, ParsedFile, SyntaxNode } from '../../server/src/languages/c/syntax/ast';
import { FileParser } from '../../server/src/languages/c/file-parser';
import { identityOf } from '../../server/src/languages/c/fix/mentions';
import { removeStores } from '../../server/src/languages/c/fix/remove';
import { removalOf } from '../../server/src/languages/c/fix/safety';
import type { Store } from '../../server/src/languages/c/syntax/store';
import { isStore, targetOf, variableOf } from '../../server/src/languages/c/fix/syntax';
import { HeaderCache } from '../../server/src/languages/c/preprocess/headers';
import { childrenOf } from '../../server/src/languages/c/syntax/children';
import { finish } from '../../server/src/base/work';
import { testHost } from '../support/host';

const PATH = '/project/a.c';

export function parse(text: string) {
  return finish(new FileParser(new HeaderCache(testHost())).parse({ path: PATH, text }));
}

/** The text without the marked stores. */
export function fixed(marked: string) {
  const { text, parsed, all, chosen } = pick(marked);
  for (const store of chosen) assert.notEqual(removalOf(store), 'impossible');
  const storesTo = (entity: Entity) =>
    all.filter(({ target }) => target && identityOf(target) === identityOf(entity)).map(({ store }) => store);
  const removal = removeStores(chosen, { files: [{ path: PATH, text, parsed }], kept: [], storesTo });
  assert.ok(removal, 'the stores can go together');
  let [result, offset] = ['', 0];
  for (const edit of removal.edits) {
    assert.ok(edit.start >= offset, 'the edits are in order, and do not overlap');
    result += text.slice(offset, edit.start) + edit.text;
    offset = edit.end;
  }
  return result + text.slice(offset);
}

export function verdictOn(marked: string) {
  return removalOf(pick(marked).chosen[0]);
}

function pick(marked: string) {
  const marks = [...marked.matchAll(/[$@]/g)].map((match, index) => ({ mark: match[0], offset: match.index - index }));
  const text = marked.replace(/[$@]/g, '');
  const parsed = parse(text);
  const all = storesIn(parsed);
  const byPlace = new Map(all.toReversed().map(({ mark, offset, store }) => [mark + offset, store]));
  const chosen = marks.map(
    ({ mark, offset }) => byPlace.get(mark + offset) ?? assert.fail(`no store at ${text.slice(offset, offset + 20)}`),
  );
  return { text, parsed, all, chosen };
}

function storesIn(parsed: ParsedFile) {
  const found: { mark: string; offset: number; store: Store; target?: Entity }[] = [];
  for (const { item, offset } of parsed.items) {
    const add = (mark: string, token: number, store: Store, target?: Entity) =>
      found.push({ mark, offset: offset + item.tokens[token].start, store, target });
    for (const definition of item.definitions) {
      if (definition.kind === 'unparsed') assert.fail(definition.reason);
      const nodes: SyntaxNode[] = [definition];
      for (const node of nodes) {
        for (const child of childrenOf(node)) nodes.push(child);
        if (isStore(node))
          add('$', targetOf(node).first, { item, definition, kind: 'assignment', node }, variableOf(targetOf(node))?.entity);
        for (const declarator of node.kind === 'declaration' ? node.declarators : []) {
          if (!declarator.initializer || node.kind !== 'declaration') continue;
          add(
            '$',
            declarator.nameToken,
            { item, definition, kind: 'initializer', declaration: node, declarator },
            declarator.entity,
          );
        }
        if (node.kind === 'call' && node.callee.type.kind === 'function') {
          const { parameters } = node.callee.type;
          node.arguments.forEach((argument, index) => {
            add('@', argument.first, {
              item,
              definition,
              kind: 'argument',
              node: argument,
              type: parameters?.[index] ?? argument.type,
            });
          });
        }
        const own = definition.kind === 'function' ? definition.declarator.entity.type : undefined;
        if (node.kind === 'return' && node.value && own?.kind === 'function') {
          add('@', node.value.first, { item, definition, kind: 'result', node: node.value, type: own.result });
        }
      }
    }
  }
  return found;
}
