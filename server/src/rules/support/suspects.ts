// The wording of a useless store that looks like a mistake.

import type { Suspicion, SuspectStore } from '../../graph/source-facts';
import type { Match } from '../rule';

const WORDS: Record<SuspectStore, (name: string) => { readonly meant: string; readonly there: string }> = {
  'lost-status': (name) => ({
    meant: 'It looks like a status, so a check or an early return may be missing.',
    there: `'${name}' serves as the status here.`,
  }),
  'stored-twice': (name) => ({
    meant: 'One of the two stores may be meant for another member or element.',
    there: `'${name}' gets another value here.`,
  }),
  'pointer-not-target': (name) => ({
    meant: `This changes the pointer, which the caller does not see: '*${name}' may be meant.`,
    there: `'${name}' is a copy of the caller's pointer.`,
  }),
  'update-to-copy': () => ({
    meant: 'This changes a copy, where the original may be meant.',
    there: 'The struct is copied here.',
  }),
};

export function asSuspect(match: Match, name: string, { suspect, other }: Suspicion): Match {
  const { meant, there } = WORDS[suspect](name);
  const rest = match.related?.filter(({ span }) => span.start !== other.start) ?? [];
  return { ...match, suspect, message: `${match.message} ${meant}`, related: [{ span: other, message: there }, ...rest] };
}
