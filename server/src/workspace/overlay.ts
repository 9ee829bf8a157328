import type { Host } from '../languages/language';

/** The disk, with the editor's texts laid over it. */
export function overlaid(disk: Host, openText: (path: string) => string | undefined): Host {
  return {
    read: (path, reading) => openText(path) ?? disk.read(path, reading),
    faultOf: (path, reading) => disk.faultOf(path, reading),
    needsEncoding: (path) => disk.needsEncoding(path),
    realPath: (path) => disk.realPath(path),
    find: (suffix) => disk.find(suffix),
    libraryFolders: () => disk.libraryFolders(),
    includersOf: (path, encoding) => disk.includersOf(path, encoding),
    otherPathsOf: (path, encoding) => disk.otherPathsOf(path, encoding),
    asset: (name) => disk.asset(name),
  };
}
