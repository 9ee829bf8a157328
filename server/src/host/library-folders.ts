// Where this machine keeps the headers of installed libraries.

import fs from 'node:fs';
import path from 'node:path';

import { statusOf } from './folders';

const MACOS_SDKS = [
  '/Library/Developer/CommandLineTools/SDKs/MacOSX.sdk',
  '/Applications/Xcode.app/Contents/Developer/Platforms/MacOSX.platform/Developer/SDKs/MacOSX.sdk',
];

/** How a multiarch folder's name starts, where that is not Node's name for the processor. */
const ARCHITECTURES: Readonly<Record<string, string>> = { x64: 'x86_64', arm64: 'aarch64', ia32: 'i386', ppc64: 'powerpc64' };

/** Those that exist, in the order of the search. `FAINT_LIBRARY_FOLDERS` replaces them, and may be empty. */
export function libraryFolders(environment: NodeJS.ProcessEnv = process.env): string[] {
  const folders = environment.FAINT_LIBRARY_FOLDERS?.split(path.delimiter).filter(Boolean) ?? usualFolders();
  return folders.map((folder) => path.resolve(folder)).filter((folder) => statusOf(folder)?.isDirectory());
}

function usualFolders(): string[] {
  if (process.platform === 'win32') return [];
  if (process.platform !== 'darwin') return ['/usr/local/include', ...multiarchFolders(), '/usr/include'];
  return ['/usr/local/include', '/opt/homebrew/include', '/opt/local/include', ...MACOS_SDKS.map((sdk) => `${sdk}/usr/include`)];
}

function multiarchFolders(): string[] {
  const pattern = new RegExp(`^${ARCHITECTURES[process.arch] ?? process.arch}\\w*-linux-gnu`);
  try {
    const name = fs.readdirSync('/usr/include').find((each) => pattern.test(each));
    return name ? [`/usr/include/${name}`] : [];
  } catch {
    return [];
  }
}
