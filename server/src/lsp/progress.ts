import type { WorkDoneProgressReporter } from 'vscode-languageserver';

import type { Server } from './server';

/** Shorter work would only make the status bar flicker. */
const DELAY_MILLISECONDS = 400;

/** Shows that work is under way, once it has taken a while. After its end it can be used again. */
export class Progress {
  private shown?: { readonly timer: NodeJS.Timeout; reporter?: WorkDoneProgressReporter; percentage?: number };

  constructor(
    private readonly server: Server,
    private readonly title: string,
  ) {}

  begin(percentage?: number): void {
    const { client, connection } = this.server;
    if (this.shown || !client.window?.workDoneProgress) return;
    const timer = setTimeout(async () => {
      const reporter = await connection.window.createWorkDoneProgress();
      reporter.begin(this.title, percentage);
      if (this.shown?.timer === timer) this.shown.reporter = reporter;
      else reporter.done();
    }, DELAY_MILLISECONDS);
    this.shown = { timer };
  }

  report({ done, total }: { readonly done: number; readonly total: number }): void {
    this.begin(0);
    const percentage = Math.floor((100 * done) / total);
    if (!this.shown?.reporter || this.shown.percentage === percentage) return;
    this.shown.percentage = percentage;
    this.shown.reporter.report(percentage, `${done} of ${total} files`);
  }

  end(): void {
    clearTimeout(this.shown?.timer);
    this.shown?.reporter?.done();
    this.shown = undefined;
  }
}

export function withProgress<Result>(server: Server, title: string, work: Promise<Result>): Promise<Result> {
  const progress = new Progress(server, title);
  progress.begin();
  return work.finally(() => progress.end());
}
