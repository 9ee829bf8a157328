import type * as Iconv from './iconv';

/** The library behind the `encoding` setting, which is loaded on first use. */
export function codecs(): typeof Iconv {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- Files are read synchronously, so import() cannot serve.
  return require('./iconv.js') as typeof Iconv;
}
