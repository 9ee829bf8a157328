import type { FrontEnd, Host, Language } from '../languages/language';
import { Session } from './session';

/** Makes sessions. A language is loaded once, and only when a file needs it. */
export class Sessions {
  private readonly loading = new Map<Language, Promise<() => FrontEnd>>();

  constructor(private readonly host: Host) {}

  /** The sessions that the result makes share the language's caches, such as that of headers. */
  async factoryFor(language: Language): Promise<() => Session> {
    const loading = this.loading.get(language) ?? language.load(this.host);
    this.loading.set(language, loading);
    const createFrontEnd = await loading;
    return () => new Session(language, createFrontEnd());
  }
}
