import assert from 'node:assert/strict';

/** The seeds are many, so a failure has to carry all that is needed to see it again. */
export function withListings<Result>(listings: Record<string, string>, check: () => Result): Result {
  try {
    return check();
  } catch (error) {
    const shown = Object.entries(listings).map(([title, text]) => `/* ${title} */\n${text}`);
    assert.fail([(error as Error).message, ...shown].join('\n\n'));
  }
}
