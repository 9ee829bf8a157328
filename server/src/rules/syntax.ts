import { defineRule } from './rule';

/** The front ends report it. */
export const syntax = defineRule({
  name: 'syntax',
  level: 'error',
  summary: 'The text does not follow the grammar.',
  suppressedBy: 'nothing',
  canBeBaselined: false,
});
