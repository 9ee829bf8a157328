import path from 'node:path';

import { URI } from 'vscode-uri';

/** One path for all spellings of a URI. What is no file, such as an untitled document, gets a made-up path in `folder`. */
export function pathOf(uri: string, folder: string = process.cwd()): string {
  const parsed = URI.parse(uri);
  return parsed.scheme === 'file' ? parsed.fsPath : path.join(folder, encodeURIComponent(parsed.toString(true)));
}
