// The status bar item: what the active file shows, or why it shows nothing. A click lists the cures and the findings.

import {
  commands,
  type Diagnostic,
  DiagnosticSeverity,
  type Disposable,
  languages,
  type QuickPickItem,
  QuickPickItemKind,
  StatusBarAlignment,
  type TextDocument,
  ThemeColor,
  window,
  workspace,
} from 'vscode';
import { type LanguageClient, State } from 'vscode-languageclient/node';

import type { Obstacle } from '../../server/src/lsp/obstacle';
import { type Action, actionFor, commandAction, obstaclesOf } from './cures';

interface Status {
  readonly obstacles: readonly Obstacle[];
  /** How much was analysed, and whether the answer is exact. */
  readonly coverage?: { readonly summary: string; readonly detail: string } | null;
}

type Entry = QuickPickItem & Partial<Pick<Action, 'run'>>;

/** The status request runs the exact tier, which should not start while someone types. */
const PAUSE_MILLISECONDS = 300;

/** The tooltip is for a glance. The list has them all. */
const MOST_IN_TOOLTIP = 5;

export function registerStatus(client: LanguageClient, languageIds: readonly string[]): Disposable[] {
  const item = window.createStatusBarItem('faint.status', StatusBarAlignment.Right, 101);
  item.name = 'Faint';
  item.command = 'faint.showStatus';
  let timer: NodeJS.Timeout | undefined;

  function activeDocument(): TextDocument | undefined {
    const document = window.activeTextEditor?.document;
    const isServed = document && languageIds.includes(document.languageId) && ['file', 'untitled'].includes(document.uri.scheme);
    return isServed ? document : undefined;
  }

  function show(icon: string, text: string, tooltip?: string): void {
    item.text = `$(${icon}) Faint: ${text}`;
    item.tooltip = tooltip;
    item.backgroundColor = client.state === State.Stopped ? new ThemeColor('statusBarItem.errorBackground') : undefined;
    item.show();
  }

  async function update(): Promise<void> {
    const [document, turn] = [activeDocument(), timer];
    if (!document || !client.isRunning()) return;
    const status = await statusOf(client, document).catch(() => undefined);
    // An edit drops the request, and the diagnostics that follow it lead to another.
    if (!status || turn !== timer) return;
    show(...appearanceOf(status, findingsIn(document)));
    if (status.obstacles.some(({ cure }) => cure.kind === 'wait')) planUpdate();
  }

  function planUpdate(): void {
    clearTimeout(timer);
    timer = setTimeout(update, PAUSE_MILLISECONDS);
  }

  function startAnew(): void {
    if (!activeDocument()) item.hide();
    else if (client.state === State.Stopped) show('error', 'stopped', 'The server is not running.');
    else show('loading~spin', 'analysing');
    planUpdate();
  }

  async function showList(): Promise<void> {
    const document = activeDocument();
    if (!document) return;
    const status = client.isRunning() ? statusOf(client, document) : undefined;
    const entries = status?.then((known) => entriesOf(known, document)) ?? [
      entryOf(commandAction('Restart the Server', 'faint.restart')),
      entryOf(commandAction('Show the Log', 'faint.showLog')),
    ];
    const chosen = await window.showQuickPick<Entry>(entries, {
      title: 'Faint',
      placeHolder: 'Choose a cure, or a finding to go to',
      matchOnDescription: true,
    });
    await chosen?.run?.();
  }

  return [
    item,
    { dispose: () => clearTimeout(timer) },
    commands.registerCommand('faint.showStatus', showList),
    client.onDidChangeState(startAnew),
    window.onDidChangeActiveTextEditor(startAnew),
    // A document is opened anew when its language changes.
    workspace.onDidOpenTextDocument((document) => document === window.activeTextEditor?.document && startAnew()),
    workspace.onDidChangeConfiguration((change) => change.affectsConfiguration('faint') && planUpdate()),
    // The server pushes diagnostics after each analysis, whether the text, a header or a setting has changed.
    languages.onDidChangeDiagnostics(({ uris }) => {
      const active = activeDocument()?.uri.toString();
      if (uris.some((uri) => uri.toString() === active)) planUpdate();
    }),
  ];
}

async function statusOf(client: LanguageClient, document: TextDocument): Promise<Status> {
  const obstacles = await obstaclesOf(client, document);
  if (obstacles.some(({ isTotal }) => isTotal)) return { obstacles };
  const textDocument = client.code2ProtocolConverter.asTextDocumentIdentifier(document);
  return { obstacles, coverage: await client.sendRequest('faint/status', { textDocument }) };
}

/** The gravest come first. A missing header counts as an obstacle instead. */
function findingsIn({ uri }: TextDocument): Diagnostic[] {
  return languages
    .getDiagnostics(uri)
    .filter((diagnostic) => diagnostic.source === 'faint' && ruleOf(diagnostic) !== 'missing-header')
    .sort((a, b) => a.severity - b.severity || a.range.start.compareTo(b.range.start));
}

const ruleOf = ({ code }: Diagnostic): unknown => (typeof code === 'object' ? code.value : code);
const isHint = ({ severity }: Diagnostic): boolean => severity === DiagnosticSeverity.Hint;
const counted = (count: number, noun: string): string[] => (count === 0 ? [] : [`${count} ${noun}${count === 1 ? '' : 's'}`]);

function appearanceOf({ obstacles, coverage }: Status, findings: Diagnostic[]): [icon: string, text: string, tooltip: string] {
  const hints = findings.filter(isHint).length;
  const first = obstacles.at(0);
  const words = [...counted(findings.length - hints, 'finding'), ...counted(hints, 'hint'), ...(first ? [first.label] : [])];
  const sentences = obstacles.slice(0, MOST_IN_TOOLTIP).map(({ detail }) => detail);
  const tooltip = new Set([...sentences, ...(coverage ? [`Analysed: ${coverage.summary}.`, coverage.detail] : [])]);
  return [iconOf(first, findings.length - hints), words.join(', ') || 'clean', [...tooltip].join('\n')];
}

function iconOf(obstacle: Obstacle | undefined, findingCount: number): string {
  if (!obstacle) return findingCount === 0 ? 'check' : 'warning';
  if (obstacle.isTotal) return 'circle-slash';
  return obstacle.cure.kind === 'wait' ? 'loading~spin' : 'info';
}

/** The Problems view leaves hints out, so this is their only list. */
function entriesOf({ obstacles, coverage }: Status, document: TextDocument): Entry[] {
  const findings = findingsIn(document).map((finding): Entry => ({
    label: `$(${isHint(finding) ? 'lightbulb' : 'warning'}) Line ${finding.range.start.line + 1}`,
    description: asText(finding.message),
    run: () => window.showTextDocument(document, { selection: finding.range }),
  }));
  return [
    ...obstacles.map(({ cure, detail }) => entryOf(actionFor(cure, document), detail)),
    { label: 'this file', kind: QuickPickItemKind.Separator },
    ...findings,
    { label: coverage?.summary ?? '', kind: QuickPickItemKind.Separator },
    entryOf(commandAction('Check the Whole Project', 'faint.checkProject')),
    entryOf(commandAction('Open the Settings', 'workbench.action.openSettings', '@ext:faint.faint')),
    entryOf(commandAction('Read the Manual', 'faint.openManual')),
  ];
}

const entryOf = ({ title, run }: Action, detail?: string): Entry => ({
  label: asText(title),
  detail: detail && asText(detail),
  run,
});

/** In a list, `$(name)` would become an icon. */
const asText = (text: string): string => text.replaceAll('$(', '\\$(');
