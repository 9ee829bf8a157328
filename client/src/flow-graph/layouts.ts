// A layout can take seconds. On a thread of its own it holds up no extension, and an edit can end it.

import { Worker } from 'node:worker_threads';

import type { CancellationToken } from 'vscode';

import type { Drawing } from '../../../server/src/features/pictures/drawing';

const LAYOUT_THREAD = `
  const { parentPort, workerData } = require('node:worker_threads');
  require(workerData.bundle).svgsOf(workerData.dots).then((svgs) => parentPort.postMessage(svgs));
`;

export class Layouts {
  /** The last pictures, by their DOT. An edit leaves most of them as they were. */
  private known = new Map<string, string>();

  constructor(private readonly bundle: string) {}

  /** A drawing that has no graph gets an empty string. */
  async of(drawings: readonly Drawing[], token: CancellationToken): Promise<string[]> {
    const { known } = this;
    const dots = drawings.map(({ graph }) => ('dot' in graph ? graph.dot : ''));
    const missing = dots.filter((dot) => dot && !known.has(dot));
    const made = missing.length > 0 ? await this.layOut(missing, token) : [];
    const svgs = dots.map((dot) => known.get(dot) ?? made[missing.indexOf(dot)] ?? '');
    this.known = new Map(dots.map((dot, index) => [dot, svgs[index]]));
    return svgs;
  }

  private layOut(dots: readonly string[], token: CancellationToken): Promise<string[]> {
    const worker = new Worker(LAYOUT_THREAD, { eval: true, workerData: { bundle: this.bundle, dots } });
    token.onCancellationRequested(() => worker.terminate());
    return new Promise((resolve, reject) => {
      worker.once('message', resolve).once('error', reject);
      worker.once('exit', () => reject(new Error('The layout ended without a picture.')));
    });
  }
}
