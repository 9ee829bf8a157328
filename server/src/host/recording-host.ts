import type { Host, Reading } from '../languages/language';

/** What can be asked of the files, as plain data. */
export type Question =
  | readonly [kind: 'file', path: string, encoding: string]
  | readonly [kind: 'data', path: string]
  | readonly [kind: 'realPath', path: string]
  | readonly [kind: 'find', suffix: string]
  | readonly [kind: 'includers' | 'otherPaths', path: string, encoding: string]
  | readonly [kind: 'libraryFolders'];

/** Notes all that it is asked. A result that came from it holds for as long as the answers stay the same. */
export class RecordingHost implements Host {
  private readonly asked = new Map<string, Question>();

  constructor(private readonly inner: Host) {}

  /** Those since the last `clear`. */
  get questions(): Question[] {
    return [...this.asked.values()];
  }

  clear(): void {
    this.asked.clear();
  }

  read(file: string, reading?: Reading): string | undefined {
    this.noteFile(file, reading);
    return this.inner.read(file, reading);
  }

  faultOf(file: string, reading?: Reading): string | undefined {
    this.noteFile(file, reading);
    return this.inner.faultOf(file, reading);
  }

  needsEncoding(file: string): boolean {
    this.noteFile(file);
    return this.inner.needsEncoding(file);
  }

  realPath(file: string): string {
    this.note('realPath', file);
    return this.inner.realPath(file);
  }

  find(suffix: string): readonly string[] {
    this.note('find', suffix);
    return this.inner.find(suffix);
  }

  libraryFolders(): readonly string[] {
    this.note('libraryFolders');
    return this.inner.libraryFolders();
  }

  includersOf(file: string, encoding = ''): readonly string[] {
    this.note('includers', file, encoding);
    return this.inner.includersOf(file, encoding);
  }

  otherPathsOf(file: string, encoding = ''): readonly string[] {
    this.note('otherPaths', file, encoding);
    return this.inner.otherPathsOf(file, encoding);
  }

  /** An asset is part of the build. */
  asset(name: string): string {
    return this.inner.asset(name);
  }

  private noteFile(file: string, { encoding = '', isData }: Reading = {}): void {
    if (isData) this.note('data', file);
    else this.note('file', file, encoding);
  }

  private note(...question: Question): void {
    this.asked.set(question.join('\0'), question);
  }
}
