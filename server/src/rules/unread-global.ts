import { isMember } from '../project/keys';
import { defineRule } from './rule';
import { matchOf, UNREAD } from './support/unread';

export const unreadGlobal = defineRule({
  name: 'unread-global',
  level: 'warning',
  summary: 'A variable with external linkage is stored to, and nothing needs its value.',
  ...UNREAD,
  findInProject: ({ unread }) => unread.filter(({ key }) => !isMember(key)).map(matchOf),
});
