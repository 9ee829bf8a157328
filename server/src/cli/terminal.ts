export const ExitStatus = { clean: 0, findings: 1, failed: 2 } as const;
export type ExitStatus = (typeof ExitStatus)[keyof typeof ExitStatus];

/** What went wrong with one file or folder. The others are still handled. */
export interface Failure {
  readonly path: string;
  /** A clause: "cannot be read: permission denied". */
  readonly message: string;
}

/** Something that the user has to mend before the command can do anything. */
export class UsageError extends Error {}

export function printFailures(failures: readonly Failure[]): void {
  process.stderr.write(textOfLines(failures.map((failure) => `faint: ${failure.path}: ${failure.message}`)));
}

/** Names and messages come from users' files, so their control characters must not reach the terminal. */
export function textOfLines(lines: readonly string[]): string {
  const escape = (character: string): string => `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`;
  return lines.map((line) => `${line.replace(/\p{Cc}/gu, escape)}\n`).join('');
}

export function textOfJson(value: object): string {
  return `${JSON.stringify({ version: 1, ...value })}\n`;
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
