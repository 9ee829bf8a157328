// The one definition of the settings. scripts/settings.ts makes the schema, the editor's settings and their table from it.

import path from 'node:path';

import * as v from 'valibot';

import { DEFAULT_METHOD, REACHABILITIES, STRATEGIES } from '../analyses';
import { isRuleName, RULE_NAMES, type RuleLevels, RULES } from '../rules';
import { LEVELS } from '../rules/rule';
import { codecs } from './codecs';
import { type PatternList, typedPatterns } from './patterns';

export const PROJECT_FILE = '.faint.json';

export const SETTINGS = v.object({
  includePaths: listOfTexts('Folders to search for C headers, as after -I.'),
  libraryHeaders: v.optional(
    v.pipe(v.boolean(), v.description("Look for C headers in this machine's usual folders too, such as /usr/include.")),
    true,
  ),
  defines: listOfTexts('C macros to define, as after -D: NAME or NAME=VALUE.'),
  exclude: listOfTexts('Files and folders in which nothing is reported, in the syntax of .gitignore.'),
  wholeProgram: v.optional(
    v.pipe(v.boolean(), v.description('No code outside the project uses it, except through its public headers.')),
    false,
  ),
  publicHeaders: listOfTexts(
    'The C headers whose declarations outside code may use, in the syntax of .gitignore. Where none is given: include/.',
  ),
  rules: v.optional(
    v.pipe(levelsOfRules(), v.description('The level of each rule that is named: off, hint, information, warning or error.')),
    {},
  ),
  baseline: v.optional(v.pipe(v.string(), v.description('The baseline file. The findings that it accepts are not shown.')), ''),
  compileCommands: v.optional(
    v.pipe(
      v.string(),
      v.description('The compile_commands.json to use. By default, the nearest one above a file, or in a build folder there.'),
    ),
    '',
  ),
  encoding: v.optional(
    v.pipe(v.string(), v.description('The encoding of the source files, where it is not UTF-8: shift_jis, gbk, windows-1252.')),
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
  strategy: v.optional(
    v.pipe(
      v.picklist(STRATEGIES),
      v.description(
        'How constants with arithmetic, and the facts of Prolog, are found. A relational strategy finds more, and costs more.',
      ),
    ),
    DEFAULT_METHOD.strategy,
  ),
  disjunctive: v.optional(
    v.pipe(
      v.boolean(),
      v.description('Run the strategy on the disjunctive completion of its domain. A functional one may then find more.'),
    ),
    DEFAULT_METHOD.disjunctive,
  ),
  subsumption: v.optional(
    v.pipe(v.boolean(), v.description('Let a relational strategy drop a state that a more general one covers.')),
    DEFAULT_METHOD.subsumption,
  ),
  reachability: v.optional(
    v.pipe(
      v.picklist(REACHABILITIES),
      v.description(
        'How the constants at a point are found. With inequations, a functional strategy joins all calling contexts.',
      ),
    ),
    DEFAULT_METHOD.reachability,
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

type WrittenSettings = v.InferOutput<typeof SETTINGS>;

/** Paths are absolute, and patterns know where they start. */
export type Settings = Omit<WrittenSettings, PatternSetting> & Record<PatternSetting, readonly PatternList[]>;

type PatternSetting = 'exclude' | 'publicHeaders';

export interface ReadSettings {
  /** A setting that is wrong counts as not written. */
  readonly settings: Settings;
  readonly problems: readonly { readonly name: string; readonly cause: string }[];
}

/** VS Code's name for the folder at which relative paths start anyway. In a pattern it may follow a `!`. */
const FOLDER_VARIABLE = /(?<=^!?)\$\{workspace(?:Folder|Root)\}/;

export const DEFAULT_SETTINGS: Settings = { ...v.getDefaults(SETTINGS), exclude: [], publicHeaders: [] };

/** Reads what a user wrote, which adds to the lists and rules of `base` and overrides its other values. Relative paths start at `folder`. */
export function readSettings(written: unknown, folder: string, base = DEFAULT_SETTINGS): ReadSettings {
  const entries = Object.entries(written ?? {}).filter(([, value]) => value !== undefined);
  const problems = entries.flatMap(([name, value]) => {
    const cause = faultOf(name, value);
    return cause ? [{ name, cause }] : [];
  });
  const faulty = new Set(problems.map(({ name }) => name));
  const accepted: Partial<WrittenSettings> = Object.fromEntries(entries.filter(([name]) => !faulty.has(name)));
  const { includePaths = [], defines = [], baseline, compileCommands } = accepted;
  const resolve = (entry: string): string => path.resolve(folder, entry.replace(FOLDER_VARIABLE, '.'));
  const withPatterns = (name: PatternSetting): readonly PatternList[] => {
    const patterns = (accepted[name] ?? []).map((entry) => entry.replace(FOLDER_VARIABLE, '.'));
    return patterns.length > 0 ? [...base[name], typedPatterns(folder, patterns)] : base[name];
  };
  const settings = {
    ...base,
    ...accepted,
    includePaths: [...base.includePaths, ...includePaths.map(resolve)],
    defines: [...base.defines, ...defines],
    rules: { ...base.rules, ...accepted.rules },
    exclude: withPatterns('exclude'),
    publicHeaders: withPatterns('publicHeaders'),
    baseline: baseline ? resolve(baseline) : base.baseline,
    compileCommands: compileCommands ? resolve(compileCommands) : base.compileCommands,
  };
  return { settings, problems };
}

/** An editor also sends the settings that nobody has touched, and some of its own, such as those for tracing. */
export function chosenInEditor(sent: unknown): object {
  const isChosen = ([name, value]: [string, unknown]): boolean => isSetting(name) && value !== DEFAULT_SETTINGS[name];
  return Object.fromEntries(Object.entries(sent ?? {}).filter(isChosen));
}

function faultOf(name: string, value: unknown): string | undefined {
  if (!isSetting(name)) return `There is no such setting. There are: ${Object.keys(SETTINGS.entries).join(', ')}`;
  if (name === 'encoding' && typeof value === 'string' && value !== '' && !codecs().encodingExists(value))
    return `There is no encoding called ${JSON.stringify(value)}`;
  const unknownRule = name === 'rules' ? Object.keys(isTable(value) ? value : {}).find((key) => !isRuleName(key)) : undefined;
  if (unknownRule !== undefined)
    return `There is no rule called ${JSON.stringify(unknownRule)}. There are: ${RULE_NAMES.join(', ')}`;
  if (name === 'rules' && !isTable(value)) return 'It must be an object, such as { "copy-constant": "off" }';
  return v.safeParse(SETTINGS.entries[name], value).issues?.[0].message;
}

function isSetting(name: string): name is keyof Settings {
  return Object.hasOwn(SETTINGS.entries, name);
}

const isTable = (value: unknown): value is object => typeof value === 'object' && value !== null && !Array.isArray(value);

function levelsOfRules(): v.GenericSchema<RuleLevels> {
  const entries = RULES.map(({ name, summary, level }) => [
    name,
    v.optional(v.pipe(v.picklist(['off', ...LEVELS]), v.description(`${summary} Default: ${level}.`))),
  ]);
  return v.strictObject(Object.fromEntries(entries));
}

function listOfTexts(description: string): v.OptionalSchema<v.GenericSchema<string[]>, string[]> {
  return v.optional(v.pipe(v.array(v.pipe(v.string(), v.nonEmpty())), v.description(description)), []);
}
