// Graphviz is large, so this is a bundle of its own. Load it with `import()`, and never in the language server.

import { instance } from '@viz-js/viz';

let graphviz: ReturnType<typeof instance> | undefined;

export async function svgOf(dot: string): Promise<string> {
  graphviz ??= instance();
  return (await graphviz).renderString(dot, { format: 'svg' });
}
