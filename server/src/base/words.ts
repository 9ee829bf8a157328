/** The set of the words in a text. */
export const words = (list: string): ReadonlySet<string> => new Set(list.trim().split(/\s+/));
