// The findings of the files that are not open. Once they have been asked for, they are kept up to date.

import { createHash } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';

import {
  type Diagnostic,
  DiagnosticSeverity,
  DocumentDiagnosticReportKind,
  type WorkspaceDocumentDiagnosticReport,
} from 'vscode-languageserver';
import { URI } from 'vscode-uri';

import { Progress } from '../progress';
import type { LiveProject } from '../project/live-project';
import type { Report } from '../project/service';
import { DROPPED } from '../scheduler';
import type { Feature, Server } from '../server';
import { pathOf } from '../uris';

const CHECK_PROJECT = 'faint.server.checkProject';

/** VS Code's Problems view leaves hints out, so it would stay empty without a word. */
const ONLY_HINTS = 'Faint found only hints in the C files that are not open. Open a file to see its hints.';

const hasOnlyHints = ({ diagnostics }: Report): boolean =>
  diagnostics.every(({ severity }) => severity === DiagnosticSeverity.Hint);

export const checkProject: Feature = (server) => {
  const check = new ProjectCheck(server);

  server.commands.set(CHECK_PROJECT, async () => {
    await check.complete();
    const gap = server.projects.all.find((project) => project.gap)?.gap?.gap;
    if (server.projects.all.length === 0) server.messages.inform('Faint has no project to check, since no folder is open.');
    else if (gap) server.messages.inform(`Faint cannot check the project, since ${gap}.`);
    else if (check.reports.size === 0) server.messages.inform('Faint found nothing in the C files that are not open.');
    else if ([...check.reports.values()].every(hasOnlyHints)) server.messages.inform(ONLY_HINTS);
  });

  if (server.isPulled)
    server.connection.languages.diagnostics.onWorkspace(async ({ previousResultIds }) => {
      await check.complete();
      const previous = new Map(previousResultIds.map(({ uri, value }) => [pathOf(uri), value]));
      const files = [...new Set([...check.reports.keys(), ...previous.keys()])].filter((file) => !server.files.has(file));
      return { items: files.map((file) => itemOf(file, check.reports.get(file)?.diagnostics ?? [], previous.get(file))) };
    });

  return {};
};

function itemOf(file: string, items: Diagnostic[], previous: string | undefined): WorkspaceDocumentDiagnosticReport {
  const resultId = createHash('sha256').update(JSON.stringify(items)).digest('base64');
  const about = { uri: URI.file(file).toString(), version: null, resultId };
  return resultId === previous
    ? { ...about, kind: DocumentDiagnosticReportKind.Unchanged }
    : { ...about, kind: DocumentDiagnosticReportKind.Full, items };
}

class ProjectCheck {
  readonly reports = new Map<string, Report & { readonly project: LiveProject }>();
  private readonly runs = new WeakMap<LiveProject, { readonly version: number; readonly ending: Promise<void> }>();
  private isWanted = false;

  constructor(private readonly server: Server) {
    const { events } = server;
    events.on('linked', (project) => {
      if (this.isWanted) this.run(project).catch((error: unknown) => server.messages.fail('check the project', error));
    });
    events.on('doubted', (project, what) => this.withdraw(project, (report) => what === 'summaries' || report.restsOnLink));
    // An open file has diagnostics of its own.
    events.on('stale', (file) => this.reports.delete(file.path) && this.show(file.path, []));
  }

  /** Waits until the reports are those of the present texts. */
  async complete(): Promise<void> {
    const { projects } = this.server;
    this.isWanted = true;
    projects.startAll();
    for (const project of projects.all) {
      await project.rereadUnwatchedDisk();
      for (let version; version !== project.version && (await project.settle()); await this.run(project))
        version = project.version;
    }
  }

  private run(project: LiveProject): Promise<void> {
    let run = this.runs.get(project);
    if (run?.version !== project.version)
      this.runs.set(project, (run = { version: project.version, ending: this.check(project) }));
    return run.ending;
  }

  private async check(project: LiveProject): Promise<void> {
    const progress = new Progress(this.server, 'Faint is checking the project');
    const seen = new Set<string>();
    const answer = await project
      .ask('check', undefined, (news) => {
        if ('done' in news) return progress.report(news);
        const { path, diagnostics } = news.report;
        if (this.server.projects.of(path) !== project) return;
        seen.add(path);
        if (!isDeepStrictEqual(diagnostics, this.reports.get(path)?.diagnostics)) this.show(path, diagnostics);
        this.reports.set(path, { ...news.report, project });
      })
      .finally(() => progress.end());
    if (answer !== DROPPED) this.withdraw(project, ({ path }) => !seen.has(path));
  }

  private withdraw(project: LiveProject, isWithdrawn: (report: Report) => boolean): void {
    for (const [path, report] of this.reports) {
      if (report.project !== project || !isWithdrawn(report)) continue;
      this.reports.delete(path);
      this.show(path, []);
    }
  }

  private show(path: string, diagnostics: Diagnostic[]): void {
    const { isPulled, connection, events } = this.server;
    if (isPulled) events.emit('reported');
    else void connection.sendDiagnostics({ uri: URI.file(path).toString(), diagnostics });
  }
}
