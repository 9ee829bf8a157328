// Builds and runs all configurations of a generated program at once. One file holds a renamed copy of the program for each
// configuration, since starting gcc costs far more than compiling a copy.

import fs from 'node:fs';
import path from 'node:path';

import { folderWith } from '../../cli/support';
import { behaviourOf, warningsIn } from '../../support/gcc';
import type { GeneratedProgram } from './generator';

export interface Behaviour {
  /** As flags for a compiler. */
  readonly configuration: string;
  readonly output: string[];
  readonly warnings: Set<string>;
}

/** Throws where a configuration does not compile. gcc's messages have the configuration in place of the file's name. */
export function behavioursOf({ text, flags }: GeneratedProgram): Behaviour[] {
  const subsets = flags.reduce<string[][]>((sets, flag) => sets.flatMap((set) => [set, [...set, flag]]), [[]]);
  const names = subsets.map((defined) => flags.map((flag) => `-${defined.includes(flag) ? 'D' : 'U'}${flag}`).join(' '));
  const copies = subsets.map((defined, index) => copyOf(text, defined, names[index], `g${index}_`));
  const calls = subsets.map((_, index) => `g${index}_main(argc, argv); puts("${SEPARATOR}"); fflush(stdout);`);
  const all = [...copies, '#line 1 "driver"', 'int main(int argc, char **argv) {', ...calls, '}', ''].join('\n');
  const folder = folderWith({ 'source/all.c': all });
  try {
    const { output, messages } = behaviourOf(path.join(folder, 'source'), ['-pipe', '-fno-diagnostics-show-caret', 'all.c']);
    const lines = messages.split('\n');
    return names.map((configuration, index) => ({
      configuration,
      output: output.map((run) => run.split(SEPARATOR).slice(0, -1)[index] ?? DID_NOT_END),
      warnings: warningsOf(lines.filter((line) => line.startsWith(`${configuration}:`))),
    }));
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

/** The output of a configuration that crashed or hung, and of those after it. */
export const DID_NOT_END = 'did not end';

const SEPARATOR = 'end of configuration';

/** Most programs have some unused variable already, so beside the kinds of warning this names each thing that is unused. */
function warningsOf(lines: readonly string[]): Set<string> {
  const warnings = warningsIn(lines.join('\n'));
  let owner: string | undefined;
  for (const line of lines) {
    const name = /[‘'](\w+)[’']/.exec(line)?.[1];
    if (line.includes(': In function')) owner = name;
    // Only names of one letter recur in several functions.
    else if (name && line.includes('[-Wunused-')) warnings.add(`[unused ${name}${name.length === 1 ? ` in ${owner}` : ''}]`);
  }
  return warnings;
}

function copyOf(text: string, defined: readonly string[], name: string, prefix: string): string {
  const renamed = text.replace(/\bg_/g, prefix).replace(/\bmain\b/, `${prefix}main`);
  const macros = new Set([...defined, ...[...renamed.matchAll(/^#define (\w+)/gm)].map(([, macro]) => macro)]);
  return [
    ...defined.map((flag) => `#define ${flag} 1`),
    `#line 1 "${name}"`,
    renamed,
    ...[...macros].map((macro) => `#undef ${macro}`),
  ].join('\n');
}
