// Results that outlast the process. Each is kept with the questions that were asked to get it, and a hash of their answers.

import path from 'node:path';

import { HEAP_MEGABYTES } from '../base/heap';
import type { Host, Source, Summarised } from '../languages/language';
import type { Summary } from '../project/summary';
import { type CacheFolder, digestOf } from './cache-folder';
import { isInside } from './folders';
import type { Question } from './recording-host';

interface Entry<Value> {
  readonly questions: readonly Question[];
  readonly answers: string;
  readonly value: Value;
}

/** Stands for the project's folder. JSON never has this character. */
const ROOT = '\x01';

/** Keys and values are what JSON can hold. Their paths are absolute, and those under `root` move with it. */
export class ResultCache {
  /** The root as JSON spells it, and where a path starts with that. */
  private readonly spelledRoot: string;
  private readonly rootInJson: RegExp;
  /** By path. A header is asked for by many files. */
  private readonly digests = new Map<string, { readonly text: string; readonly digest: string }>();

  constructor(
    private readonly folder: CacheFolder,
    private readonly host: Host,
    private readonly root: string,
  ) {
    this.spelledRoot = JSON.stringify(root).slice(1, -1);
    this.rootInJson = new RegExp(`(?<![\\w./\\\\-])${this.spelledRoot.replace(/\W/g, '\\$&')}(?=["/\\\\])`, 'g');
  }

  /** What a key needs of a source. The text of a macro, like that of a file, does not move with the project. */
  keyOf(source: Source): unknown {
    const macros = [source.flags, ...(source.otherFlags ?? [])].map((flags) => flags?.macros);
    return [{ ...source, text: this.digestOfText(source.text) }, this.digestOfText(JSON.stringify(macros))];
  }

  summaryOf(source: Source): Summarised | undefined {
    const entry = this.entryOf<Summary>(this.keyOfSummary(source));
    const files = entry?.questions.flatMap(([kind, file]) => (kind === 'file' && file !== source.path ? file : []));
    return entry && { summary: entry.value, dependencies: new Set(files) };
  }

  /** `questions` are those that a `RecordingHost` was asked for it. */
  keepSummary(source: Source, summary: Summary, questions: readonly Question[]): void {
    this.set(this.keyOfSummary(source), summary, questions);
  }

  get<Value>(key: unknown): Value | undefined {
    return this.entryOf<Value>(key)?.value;
  }

  /** The host has to give the answers from which the value came. */
  set(key: unknown, value: unknown, questions: readonly Question[]): void {
    const entry: Entry<unknown> = { questions, answers: this.digestOfAnswers(questions), value };
    this.folder.set(this.nameOf(key), this.portable(entry));
  }

  private keyOfSummary(source: Source): unknown {
    return ['summary', this.keyOf({ ...source, isLeftOut: source.isLeftOut === true, outside: undefined })];
  }

  private entryOf<Value>(key: unknown): Entry<Value> | undefined {
    const text = this.folder.get(this.nameOf(key));
    if (text === undefined) return undefined;
    const entry = JSON.parse(text.replaceAll(ROOT, () => this.spelledRoot)) as Entry<Value>;
    return this.digestOfAnswers(entry.questions) === entry.answers ? entry : undefined;
  }

  /** Some limits follow the heap's size. */
  private nameOf(key: unknown): string {
    return this.portable([HEAP_MEGABYTES, path.sep, key]);
  }

  private portable(data: unknown): string {
    return JSON.stringify(data).replace(this.rootInJson, ROOT);
  }

  private digestOfAnswers(questions: readonly Question[]): string {
    const known = [this.root, ...this.host.libraryFolders()];
    // An `#include "../x.h"` that leaves the project leads elsewhere once the project has moved.
    const staysInside = questions.every(([kind, file]) => kind !== 'file' || known.some((folder) => isInside(folder, file)));
    return digestOf(this.portable(questions.map((question) => this.answerTo(question))) + (staysInside ? '' : this.root));
  }

  private answerTo(question: Question): unknown {
    const { host } = this;
    switch (question[0]) {
      case 'file':
      case 'data': {
        const [kind, file, encoding] = question;
        const reading = { encoding, isData: kind === 'data' };
        const text = host.read(file, reading);
        if (text === undefined) return [host.faultOf(file, reading)];
        let known = this.digests.get(file);
        if (known?.text !== text) this.digests.set(file, (known = { text, digest: this.digestOfText(text) }));
        // The cache of headers asks this only for the first file that includes one.
        return [known.digest, encoding === '' && host.needsEncoding(file)];
      }
      case 'realPath':
        return host.realPath(question[1]);
      case 'find':
        return host.find(question[1]);
      case 'includers':
        return host.includersOf(question[1], question[2]);
      case 'otherPaths':
        return host.otherPathsOf(question[1], question[2]);
      case 'libraryFolders':
        return host.libraryFolders();
    }
  }

  /** A result may quote a text that spells the root, so it then holds only there. */
  private digestOfText(text: string): string {
    const digest = digestOf(text);
    return text.includes(this.root) || text.includes(this.spelledRoot) ? digestOf(digest + this.root) : digest;
  }
}
