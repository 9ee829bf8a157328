// What the flow graph panel needs to know of text editors.

import {
  Range,
  type Tab,
  TabInputText,
  TabInputTextDiff,
  type TextDocument,
  type TextEditor,
  ViewColumn,
  type WebviewPanel,
  window,
} from 'vscode';

import type { FileSpan, SourceLink } from '../../../server/src/features/pictures/drawing';
import type { Subject } from '../../webview/messages';

export const isSource = ({ uri }: TextDocument): boolean => ['file', 'untitled'].includes(uri.scheme);

export const isDrawable = (editor: TextEditor | undefined): editor is TextEditor =>
  editor !== undefined && ['c', 'pfl'].includes(editor.document.languageId) && isSource(editor.document);

export function placeIn({ document, selection: { start } }: TextEditor): Pick<Subject, 'uri' | 'line' | 'character'> {
  return { uri: document.uri.toString(), line: start.line, character: start.character };
}

export const rangeAt = ({ line, character }: Subject): Range => new Range(line, character, line, character);

export const rangeOf = (document: TextDocument, { start, end }: FileSpan): Range =>
  new Range(document.positionAt(start), document.positionAt(end));

/** A document outlives its last tab for a while, so only the tabs tell whether a person has closed it. */
export function tabOf(uri: string): Tab | undefined {
  const shows = ({ input }: Tab): boolean =>
    (input instanceof TabInputText ? input.uri : input instanceof TabInputTextDiff ? input.modified : undefined)?.toString() ===
    uri;
  const tabs = window.tabGroups.all.flatMap((group) => group.tabs).filter(shows);
  return tabs.find(({ isActive }) => isActive) ?? tabs.at(0);
}

/** Where source opens without covering the panel: with the drawn file if that can be. */
export function columnBeside({ viewColumn }: WebviewPanel, uri: string): ViewColumn {
  const columns = [tabOf(uri)?.group, ...window.tabGroups.all].map((group) => group?.viewColumn);
  return columns.find((column) => column !== undefined && column !== viewColumn) ?? ViewColumn.Beside;
}

/** The innermost step at the cursor, or else the first on its line. */
export function stepAtCursor({ document, selection }: TextEditor, links: readonly SourceLink[]): string | undefined {
  const cursor = document.offsetAt(selection.start);
  const line = document.lineAt(selection.start).range;
  const overlapping = (start: number, end: number): SourceLink[] =>
    links.filter(({ source }) => source.start <= end && start <= source.end);
  const width = ({ source }: SourceLink): number => source.end - source.start;
  const selected = links.find(({ source }) => source.start === cursor && source.end === document.offsetAt(selection.end));
  const [innermost] = overlapping(cursor, cursor).sort((a, b) => width(a) - width(b));
  return (selected ?? innermost ?? overlapping(document.offsetAt(line.start), document.offsetAt(line.end)).at(0))?.step;
}
