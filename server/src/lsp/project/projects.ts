// The projects of a workspace. Each is indexed from when one of its C files is first opened.

import path from 'node:path';

import { obtain } from '../../base/collections';
import { foldersAbove } from '../../base/paths';
import { isInside, isRepository, isWithin, statusOf } from '../../host/folders';
import { projectRootOf } from '../../host/project-sources';
import { isLinkedPath } from '../../languages';
import { PROJECT_FILE } from '../../workspace/settings';
import type { Server } from '../server';
import { LiveProject } from './live-project';
import type { ProjectLayout } from './project-index';

export class Projects {
  private readonly byRoot = new Map<string, LiveProject>();

  constructor(private readonly server: Server) {}

  get all(): LiveProject[] {
    return [...this.byRoot.values()];
  }

  /** The outermost that holds the file, since that knows the most readers. */
  of(file: string): LiveProject | undefined {
    return outermostFirst(this.all, ({ layout }) => layout.root).find(({ layout }) => isInside(layout.root, file));
  }

  opened(file: string): void {
    for (const project of this.all) project.openedOrClosed(file);
    if (isLinkedPath(file) && !this.of(file) && statusOf(file)) this.start(file);
  }

  /** Those that hold the workspace's folders. */
  startAll(): void {
    for (const folder of outermostFirst(this.server.configuration.folders, (each) => each)) {
      const file = path.join(folder, 'any');
      if (!this.all.some(({ layout }) => isWithin(layout.root, folder) || isInside(folder, layout.root))) this.start(file);
    }
  }

  /** For a change of the workspace's folders. */
  restart(): void {
    this.stop();
    for (const file of this.server.files.keys()) this.opened(file);
  }

  stop(): void {
    const stopped = this.all;
    this.byRoot.clear();
    for (const project of stopped) project.stop();
  }

  private start(file: string): void {
    const layout = layoutRound(file, this.server.configuration.folders);
    if (layout) obtain(this.byRoot, layout.root, () => new LiveProject(this.server, layout));
  }
}

/** As for `faint check` on the workspace's folder. In a folder that only holds repositories, each is a project. */
function layoutRound(file: string, folders: readonly string[]): ProjectLayout | undefined {
  const folder = outermostFirst(folders, (each) => each).find((each) => isInside(each, file));
  if (folder === undefined) return undefined;
  const root = projectRootOf(folder);
  const isMarked = isRepository(root) || statusOf(path.join(root, PROJECT_FILE)) !== undefined;
  const inner = isMarked ? undefined : foldersAbove(file).findLast((each) => isInside(folder, each) && isRepository(each));
  return { root: inner ?? root, top: inner ?? folder, folders };
}

const outermostFirst = <Item>(items: readonly Item[], folderOf: (item: Item) => string): Item[] =>
  items.toSorted((first, second) => folderOf(first).length - folderOf(second).length);
