import path from 'node:path';

/** The pages ship beside dist/, so they need no network and always match the version. */
export function pageOfRule(rule: string): string {
  return path.join(__dirname, '..', 'docs', 'rules', `${rule}.md`);
}
