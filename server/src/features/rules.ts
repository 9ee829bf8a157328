export interface Rule {
  readonly severity: 'error' | 'warning' | 'information' | 'hint';
  /** Editors fade the code. */
  readonly unnecessary: boolean;
  readonly summary: string;
}

export type RuleName = keyof typeof RULES;

export const RULES = {
  'dead-assignment': { severity: 'warning', unnecessary: true, summary: 'The value is never read.' },
  'faint-assignment': {
    severity: 'warning',
    unnecessary: true,
    summary: 'The value is read, but only by code that is itself useless.',
  },
  'defensive-assignment': {
    severity: 'hint',
    unnecessary: true,
    summary: 'A placeholder, such as 0 or NULL, that is never needed.',
  },
  'unreachable-code': { severity: 'hint', unnecessary: true, summary: 'No run gets here.' },
  'copy-constant': { severity: 'hint', unnecessary: false, summary: 'A read always gives one value.' },
  'uninitialized-read': { severity: 'warning', unnecessary: false, summary: 'A relevant read takes a value that was never set.' },
  'unused-suppression': { severity: 'hint', unnecessary: true, summary: 'A faint-ignore comment hides no finding.' },
  'misspelt-rule': { severity: 'hint', unnecessary: false, summary: 'A faint-ignore comment nearly names a rule.' },
  syntax: { severity: 'error', unnecessary: false, summary: 'The text does not follow the grammar.' },
  name: { severity: 'error', unnecessary: false, summary: 'A name is undeclared, declared twice or misused.' },
  'missing-header': { severity: 'information', unnecessary: false, summary: 'A header of the project was not found.' },
  limit: { severity: 'information', unnecessary: false, summary: 'Code is past one of the limits, and is not analysed.' },
} as const satisfies Record<string, Rule>;
