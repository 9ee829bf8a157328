import path from 'node:path';

import { foldersAbove } from '../base/paths';
import type { Host } from '../languages/language';
import { parseJson } from '../workspace/json';
import { DEFAULT_SETTINGS, PROJECT_FILE, readSettings, type Settings } from '../workspace/settings';
import { causeOf } from './errors';
import { statusOf } from './folders';

export interface ProjectSettings {
  /** The file's valid settings, and defaults for the rest. */
  readonly settings: Settings;
  /** Names the project file, and all that is wrong in it. */
  readonly problem?: string;
  /** Of the project file, if there is one. */
  readonly path?: string;
}

/** Finds and reads `.faint.json`. */
export class ProjectFiles {
  private readonly known = new Map<string, { readonly text: string; readonly project: ProjectSettings }>();

  constructor(private readonly disk: Host) {}

  nearest(file: string): ProjectSettings {
    for (const folder of foldersAbove(file)) {
      const candidate = path.join(folder, PROJECT_FILE);
      const text = this.disk.read(candidate);
      if (text !== undefined) return this.open(candidate, text);
      if (statusOf(candidate)) return unusable(candidate, 'it is not a readable file');
    }
    return { settings: DEFAULT_SETTINGS };
  }

  private open(file: string, text: string): ProjectSettings {
    let known = this.known.get(file);
    if (known?.text !== text) this.known.set(file, (known = { text, project: parse(file, text) }));
    return known.project;
  }
}

/** A sentence for each include folder that is not there. A compiler passes over such a folder, so it stops nothing. */
export function missingFoldersOf({ includePaths }: Pick<Settings, 'includePaths'>): string[] {
  return includePaths
    .filter((folder) => !statusOf(folder)?.isDirectory())
    .map((folder) => `The include folder ${folder} does not exist.`);
}

function parse(file: string, text: string): ProjectSettings {
  let written: unknown;
  try {
    written = parseJson(text) ?? {};
  } catch (error) {
    return unusable(file, causeOf(error));
  }
  if (typeof written !== 'object' || written === null || Array.isArray(written)) return unusable(file, 'it must hold an object');
  const { settings, problems } = readSettings({ ...written, $schema: undefined }, path.dirname(file));
  const sentences = problems.map(({ name, cause }) => `${JSON.stringify(name)} is wrong. ${cause}.`);
  return { settings, path: file, problem: problems.length > 0 ? `In ${file}, ${sentences.join(' ')}` : undefined };
}

function unusable(file: string, cause: string): ProjectSettings {
  return { settings: DEFAULT_SETTINGS, path: file, problem: `${file} cannot be used: ${cause}.` };
}
