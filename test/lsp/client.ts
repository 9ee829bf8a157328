// A client that talks to the built server over standard input and output.

import { spawn } from 'node:child_process';
import { EventEmitter, on } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';

import { CancellationToken, createMessageConnection } from 'vscode-languageserver/node';
import { TextDocument } from 'vscode-languageserver-textdocument';

import { COMMAND, folderWith } from '../cli/support';

/** What an editor such as VS Code takes. */
const TEXT_DOCUMENT = {
  hover: { contentFormat: ['markdown', 'plaintext'] },
  codeAction: { isPreferredSupport: true, codeActionLiteralSupport: { codeActionKind: { valueSet: ['quickfix'] } } },
  publishDiagnostics: { relatedInformation: true, codeDescriptionSupport: true, tagSupport: { valueSet: [1, 2] } },
  signatureHelp: { signatureInformation: { parameterInformation: { labelOffsetSupport: true } } },
};

export class Client {
  readonly root: string;
  /** The `faint` section, for when the server asks. */
  settings = {};
  /** What an editor would show in its log. */
  stderr = '';
  private held = Promise.resolve();
  private readonly process;
  private readonly connection;
  private readonly received = new EventEmitter();
  private readonly documents = new Map<string, OpenDocument>();

  constructor(files = {}, command = COMMAND, nodeFlags = []) {
    this.root = folderWith(files);
    this.process = spawn(process.execPath, [...nodeFlags, command, 'lsp', '--stdio'], { stdio: 'pipe' });
    this.process.stderr.on('data', (chunk) => (this.stderr += chunk));
    this.connection = createMessageConnection(this.process.stdout, this.process.stdin);
    this.connection.onNotification((method, parameters) => void this.received.emit(method, parameters));
    this.connection.onRequest((method, parameters) => {
      this.received.emit(method, parameters);
      return this.answer(method, parameters);
    });
    this.connection.onUnhandledProgress((parameters) => void this.received.emit('$/progress', parameters));
    this.connection.listen();
  }

  async start({ pull = true, applyEdit = true, watches = true, folder = '.' } = {}) {
    const workspace = {
      applyEdit,
      configuration: true,
      didChangeWatchedFiles: { dynamicRegistration: watches },
      workspaceEdit: { documentChanges: true },
      diagnostics: { refreshSupport: true },
    };
    const textDocument = { ...TEXT_DOCUMENT, diagnostic: pull ? {} : undefined };
    return this.initialize({ workspace, window: { workDoneProgress: true }, textDocument }, folder);
  }

  async initialize(capabilities: object, folder = '.') {
    const result = await this.request('initialize', { processId: null, rootUri: this.uriOf(folder), capabilities });
    this.notify('initialized', {});
    return result;
  }

  /** Returns the server's exit status. */
  async stop() {
    await this.request('shutdown', {});
    return this.exit();
  }

  exit() {
    const exit = new Promise((resolve) => this.process.on('exit', resolve));
    this.notify('exit', {});
    return exit;
  }

  uriOf(name: string) {
    return name.includes(':') ? name : pathToFileURL(path.resolve(this.root, name)).href;
  }

  open(name: string, text: string, languageId = path.extname(name).slice(1)) {
    const document = new OpenDocument(this, TextDocument.create(this.uriOf(name), languageId, 1, text));
    this.documents.set(document.uri, document);
    this.notify('textDocument/didOpen', { textDocument: { uri: document.uri, languageId, version: 1, text } });
    return document;
  }

  openSaved(name: string, languageId = name.endsWith('.h') ? 'c' : undefined) {
    return this.open(name, fs.readFileSync(path.resolve(this.root, name), 'utf8'), languageId);
  }

  textOf(name: string) {
    return this.documents.get(this.uriOf(name))?.text;
  }

  /** Writes a file, or without a text deletes it, and tells the server as a watcher would. */
  changeOnDisk(name: string, text?: string) {
    const file = path.join(this.root, name);
    const type = text === undefined ? 3 : fs.existsSync(file) ? 2 : 1;
    if (text === undefined) fs.rmSync(file, { recursive: true });
    else fs.writeFileSync(file, text);
    this.notify('workspace/didChangeWatchedFiles', { changes: [{ uri: this.uriOf(name), type }] });
  }

  /** Waits for the project's link, and gives the diagnostics of the files that are not open, by name. */
  async projectDiagnostics() {
    const { items } = await this.request('workspace/diagnostic', { previousResultIds: [] });
    return Object.fromEntries(items.map(({ uri, items }) => [path.relative(this.root, fileURLToPath(uri)), items]));
  }

  request(method: string, parameters: object, token = CancellationToken.None) {
    return this.connection.sendRequest(method, parameters, token);
  }

  notify(method: string, parameters: object) {
    void this.connection.sendNotification(method, parameters);
  }

  /** The next message of this kind that matches. */
  async next(method: string, matches = (_parameters) => true) {
    for await (const [parameters] of on(this.received, method)) if (matches(parameters)) return parameters;
  }

  /** Sends messages while the server waits for its settings, so that no analysis can have ended before they arrive. */
  async whileServerWaits<Result>(send: () => Result, until?: (result: Result) => Promise<unknown>) {
    let release;
    this.held = new Promise((resolve) => (release = resolve));
    const result = send();
    await this.next('workspace/configuration');
    await until?.(result);
    release();
    return result;
  }

  private async answer(method, parameters) {
    if (method === 'workspace/configuration') return this.held.then(() => [this.settings]);
    if (method !== 'workspace/applyEdit') return null;
    for (const { textDocument, edits } of parameters.edit.documentChanges) {
      // An editor opens the files that an edit changes.
      (this.documents.get(textDocument.uri) ?? this.openSaved(fileURLToPath(textDocument.uri))).apply(edits);
    }
    return { applied: true };
  }
}

export class OpenDocument {
  constructor(
    private readonly client: Client,
    private readonly content: TextDocument,
  ) {}

  get uri() {
    return this.content.uri;
  }

  get text() {
    return this.content.getText();
  }

  /** The range of the first place that has this text. */
  rangeOf(text: string) {
    const start = this.text.indexOf(text);
    if (start < 0) throw new Error(`The document has no ${text}.`);
    return { start: this.content.positionAt(start), end: this.content.positionAt(start + text.length) };
  }

  replace(old: string, newText: string) {
    this.apply([{ range: this.rangeOf(old), newText }]);
  }

  /** Sends the edits as one batch, last first, so that each range also fits the text after the one before. */
  apply(edits) {
    const lastFirst = edits
      .toSorted((a, b) => this.content.offsetAt(a.range.start) - this.content.offsetAt(b.range.start))
      .reverse();
    const contentChanges = lastFirst.map(({ range, newText }) => ({ range, text: newText }));
    TextDocument.update(this.content, contentChanges, this.content.version + 1);
    this.client.notify('textDocument/didChange', {
      textDocument: { uri: this.uri, version: this.content.version },
      contentChanges,
    });
  }

  close() {
    this.client.notify('textDocument/didClose', { textDocument: { uri: this.uri } });
  }

  request(method: string, parameters = {}, token = undefined) {
    return this.client.request(`textDocument/${method}`, { textDocument: { uri: this.uri }, ...parameters }, token);
  }

  async diagnostics() {
    return (await this.request('diagnostic')).items;
  }

  async rules() {
    return (await this.diagnostics()).map((diagnostic) => diagnostic.code);
  }

  /** The diagnostics that are next pushed for the present version. */
  async pushed() {
    const isMine = ({ uri, version }) => uri === this.uri && version === this.content.version;
    return (await this.client.next('textDocument/publishDiagnostics', isMine)).diagnostics;
  }

  actionsAt(text: string, only?: string[]) {
    return this.request('codeAction', { range: this.rangeOf(text), context: { diagnostics: [], only } });
  }

  perform(action) {
    return this.client.request('workspace/executeCommand', action.command);
  }
}
