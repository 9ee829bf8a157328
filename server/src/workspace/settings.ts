// The one definition of the settings. A test holds package.json to it.

import path from 'node:path';

import * as v from 'valibot';

export const SETTINGS = v.object({
  includePaths: listOfTexts('Folders to search for C headers, as after -I. A relative path starts at the workspace folder.'),
  defines: listOfTexts('C macros to define, as after -D: NAME or NAME=VALUE.'),
  compileCommands: v.optional(
    v.pipe(
      v.string(),
      v.description('The compile_commands.json to use. By default, the nearest one above a file, or in a build folder there.'),
    ),
    '',
  ),
  precision: v.optional(
    v.pipe(v.picklist(['fast', 'exact']), v.description('Whether the exact tier follows the fast one in parallel code.')),
    'exact',
  ),
  exactBudget: v.optional(
    v.pipe(
      v.number(),
      v.integer(),
      v.minValue(0),
      v.description('How many steps the exact tier may take. Past them, the fast answer stands.'),
    ),
    5_000_000,
  ),
  constantHints: v.optional(
    v.pipe(v.boolean(), v.description('Show the value after each read that always gives the same one.')),
    true,
  ),
  liveVariableHints: v.optional(
    v.pipe(v.boolean(), v.description('Show the variables that are live before each statement.')),
    false,
  ),
});

export type Settings = v.InferOutput<typeof SETTINGS>;

export interface ReadSettings {
  /** A setting that is wrong has its default, and paths are absolute. */
  readonly settings: Settings;
  /** A sentence for each setting that is wrong. */
  readonly problems: readonly string[];
}

/** Reads what a user wrote. Relative paths start at `folder`. */
export function readSettings(written: unknown, folder: string): ReadSettings {
  const accepted: Record<string, unknown> = {};
  const problems: string[] = [];
  for (const [name, value] of Object.entries(written ?? {})) {
    const { issues } = v.safeParse(SETTINGS, { [name]: value });
    if (issues) problems.push(`The setting faint.${name} is ignored. ${issues[0].message}.`);
    else accepted[name] = value;
  }
  const settings = v.parse(SETTINGS, accepted);
  const includePaths = settings.includePaths.map((entry) => path.resolve(folder, entry));
  const compileCommands = settings.compileCommands && path.resolve(folder, settings.compileCommands);
  return { settings: { ...settings, includePaths, compileCommands }, problems };
}

function listOfTexts(description: string): v.OptionalSchema<v.GenericSchema<string[]>, string[]> {
  return v.optional(v.pipe(v.array(v.pipe(v.string(), v.nonEmpty())), v.description(description)), []);
}
