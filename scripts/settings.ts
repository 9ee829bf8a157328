// Writes all that follows from the definition of the settings and from the registry of rules. Run it with `npx tsx scripts/settings.ts`.

import fs from 'node:fs';
import path from 'node:path';

import { type JsonSchema, toJsonSchema } from '@valibot/to-json-schema';

import { RULES } from '../server/src/rules';
import { PROJECT_FILE, SETTINGS } from '../server/src/workspace/settings';

const ROOT = path.resolve(__dirname, '..');
const SCHEMA_FILE = 'syntaxes/faint.schema.json';
const { $schema, properties } = toJsonSchema(SETTINGS);
const settings = Object.entries(properties as Record<string, JsonSchema>);

/** The text that each file should have, by its path. */
export function generatedFiles(): Map<string, string> {
  const updated = (name: string, update: (text: string) => string): [string, string] => {
    const file = path.join(ROOT, name);
    return [file, update(fs.readFileSync(file, 'utf8'))];
  };
  return new Map([
    [path.join(ROOT, SCHEMA_FILE), schema()],
    updated('package.json', withContributions),
    updated('docs/settings.md', withTable),
    updated('docs/usage.md', withRules),
  ]);
}

function schema(): string {
  return jsonOf({
    $schema,
    title: 'A project file of Faint',
    description: 'Relative paths and patterns start at the folder of this file.',
    allowComments: true,
    allowTrailingCommas: true,
    type: 'object',
    properties: { $schema: { type: 'string' }, ...properties },
    additionalProperties: false,
  });
}

function withContributions(text: string): string {
  const manifest = JSON.parse(text);
  const inEditor = settings.map(([name, setting]) => [`faint.${name}`, { ...setting, scope: 'resource' }]);
  manifest.contributes.configuration.properties = Object.fromEntries(inEditor);
  manifest.contributes.jsonValidation = [{ fileMatch: PROJECT_FILE, url: `./${SCHEMA_FILE}` }];
  return jsonOf(manifest);
}

function withTable(text: string): string {
  const rows = settings.map(
    ([name, setting]) =>
      `| \`${name}\` | ${typeOf(setting)} | \`${JSON.stringify(setting.default)}\` | ${setting.description} |\n`,
  );
  return text.replace(/(?<=^\| setting \|.*\n.*\n)(\|.*\n)*/m, () => rows.join(''));
}

function withRules(text: string): string {
  const rows = RULES.map(
    ({ name, page, summary, level }) => `| [\`${name}\`](${path.posix.relative('docs', page)}) | ${summary} | ${level} |\n`,
  );
  return text.replace(/(?<=^\| rule \|.*\n.*\n)(\|.*\n)*/m, () => rows.join(''));
}

function typeOf(setting: JsonSchema): string {
  if (setting.enum) return setting.enum.map((value) => `\`${JSON.stringify(value)}\``).join(' or ');
  return setting.type === 'array' ? `list of ${typeOf(setting.items as JsonSchema)}s` : String(setting.type);
}

function jsonOf(value: object): string {
  return `${JSON.stringify(value, undefined, 2)}\n`;
}

if (require.main === module) for (const [file, text] of generatedFiles()) fs.writeFileSync(file, text);
