import path from 'node:path';

/** The pages ship beside dist/, so they need no network and always match the version. */
export function pathOfPage({ page }: { readonly page: string }): string {
  return path.join(__dirname, '..', page);
}
