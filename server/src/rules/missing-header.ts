import { defineRule } from './rule';

/** The C front end reports it. */
export const missingHeader = defineRule({
  name: 'missing-header',
  level: 'information',
  summary: 'A header of the project was not found.',
  canBeBaselined: false,
});
