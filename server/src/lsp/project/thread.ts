// The index and the link have a thread of their own, so that neither they nor their garbage delay an open file's findings.

import { type MessagePort, parentPort, Worker, workerData } from 'node:worker_threads';

import type { ClientCapabilities } from 'vscode-languageserver';

import type { Work } from '../../base/work';
import { causeOf } from '../../host/errors';
import { DROPPED, Scheduler } from '../scheduler';
import { ProjectIndex, type ProjectLayout, type Update } from './project-index';
import { type News, ProjectService } from './service';

type Question = keyof ProjectService;
type Answer<Name extends Question> = ReturnType<ProjectService[Name]> extends Work<infer Result> ? Result : never;

interface Start {
  readonly layout: ProjectLayout;
  readonly client: ClientCapabilities;
}

type Request = { readonly update: Update } | { readonly id: number; readonly question: Question; readonly argument: unknown };
type Reply = { readonly id: number } & ({ news: News } | { answer: unknown } | { isDropped: true } | { error: string });

export class ProjectThread {
  private started?: Worker;
  private readonly listeners = new Map<number, (reply: Reply) => void>();
  private lastId = 0;
  private hasEnded = false;

  constructor(
    private readonly start: Start,
    private readonly onCrash: (error: unknown) => void,
  ) {}

  /** It starts when it is first needed. */
  private get worker(): Worker {
    this.started ??= new Worker(__filename, { workerData: this.start })
      .on('message', (reply: Reply) => this.listeners.get(reply.id)?.(reply))
      .on('error', this.onCrash)
      .on('exit', () => {
        this.hasEnded = true;
        for (const [id, listener] of this.listeners) listener({ id, isDropped: true });
      });
    this.started.unref();
    return this.started;
  }

  get isRunning(): boolean {
    return !this.hasEnded;
  }

  /** Drops the questions that are under way. */
  update(update: Update): void {
    this.worker.postMessage({ update } satisfies Request);
  }

  ask<Name extends Question>(
    question: Name,
    argument: Parameters<ProjectService[Name]>[0],
    onNews?: (news: News) => void,
  ): Promise<Answer<Name> | typeof DROPPED> {
    if (this.hasEnded) return Promise.resolve(DROPPED);
    const id = ++this.lastId;
    this.worker.postMessage({ id, question, argument } satisfies Request);
    return new Promise((resolve, reject) => {
      this.listeners.set(id, (reply) => {
        if ('news' in reply) return onNews?.(reply.news);
        this.listeners.delete(id);
        if ('error' in reply) reject(new Error(reply.error));
        else resolve('answer' in reply ? (reply.answer as Answer<Name>) : DROPPED);
      });
    });
  }

  stop(): void {
    this.hasEnded = true;
    void this.started?.terminate();
  }
}

/** What that thread does. */
export async function serveProject(): Promise<void> {
  const { layout, client } = workerData as Start;
  const port = parentPort as MessagePort;
  const index = await ProjectIndex.of(layout);
  const service = new ProjectService(index, client);
  const scheduler = new Scheduler();
  let version = 0;
  port.on('message', (request: Request) => {
    if ('update' in request) {
      version++;
      return index.update(request.update);
    }
    const { id, question, argument } = request;
    const send = (reply: Reply): void => port.postMessage(reply);
    const work: Work<unknown> = service[question](argument as never, (news) => send({ id, news }));
    const asked = version;
    scheduler
      .run(work, () => version === asked)
      .then(
        (answer) => send(answer === DROPPED ? { id, isDropped: true } : { id, answer }),
        (error: unknown) => send({ id, error: causeOf(error) }),
      );
  });
}
