// What a baseline and a SARIF reader know a finding by. Users keep these, so a change here needs a new version of both formats.

import { createHash } from 'node:crypto';

import type { Span } from '../graph/flow-graph';
import type { TranslatedFile } from '../languages/language';
import { proceduresAt } from './locations';

export interface Fingerprint {
  readonly procedure?: string;
  /** Of the reported text, without its white space. */
  readonly hash: string;
}

const HASH_DIGITS = 16;

export function fingerprintOf(file: TranslatedFile, span: Span): Fingerprint {
  // One character in, since the start itself may also touch the end of the procedure before.
  const [placed] = proceduresAt(file, { start: span.start + 1, end: span.start + 1 });
  return { procedure: placed?.procedure.name?.text, hash: hashOfSpan(file.source.text, span) };
}

export const hashOfSpan = (text: string, { start, end }: Span): string =>
  hashOf(text.slice(start, end).replace(/\\[\r\n]|\s/g, ''));

export const hashOf = (text: string): string => createHash('sha256').update(text).digest('hex').slice(0, HASH_DIGITS);
