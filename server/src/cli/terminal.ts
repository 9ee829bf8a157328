import path from 'node:path';

export const ExitStatus = { clean: 0, findings: 1, failed: 2 } as const;
export type ExitStatus = (typeof ExitStatus)[keyof typeof ExitStatus];

/** What went wrong with one file or folder. The others are still handled. */
export interface Failure {
  readonly path: string;
  /** A clause: "cannot be read: permission denied". */
  readonly message: string;
}

export interface Output {
  readonly isTTY?: boolean;
  write(text: string): unknown;
}

/** Something that the user has to mend before the command can do anything. */
export class UsageError extends Error {}

export function printFailures(failures: readonly Failure[]): void {
  process.stderr.write(textOfLines(failures.map((failure) => `faint: ${failure.path}: ${failure.message}`)));
}

export function textOfLines(lines: readonly string[]): string {
  return lines.map((line) => `${printable(line)}\n`).join('');
}

/** Names and messages come from users' files, so nothing in them may steer the terminal or reorder a line. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Bidi_Control}]/gu, (character) => {
    const digits = character.charCodeAt(0).toString(16);
    return digits.length <= 2 ? `\\x${digits.padStart(2, '0')}` : `\\u${digits.padStart(4, '0')}`;
  });
}

export function isInteractive(output: Output, { TERM }: NodeJS.ProcessEnv): boolean {
  return output.isTTY === true && TERM !== 'dumb';
}

/** As in Node itself, FORCE_COLOR overrules NO_COLOR. */
export function wantsColour(output: Output, environment: NodeJS.ProcessEnv): boolean {
  const { FORCE_COLOR, NO_COLOR } = environment;
  if (FORCE_COLOR) return FORCE_COLOR !== '0' && FORCE_COLOR !== 'false';
  return !NO_COLOR && isInteractive(output, environment);
}

/** With `/` on every system, for output that another machine reads. */
export function relativePath(folder: string, file: string): string {
  return path.relative(folder, file).split(path.sep).join('/');
}

export function textOfJson(value: object): string {
  return `${JSON.stringify({ version: 1, ...value })}\n`;
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
