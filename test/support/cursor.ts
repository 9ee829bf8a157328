import { analyse } from './analyse';

/** Analyses text in which `‸` marks the cursor. */
export async function atCursor(name, marked, files = {}) {
  const offset = marked.indexOf('‸');
  const text = marked.replace('‸', '');
  const path = `/${name}`;
  return { snapshot: await analyse(path, text, files), path, text, offset, span: { start: offset, end: offset } };
}
