import { isMember } from '../project/keys';
import { defineRule } from './rule';
import { matchOf, UNREAD } from './support/unread';

export const unreadMember = defineRule({
  name: 'unread-member',
  level: 'warning',
  summary: 'A struct member is stored to, and nothing needs its value.',
  ...UNREAD,
  findInProject: ({ unread }) => unread.filter(({ key }) => isMember(key)).map(matchOf),
});
