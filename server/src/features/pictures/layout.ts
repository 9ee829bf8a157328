// Graphviz is large, so this is a bundle of its own. Load it with `import()`, and never in the language server.

import { instance } from '@viz-js/viz';

export async function svgsOf(dots: readonly string[]): Promise<string[]> {
  const graphviz = await instance();
  return dots.map((dot) => graphviz.renderString(dot, { format: 'svg' }));
}
