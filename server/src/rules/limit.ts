import { defineRule } from './rule';

/** The front ends report it. */
export const limit = defineRule({
  name: 'limit',
  level: 'information',
  summary: 'Code is past one of the limits, and is not analysed.',
  canBeBaselined: false,
});
