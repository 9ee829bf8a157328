// Where the project writes and reads a member or a global.

import { basename } from 'node:path';

import { groupBy } from '../../base/collections';
import type { Source } from '../../languages/language';
import { nameOf } from '../../project/keys';
import type { PlacedMention, Project } from '../../project/project';
import { code, listOf, plain } from '../markdown';
import { touches } from '../text';
import type { Hover } from './hover';

const MOST_PLACES = 8;

type Locate = (mention: PlacedMention) => { readonly line: number; readonly link: string };

export function usesAt(project: Project, { path, text }: Source, offset: number, locate: Locate): Hover | undefined {
  const before = /\w*$/.exec(text.slice(Math.max(offset - 200, 0), offset))?.[0] ?? '';
  const name = before + (/^\w*/.exec(text.slice(offset, offset + 200))?.[0] ?? '');
  const span = { start: offset - before.length, end: offset - before.length + name.length };
  // A write spans its whole target, and that may name two members alike.
  const [mention] = (project.files.find((file) => file.path === path)?.summary.mentions ?? [])
    .filter((each) => touches(each, span) && nameOf(each.key) === name)
    .sort((a, b) => a.end - a.start - (b.end - b.start));
  if (!mention) return undefined;

  const mentions = project.mentionsOf(project.keyIn(path, mention.key));
  const placesOf = (...roles: readonly PlacedMention['role'][]): string => {
    const all = mentions.filter(({ role }) => roles.includes(role));
    const links = [...groupBy(all, (each) => `${each.start} ${each.path}`).values()].map(([each], index) => {
      if (index >= MOST_PLACES) return '';
      const { line, link } = locate(each);
      return `[${plain(basename(each.path))}:${line}](<${link}>)`;
    });
    return links.length === 0 ? 'nowhere' : `at ${listOf(links, MOST_PLACES)}`;
  };
  const markdown = `The project's C files write ${code(name)} ${placesOf('write', 'initializer')}, and read it by name ${placesOf('read')}.`;
  return { span, markdown };
}
