import type { CheckFormat } from '../report';
import { textOfJson } from '../terminal';

export const jsonFormat: CheckFormat = {
  showsFixSafety: true,
  print: ({ files, failures, removed }) => textOfJson({ files, failures, removed }),
};
