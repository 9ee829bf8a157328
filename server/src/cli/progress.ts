import { isInteractive, type Output } from './terminal';

const ERASE_LINE = '\r\x1b[K';

/** One line that counts the files as they are done. Logs and pipes get nothing, and neither does a single file. */
export class Progress {
  private done = 0;
  private readonly isShown: boolean;

  constructor(
    private readonly total: number,
    private readonly output: Output = process.stderr,
    environment = process.env,
  ) {
    this.isShown = total > 1 && isInteractive(output, environment);
    this.advance(0);
  }

  advance(files: number): void {
    this.done += files;
    if (this.isShown) this.output.write(`${ERASE_LINE}Analysed ${this.done} of ${this.total} files`);
  }

  erase(): void {
    if (this.isShown) this.output.write(ERASE_LINE);
  }
}
