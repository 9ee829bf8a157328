// Graphviz is large, so this is a bundle of its own. Load it with `import()`, and never in the language server.

import { instance } from '@viz-js/viz';

export async function svgOf(dot: string): Promise<string> {
  return (await instance()).renderString(dot, { format: 'svg' });
}
