import type { CheckFormat, FileReport } from '../report';
import { textOfJson } from '../terminal';

export const jsonFormat: CheckFormat = {
  details: { fixSafety: true },
  print: ({ files, failures, removed, baselined, unchanged }) =>
    textOfJson({ files: files.map(withoutFingerprints), failures, removed, baselined, unchanged }),
};

/** Fingerprints belong to the baseline's format, which has a version of its own. */
function withoutFingerprints(file: FileReport): object {
  return { ...file, findings: file.findings.map((finding) => ({ ...finding, fingerprint: undefined })) };
}
