// What the project's thread answers. Questions and answers pass between threads, so they are plain data.

import fs from 'node:fs';
import path from 'node:path';

import type { ClientCapabilities, Diagnostic, Range } from 'vscode-languageserver';

import { foldersAbove } from '../../base/paths';
import { sameData } from '../../base/same-data';
import type { Work } from '../../base/work';
import { type EditableFile, fixProject } from '../../features/fix-project';
import { usesAt } from '../../features/hover/uses';
import { causeOf } from '../../host/errors';
import { isInside, statusOf } from '../../host/folders';
import { GitIgnore } from '../../host/git-ignore';
import { isLinkedPath, isProjectPath } from '../../languages';
import type { TextEdit } from '../../languages/language';
import type { Project } from '../../project/project';
import { NOTHING_KNOWN, type Outside } from '../../project/summary';
import { matches } from '../../workspace/patterns';
import { refined } from '../../workspace/session';
import { Baselines } from '../baselines';
import { diagnosticsOf, failureNote } from '../findings';
import { Places } from '../places';
import { digestOfSummary } from './moves';
import type { Gap, ProjectIndex } from './project-index';

/** Of the open files. */
export interface LinkAnswer {
  /** For those of which the project knows more than nothing. */
  readonly outsides: ReadonlyMap<string, Outside>;
  /** For those on whose text no other summary rests. An edit that keeps the digest keeps the link. */
  readonly digests: ReadonlyMap<string, string>;
  /** Those that are on disk. */
  readonly saved: ReadonlySet<string>;
  /** The names of the files that matter although they are no sources, and the folders that hold sources. */
  readonly watched: ReadonlySet<string>;
}

export interface RemovalAnswer {
  readonly edits: readonly TextEdit[];
  /** The texts that they apply to. */
  readonly texts: ReadonlyMap<string, string>;
  readonly refusal?: string;
}

export interface Report {
  readonly path: string;
  readonly diagnostics: Diagnostic[];
  /** Some may not hold once another file's facts change. */
  readonly restsOnLink: boolean;
}

/** What is told while an answer is under way. */
export type News = { readonly done: number; readonly total: number } | { readonly report: Report };

export class ProjectService {
  private readonly checked = new Map<
    string,
    { readonly inputs: unknown[]; readonly mentions: object; readonly report: Report }
  >();
  private readonly baselines: Baselines;

  constructor(
    private readonly index: ProjectIndex,
    private readonly client: ClientCapabilities,
  ) {
    this.baselines = new Baselines(index.disk);
  }

  *link(_: undefined, tell: (news: News) => void): Work<LinkAnswer | Gap> {
    const { index } = this;
    index.onProgress = (done, total) => tell({ done, total });
    const project = yield* index.linked();
    if ('gap' in project) return project;
    const outsides = new Map<string, Outside>();
    const digests = new Map<string, string>();
    const saved = new Set([...index.texts.keys()].filter(statusOf));
    for (const file of index.texts.keys()) {
      const summary = isLinkedPath(file) ? index.summaryOf(file) : undefined;
      if (!summary) continue;
      if (!index.isDependency(file)) digests.set(file, digestOfSummary(summary));
      // A file that was never saved is in no build, so the project has no say in it.
      const outside = saved.has(file) ? project.outsideOf(file) : NOTHING_KNOWN;
      if (!sameData(outside, NOTHING_KNOWN)) outsides.set(file, outside);
    }
    const baselines = project.files.flatMap((file) => index.settingsOf(file.path).baseline || []);
    const names = [...index.dependencies, ...new Set(baselines)]
      .filter((file) => !isProjectPath(file))
      .map((file) => path.basename(file));
    const folders = new Set(project.files.map((file) => path.dirname(file.path)));
    return { outsides, digests, saved, watched: new Set([...names, ...folders, ...[...folders].flatMap(foldersAbove)]) };
  }

  *hasUnreportedChanges(): Work<boolean> {
    yield;
    const hasChanges = this.index.rescan();
    if (hasChanges) this.index.distrust();
    return hasChanges;
  }

  *uses({ file, offset }: { file: string; offset: number }): Work<{ range: Range; markdown: string } | undefined> {
    const project = yield* this.index.linked();
    if ('gap' in project) return undefined;
    const places = new Places((each) => this.index.read(each));
    const found = usesAt(project, { path: file, text: this.index.read(file) ?? '' }, offset, (mention) => {
      const owner = places.fileAt(mention.path);
      const { line, character } = owner.rangeOf(mention).start;
      return { line: line + 1, link: owner.linkTo({ line: line + 1, column: character + 1 }) };
    });
    return found && { range: places.fileAt(file).rangeOf(found.span), markdown: found.markdown };
  }

  /** The key is the file's own. */
  *removeEverywhere({ file, key, unsafe }: { file: string; key: string; unsafe: boolean }): Work<RemovalAnswer | Gap> {
    const { index } = this;
    const project = yield* index.linked();
    if ('gap' in project) return project;
    const gitIgnore = new GitIgnore(index.disk, index.layout.root);
    let obstacle: string | undefined;
    const open = (each: string): EditableFile | undefined => {
      const source = this.isChecked(each, gitIgnore) ? index.sourceOf(each) : undefined;
      const fault = source ? this.faultInEditing(each) : 'is not among the files that are checked';
      if (fault) obstacle ??= `${path.relative(index.layout.root, each)} ${fault}`;
      return source && !fault ? { source, levels: index.settingsOf(each).rules, session: index.createSession } : undefined;
    };
    const { edits, refusal } = yield* fixProject(project, { unsafe, only: project.keyIn(file, key), open });
    const texts = new Map(edits.map((edit) => [edit.path, index.read(edit.path) as string]));
    return { edits, texts, refusal: refusal && (obstacle ?? refusal) };
  }

  /** Tells the findings of each C file that is not open, and has some. */
  *check(_: undefined, tell: (news: News) => void): Work<Gap | undefined> {
    const { index } = this;
    const project = yield* index.linked();
    if ('gap' in project) return project;
    const gitIgnore = new GitIgnore(index.disk, index.layout.root);
    const files = project.files.filter((file) => !index.texts.has(file.path) && this.isChecked(file.path, gitIgnore));
    for (const [done, { path: file, summary }] of files.entries()) {
      tell({ done, total: files.length });
      const report = yield* this.reportOn(project, file, summary.mentions);
      if (report.diagnostics.length > 0) tell({ report });
      yield;
    }
    return undefined;
  }

  /** A file is summarised again whenever something that it reads changes, and so gets new mentions. */
  private *reportOn(project: Project, file: string, mentions: object): Work<Report> {
    const { index } = this;
    const [outside, settings] = [project.outsideOf(file), index.settingsOf(file)];
    const places = new Places((each) => index.read(each));
    const stores = outside.unread.flatMap((unread) => unread.stores.map((store) => places.locationOf(store.path, store)));
    const accepted = this.baselines.entriesFor(file, settings);
    const inputs = [outside, settings, stores, accepted];
    const known = this.checked.get(file);
    if (known?.mentions === mentions && sameData(known.inputs, inputs)) return known.report;
    let diagnostics: Diagnostic[];
    try {
      const source = index.sourceOf(file);
      if (!source) throw new Error(index.host.faultOf(file, { encoding: settings.encoding }));
      const fast = yield* index.createSession().analyse([{ ...source, outside }], { wholeProgram: false });
      const snapshot = yield* refined(fast, settings);
      diagnostics = diagnosticsOf(this.client, places.fileAt(file), snapshot, settings.rules, accepted, places);
    } catch (error) {
      diagnostics = [failureNote(causeOf(error))];
    }
    const report = { path: file, diagnostics, restsOnLink: !sameData(outside, NOTHING_KNOWN) };
    this.checked.set(file, { inputs, mentions, report });
    return report;
  }

  private isChecked(file: string, gitIgnore: GitIgnore): boolean {
    const { index } = this;
    if (!isLinkedPath(file) || matches(index.settingsOf(file).exclude, file, 'file')) return false;
    return (
      index.texts.has(file) || (index.layout.folders.some((folder) => isInside(folder, file)) && !gitIgnore.ignores(file, 'file'))
    );
  }

  private faultInEditing(file: string): string | undefined {
    const { disk, texts } = this.index;
    // An editor that takes it for UTF-8 would save other bytes.
    if (!texts.has(file) && disk.needsEncoding(file)) return 'is not in UTF-8, so it has to be open';
    try {
      if (statusOf(file)) fs.accessSync(file, fs.constants.W_OK);
      return undefined;
    } catch {
      return 'is read-only';
    }
  }
}
