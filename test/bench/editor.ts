// Types into one file, as an editor would, with any language server.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';

import { createMessageConnection } from 'vscode-languageserver/node';

import { FAINT, median } from './commands';

export const FAINT_SERVER = [...FAINT, 'lsp', '--stdio'];

/** What each kind of edit inserts. The name is new each time, so that no cache has seen the text. */
export const EDITS = {
  locals: (name, isC) => (isC ? `{ int ${name}; ${name} = 7; }` : `{ var ${name}; ${name} := 7; }`),
  summary: (name, isC) => (isC ? `{ static int ${name}; ${name} += 7; }` : `{ var ${name} := 7; spare := ${name}; }`),
  broken: (name) => `if (${name} +`,
  call: (name, isC, callee) => (isC ? `{ int ${name} = ${callee}(7); }` : `{ var ${name}; ${name} := ${callee}(7); }`),
} satisfies Record<string, (name: string, isC: boolean, callee?: string) => string>;

export type EditKind = keyof typeof EDITS;
export const EDIT_KINDS: readonly EditKind[] = ['locals', 'summary', 'broken'];
/** A new call changes few summaries. It goes to the first procedure of a generated program. */
export const GENERATED_EDIT_KINDS: readonly EditKind[] = [...EDIT_KINDS, 'call'];
const GENERATED_HEAD = /^(?:static int|proc) (\w+)\((?:int )?x\) \{/m;

const ROUNDS = 15;

/** Edits go before a `return` that follows an assignment, where any statement may stand. Takes the middle one. */
export function lineToEdit(text: string): number | undefined {
  const lines = text.split('\n');
  const fitting = [...lines.keys()].filter((line) => /^\s*return\b.*;/.test(lines[line]) && /= .*;\s*$/.test(lines[line - 1]));
  return fitting[fitting.length >> 1];
}

export async function withEditor<Result>(command: string[], file: string, use: (editor: Editor) => Promise<Result>) {
  const editor = new Editor(command, file);
  try {
    await editor.open();
    return await use(editor);
  } finally {
    editor.close();
  }
}

/** The median milliseconds from an edit to its diagnostics, for each kind. */
export const editTimes = (command: string[], file: string, kinds = EDIT_KINDS): Promise<number[]> =>
  withEditor(command, file, async (editor) => {
    const medians: number[] = [];
    for (const kind of kinds) {
      const times: number[] = [];
      for (let round = 0; round < ROUNDS; round++) {
        times.push(await editor.edit(kind));
        await editor.undo();
      }
      medians.push(median(times));
    }
    return medians;
  });

class Editor {
  private readonly text: string;
  private readonly line: number;
  private readonly callee?: string;
  private readonly uri: string;
  private readonly server;
  private readonly connection;
  private waiting?: { resolve(): void; reject(error: Error): void };
  private version = 1;
  private inserted = '';

  constructor(
    [program, ...options]: string[],
    private readonly file: string,
  ) {
    this.text = fs.readFileSync(file, 'utf8');
    const line = lineToEdit(this.text);
    if (line === undefined) throw new Error(`${file} has no return after an assignment, so there is no place for an edit.`);
    this.line = line;
    this.callee = GENERATED_HEAD.exec(this.text)?.[1];
    this.uri = pathToFileURL(file).href;
    this.server = spawn(program, options, { stdio: ['pipe', 'pipe', 'ignore', 'ipc'] });
    this.server.on('exit', (status) => this.waiting?.reject(new Error(`The server for ${file} ended with ${status}.`)));
    this.connection = createMessageConnection(this.server.stdout, this.server.stdin);
    this.connection.onRequest(() => null);
    this.connection.onNotification('textDocument/publishDiagnostics', ({ uri, version }) => {
      if (path.basename(uri) === path.basename(this.uri) && version === this.version) this.waiting?.resolve();
    });
    this.connection.listen();
  }

  async open(): Promise<void> {
    const rootUri = pathToFileURL(path.dirname(this.file)).href;
    const capabilities = { textDocument: { publishDiagnostics: { versionSupport: true } } };
    await this.connection.sendRequest('initialize', { processId: process.pid, rootUri, capabilities });
    await this.connection.sendNotification('initialized', {});
    const textDocument = { uri: this.uri, languageId: path.extname(this.file).slice(1), version: 1, text: this.text };
    await this.timeToDiagnostics('textDocument/didOpen', { textDocument });
    // A huge file's first diagnostics are only those on screen. Those of an edit are complete, and clangd ignores one that changes nothing.
    await this.insert(' ');
  }

  /** Replaces what the last edit inserted. Returns the milliseconds until its diagnostics. */
  edit(kind: EditKind): Promise<number> {
    return this.insert(EDITS[kind](`probe${this.version}`, this.file.endsWith('.c'), this.callee));
  }

  undo(): Promise<number> {
    return this.insert('');
  }

  /** After a garbage collection. Only the product answers. */
  async memory(): Promise<NodeJS.MemoryUsage> {
    this.server.send('memory');
    return (await once(this.server, 'message'))[0];
  }

  close(): void {
    this.connection.dispose();
    this.server.kill();
  }

  private insert(text: string): Promise<number> {
    const range = { start: { line: this.line, character: 0 }, end: { line: this.line, character: this.inserted.length } };
    this.inserted = text;
    return this.timeToDiagnostics('textDocument/didChange', {
      textDocument: { uri: this.uri, version: ++this.version },
      contentChanges: [{ range, text }],
      // This turns clangd's debounce off.
      wantDiagnostics: true,
    });
  }

  private async timeToDiagnostics(method: string, parameters: object): Promise<number> {
    const start = performance.now();
    const published = new Promise<void>((resolve, reject) => (this.waiting = { resolve, reject }));
    await Promise.all([published, this.connection.sendNotification(method, parameters)]);
    return performance.now() - start;
  }
}
