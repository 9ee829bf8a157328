import { FileParser, HeaderCache } from '../../server/src/languages/c/file-parser';
import { childrenOf } from '../../server/src/languages/c/syntax/children';
import { hoist, opensChoice } from '../../server/src/languages/c/syntax/choices';
import { NO_FLAGS } from '../../server/src/languages/compiler-flags';
import { finish } from '../../server/src/base/work';
import { testHost } from '../support/host';

export const MAIN = '/project/main.c';

/** A host over files in memory, named relative to the project. It sees later changes to them. */
export function memoryHeaders(files) {
  return new HeaderCache({
    ...testHost(),
    read: (path) => files[path.replace('/project/', '')],
    find: (suffix) =>
      Object.keys(files)
        .map((name) => `/project/${name}`)
        .filter((path) => path.endsWith(`/${suffix}`)),
  });
}

export function parse(text, files = {}, flags = {}) {
  return finish(new FileParser(memoryHeaders(files)).parse({ path: MAIN, text, flags: { ...NO_FLAGS, ...flags } }));
}

export const lastItem = (text, files = {}, options = {}) => parse(text, files, options).items.at(-1).item;

export const spelled = (item, { first, after }) =>
  item.tokens
    .slice(first, after)
    .map((token) => token.text)
    .join(' ');

/** The tokens of one configuration. Of a macro's meanings, that of the default configuration comes first. */
export function firstAlternatives(tokens) {
  const open = tokens.findIndex(opensChoice);
  return open < 0 ? tokens : firstAlternatives(hoist(tokens, open)[0].tokens);
}

export const definitionsOf = (parsed) => parsed.items.flatMap(({ item }) => item.definitions);

export function nodesOf(item) {
  const nodes = item.definitions.filter((definition) => definition.kind !== 'unparsed');
  for (const node of nodes) nodes.push(...childrenOf(node));
  return nodes;
}

/** The outermost node of the last item that is spelled so. */
export function nodeIn(text, spelling, files = {}) {
  const item = lastItem(text, files);
  const node = nodesOf(item).find((candidate) => spelled(item, candidate) === spelling);
  if (!node) throw new Error(`No '${spelling}' in ${item.definitions.map((definition) => definition.reason ?? definition.kind)}`);
  return node;
}

export function localIn(text, name, files = {}) {
  const declarators = nodesOf(lastItem(text, files)).flatMap((node) => node.declarators ?? node.parameters ?? []);
  return declarators.find(({ entity }) => entity.name === name).entity;
}
