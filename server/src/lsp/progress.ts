import type { Server } from './server';

/** Shorter work would only make the status bar flicker. */
const DELAY_MILLISECONDS = 400;

/** Shows that work is under way, once it has taken a while. */
export async function withProgress<Result>(
  { client, connection }: Server,
  title: string,
  work: Promise<Result>,
): Promise<Result> {
  if (!client.window?.workDoneProgress) return work;
  const timer = setTimeout(async () => {
    const progress = await connection.window.createWorkDoneProgress();
    progress.begin(title);
    await Promise.allSettled([work]);
    progress.done();
  }, DELAY_MILLISECONDS);
  return work.finally(() => clearTimeout(timer));
}
