import { defineRule } from './rule';

/** The PFL front end reports it. */
export const name = defineRule({
  name: 'name',
  level: 'error',
  summary: 'A name is undeclared, declared twice or misused.',
  suppressedBy: 'nothing',
  canBeBaselined: false,
});
