// Texts on disk, by key. Whatever goes wrong with one, it is only not found.

import { createHash, randomUUID } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';

import { statusOf } from './folders';

/** `scripts/build.mjs` puts a hash of the whole product here, so that no build takes the results of another. */
const BUILD = 'THE_HASH_OF_THE_BUILD';

const MAX_BYTES = 512 * 2 ** 20;

/** Each keeps to its share of the size, so that making room looks at only a few files. */
const SHELVES = 64;

/** The folder is the user's choice, so nothing else in it is ever removed. */
const OWN_FILE = /^[0-9a-f]{64}(?:\.[0-9a-f-]{36})?$/;

/** An entry's time says when it was last used, to within this. */
const HOUR = 3_600_000;

export const digestOf = (text: string): string => createHash('sha256').update(text).digest('hex');

/** Undefined for a user who has no home. */
export function userCacheFolder(environment = process.env, platform = process.platform): string | undefined {
  const named = [environment.XDG_CACHE_HOME, platform === 'win32' ? environment.LOCALAPPDATA : undefined];
  try {
    const base = named.find((folder) => folder && path.isAbsolute(folder));
    const folder = path.join(base ?? path.join(os.homedir(), platform === 'darwin' ? 'Library/Caches' : '.cache'), 'faint');
    return path.isAbsolute(folder) ? folder : undefined;
  } catch {
    return undefined;
  }
}

/** The cache in this folder, or else the user's. */
export function cacheIn(named?: string): CacheFolder | undefined {
  const folder = named || userCacheFolder();
  return folder === undefined ? undefined : new CacheFolder(path.resolve(folder));
}

export class CacheFolder {
  /** For each shelf, how many more bytes fit, as far as this process knows. */
  private readonly room = new Map<string, number>();
  private readonly share: number;

  constructor(
    private readonly folder: string,
    maxBytes = MAX_BYTES,
  ) {
    this.share = maxBytes / SHELVES;
  }

  get(key: string): string | undefined {
    const file = this.fileOf(key);
    const status = statusOf(file);
    if (!status?.isFile()) return undefined;
    // The checksum of gzip shows damage, and the name at the start shows a file that is in the wrong place.
    const contents = attempt(() => gunzipSync(fs.readFileSync(file)).toString());
    const name = path.basename(file);
    if (!contents?.startsWith(name)) return undefined;
    const now = new Date();
    if (now.getTime() - status.mtimeMs > HOUR) attempt(() => fs.utimesSync(file, now, now));
    return contents.slice(name.length);
  }

  /** It writes and then renames, so that another process never reads half an entry. */
  set(key: string, text: string): void {
    const file = this.fileOf(key);
    const temporary = `${file}.${randomUUID()}`;
    try {
      const bytes = gzipSync(path.basename(file) + text, { level: 1 });
      if (bytes.length > this.share / 2) return;
      this.makeRoom(path.dirname(file), bytes.length);
      fs.writeFileSync(temporary, bytes);
      fs.renameSync(temporary, file);
    } catch {
      attempt(() => fs.unlinkSync(temporary));
    }
  }

  private fileOf(key: string): string {
    const name = digestOf(`${BUILD} ${key}`);
    return path.join(this.folder, `shelf-${parseInt(name.slice(0, 2), 16) % SHELVES}`, name);
  }

  /** Removes the entries that were used longest ago. */
  private makeRoom(shelf: string, bytes: number): void {
    let room = this.room.get(shelf) ?? 0;
    if (room < bytes) {
      // Entries quote the source, so they are not for other users.
      fs.mkdirSync(shelf, { recursive: true, mode: 0o700 });
      const entries = fs.readdirSync(shelf).flatMap((name) => {
        const status = OWN_FILE.test(name) ? statusOf(path.join(shelf, name)) : undefined;
        return status ? { file: path.join(shelf, name), size: status.size, time: status.mtimeMs } : [];
      });
      room = entries.reduce((rest, { size }) => rest - size, this.share);
      for (const { file, size } of entries.sort((a, b) => a.time - b.time)) {
        if (room >= bytes) break;
        fs.rmSync(file, { force: true });
        room += size;
      }
      // Other threads and processes fill it too, so it is counted again well before it is full.
      room = Math.min(room, bytes + this.share / 16);
    }
    this.room.set(shelf, room - bytes);
  }
}

function attempt<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
