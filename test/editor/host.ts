// code-server with the built VSIX installed, and a headless Chromium. All windows share them, since both are slow to start.

import { type ChildProcess, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';

import { type BrowserContext, chromium } from 'playwright-core';

import { folderWith } from '../cli/support';

const ROOT = path.resolve(__dirname, '../..');

const SETTINGS = {
  'workbench.startupEditor': 'none',
  'workbench.colorTheme': 'Default Dark Modern',
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'chat.disableAIFeatures': true,
  'git.enabled': false,
  'extensions.autoUpdate': false,
  'extensions.autoCheckUpdates': false,
  'extensions.ignoreRecommendations': true,
  'files.autoSave': 'off',
  'editor.minimap.enabled': false,
  'editor.cursorBlinking': 'solid',
  'workbench.reduceMotion': 'on',
  'editor.hover.above': false,
  'editor.quickSuggestions': { other: false },
};

const SERVER_OPTIONS = [
  '--bind-addr',
  '127.0.0.1:0',
  '--auth',
  'none',
  '--disable-telemetry',
  '--disable-update-check',
  '--disable-workspace-trust',
  '--disable-getting-started-override',
  '--disable-proxy',
  '--ignore-last-opened',
];
const BROWSER_OPTIONS = ['--disable-background-networking', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'];

interface Host {
  readonly browser: BrowserContext;
  readonly address: string;
}

let server: ChildProcess | undefined;
let browser: BrowserContext | undefined;
let host: Promise<Host> | undefined;

export const sharedHost = (): Promise<Host> => (host ??= startHost());

after(async () => {
  await browser?.close();
  if (server?.exitCode !== null) return;
  process.kill(-server.pid, 'SIGKILL');
  await once(server, 'exit');
});

async function startHost(): Promise<Host> {
  const home = folderWith({ 'data/User/settings.json': JSON.stringify(SETTINGS) });
  const [node, entry] = codeServer();
  const options = [entry, '--user-data-dir', path.join(home, 'data'), '--extensions-dir', path.join(home, 'extensions')];
  const env = { ...process.env, EXTENSIONS_GALLERY: '{}', XDG_DATA_HOME: home, XDG_CONFIG_HOME: home };
  const vsix = process.env.VSIX ?? path.join(ROOT, 'faint.vsix');
  execFileSync(node, [...options, '--install-extension', vsix], { env, stdio: 'pipe' });

  // A process group of its own, so that its extension hosts end with it.
  server = spawn(node, [...options, ...SERVER_OPTIONS], { env, detached: true, stdio: ['ignore', 'pipe', 'ignore'] });
  const address = await addressOf(server);
  // With a profile on disk, the browser keeps VS Code's compiled scripts for the next window.
  browser = await chromium.launchPersistentContext(path.join(home, 'browser'), {
    executablePath: browserPath(),
    args: BROWSER_OPTIONS,
    viewport: { width: 1200, height: 760 },
  });
  return { browser, address };
}

function codeServer(): [string, string] {
  const prefix = process.env.CODE_SERVER_PREFIX ?? path.join(ROOT, '.cache/code-server');
  const entry = path.join(prefix, 'share/code-server/out/node/entry.js');
  if (!fs.existsSync(entry)) throw new Error('No code-server: run scripts/install-tools.sh editor, or set CODE_SERVER_PREFIX.');
  return [path.join(prefix, 'bin/node'), entry];
}

function browserPath(): string {
  const onPath = process.env.PATH.split(path.delimiter).map((folder) => path.join(folder, 'chromium'));
  const found = process.env.CHROMIUM ?? onPath.find((file) => fs.existsSync(file));
  if (!found) throw new Error('No chromium on the PATH: run scripts/install-tools.sh editor, or set CHROMIUM.');
  return found;
}

function addressOf(server: ChildProcess): Promise<string> {
  return new Promise((resolve, reject) => {
    let output = '';
    server.stdout.on('data', (chunk) => {
      output += chunk;
      const address = /listening on (http:\S+)\s/.exec(output)?.[1];
      if (address) resolve(address);
    });
    server.on('exit', () => reject(new Error(`code-server ended before it listened:\n${output}`)));
  });
}
