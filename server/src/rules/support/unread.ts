// What the rules about members and globals that nothing needs share.

import { isMember, nameOf, ownerOf } from '../../project/keys';
import type { Unread } from '../../project/summary';
import type { Match } from '../rule';

export const UNREAD = { isUnnecessary: true, suppressionGroup: 'unread', fix: { kind: 'remove everywhere' } } as const;

export function matchOf(unread: Unread): Match {
  const { key, start, end, isOpen, isDead, assumption, stores } = unread;
  const name = nameOf(key);
  const subject = isMember(key) ? `The member '${name}' of '${nameOf(ownerOf(key))}'` : `The global '${name}'`;
  const where = isOpen ? ' in this project' : '';
  const predicate = isDead ? `is never read${where}` : `never reaches an output or a branch${where}`;
  const places = stores.length === 1 ? '1 place' : `${stores.length} places`;
  return {
    message: `${subject} is stored to in ${places}, but its value ${predicate}.`,
    span: { start, end },
    variable: name,
    related: stores.map(({ path, ...span }) => ({ path, span, message: `'${name}' is stored to here.` })),
    unread,
    assumes: assumption && `This assumes that ${assumption}.`,
  };
}
