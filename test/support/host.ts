import fs from 'node:fs';
import path from 'node:path';

import type { Host } from '../../server/src/languages/language';

const ROOT = path.resolve(__dirname, '../..');

/** A host whose files are the given texts, by absolute path. It sees later changes to `files`. */
export function testHost(files: Record<string, string> = {}): Host {
  return {
    read: (file) => (Object.hasOwn(files, file) ? files[file] : undefined),
    find: (suffix) => Object.keys(files).filter((file) => file.endsWith(`/${suffix}`)),
    faultOf: () => undefined,
    needsEncoding: () => false,
    realPath: (file) => file,
    libraryFolders: () => [],
    includersOf: () => [],
    otherPathsOf: () => [],
    asset,
  };
}

function asset(name: string): string {
  const grammars = fs.readdirSync(path.join(ROOT, 'grammars')).map((grammar) => path.join('grammars', grammar));
  const found = [...grammars, 'node_modules/web-tree-sitter'].map((folder) => path.join(ROOT, folder, name)).find(fs.existsSync);
  if (!found) throw new Error(`No asset is called ${name}.`);
  return found;
}
