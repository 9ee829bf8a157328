// VS Code opens a `.h` file as C++, which is not analysed. It shows what the project says of its members and globals all the same.

import { type Finding, findingsInOutside } from '../features/findings';
import { languageOfPath } from '../languages';
import { matches } from '../workspace/patterns';
import type { Settings } from '../workspace/settings';
import { Suppressions } from '../workspace/suppression/suppressions';
import type { OpenFile } from './open-file';
import type { Server } from './server';

export const isForeignHeader = ({ path, content }: OpenFile): boolean =>
  path.endsWith('.h') && ['cpp', 'objective-c', 'objective-cpp'].includes(content.languageId);

export function findingsInForeignHeader(server: Server, file: OpenFile, { exclude, rules }: Settings): Finding[] {
  const outside = server.projects.of(file.path)?.outsideOf(file.path);
  const language = languageOfPath(file.path);
  if (!outside || !language || matches(exclude, file.path, 'file')) return [];
  return findingsInOutside(outside, Suppressions.of(file.content.getText(), language.comments), rules);
}
