import path from 'node:path';

import { foldersAbove } from '../base/paths';
import type { Host } from '../languages/language';
import { type EntryKind, matches, type PatternList, sparing } from '../workspace/patterns';
import { isRepository } from './folders';

/** The lists that apply to a folder's entries, the outermost first. No `!` pattern applies inside an ignored folder. */
type IgnoreLists = readonly PatternList[] | 'all ignored';

/** What the .gitignore files say about the paths below a folder. That folder was asked for, so it is never ignored itself. */
export class GitIgnore {
  private readonly rulesByFolder = new Map<string, IgnoreLists>();

  constructor(
    private readonly disk: Host,
    folder: string,
  ) {
    const root = path.resolve(folder);
    const upwards = [root, ...foldersAbove(root)];
    const inRepository = upwards.slice(0, Math.max(upwards.findIndex(isRepository), 0) + 1);
    this.rulesByFolder.set(
      root,
      inRepository.reduceRight<PatternList[]>((outer, inner) => this.enter(outer, inner), []),
    );
  }

  ignores(entry: string, kind: EntryKind): boolean {
    const rules = this.rulesIn(path.dirname(path.resolve(entry)));
    return rules === 'all ignored' || matches(rules, entry, kind);
  }

  private rulesIn(folder: string): IgnoreLists {
    let rules = this.rulesByFolder.get(folder);
    if (!rules) {
      const outer = this.rulesIn(path.dirname(folder));
      rules = outer === 'all ignored' || matches(outer, folder, 'folder') ? 'all ignored' : this.enter(outer, folder);
      this.rulesByFolder.set(folder, rules);
    }
    return rules;
  }

  private enter(outer: readonly PatternList[], folder: string): PatternList[] {
    const inherited = isRepository(folder)
      ? this.listIn(folder, '.git/info/exclude')
      : outer.map((list) => sparing(list, folder));
    return [...inherited, ...this.listIn(folder, '.gitignore')];
  }

  private listIn(folder: string, name: string): PatternList[] {
    const text = this.disk.read(path.join(folder, name));
    return text === undefined ? [] : [{ folder, patterns: text.split(/\r?\n/) }];
  }
}
