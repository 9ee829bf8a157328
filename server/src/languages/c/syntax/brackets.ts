import { CLOSE, OPEN } from './choices';
import type { Spelled } from './keywords';

export const isOpening = (text: string): boolean => text === '(' || text === '[' || text === '{';
export const isClosing = (text: string): boolean => text === ')' || text === ']' || text === '}';
export const closerOf = (opening: string): string => (opening === '(' ? ')' : opening === '[' ? ']' : '}');

/** For each opening bracket and each `#if` marker, how many tokens further its partner is. It is 0 for any other token. */
export function distancesToPartners(tokens: readonly Spelled[]): number[] {
  const distances = new Array<number>(tokens.length).fill(0);
  const open: number[] = [];
  const close = (index: number): void => {
    const partner = open.pop() ?? index;
    distances[partner] = index - partner;
  };
  for (let index = 0; index < tokens.length; index++) {
    const { kind, text } = tokens[index];
    if (kind === 'punctuator') {
      const opening = open.length > 0 ? tokens[open[open.length - 1]].text : OPEN;
      if (isOpening(text)) open.push(index);
      else if (opening !== OPEN && closerOf(opening) === text) close(index);
    } else if (kind === 'marker') {
      // A bracket has its partner in its own alternative, or none.
      if (text === OPEN) open.push(index);
      else while (open.length > 0 && tokens[open[open.length - 1]].text !== OPEN) open.pop();
      if (text === CLOSE) close(index);
    }
  }
  return distances;
}
