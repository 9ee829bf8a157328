// The text in a point's box. The panel's page uses this too, to write the facts of each step of a trace.

const FACTS_WIDTH = 36;
const MOST_FACTS = 16;

/** `unvisited` is for a point that the solver has not got to yet. */
export type PointFacts = readonly string[] | 'unreachable' | 'unvisited';

/** `name` is the point's number, and its role if it has one. */
export function pointLabel(name: string, facts: PointFacts): string {
  return `${name}  ${facts === 'unvisited' ? '?' : facts === 'unreachable' ? facts : wrapped(facts)}`;
}

function wrapped(facts: readonly string[]): string {
  const shown = facts.length > MOST_FACTS ? [...facts.slice(0, MOST_FACTS), `… ${facts.length - MOST_FACTS} more`] : facts;
  const rows: string[] = [];
  for (const fact of shown) {
    const last = rows.at(-1);
    if (last !== undefined && last.length + fact.length < FACTS_WIDTH) rows[rows.length - 1] = `${last}, ${fact}`;
    else rows.push(fact);
  }
  return `{${rows.join(',\n')}}`;
}
