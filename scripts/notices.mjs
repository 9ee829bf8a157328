// Writes the notices of the packages that are really in the bundles. esbuild names each module's file in a comment.

import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const DIST = path.join(ROOT, 'dist');

const MODULE_COMMENT = /^\s*\/\/ (\S*node_modules\/(?:@[^/\s]+\/)?[^/\s]+)\/\S+$/gm;
const LICENCE_FILE = /^(licen[cs]e|copying|notice|third-?party-?notices)/i;

/** For a package that ships without its notice. */
const SUPPLEMENTS = {
  '@viz-js/viz': [
    'Copyright (c) Michael Daines. It contains this software in object code form:',
    'Graphviz, under the Eclipse Public License. Its licence and its source are at https://www.graphviz.org.',
    'Expat, under the MIT License. Its licence and its source are at https://libexpat.github.io.',
  ].join('\n'),
};

function bundledFolders() {
  const bundles = fs.readdirSync(DIST, { recursive: true }).filter((file) => file.endsWith('.js'));
  const comments = bundles.flatMap((file) => [...fs.readFileSync(path.join(DIST, file), 'utf8').matchAll(MODULE_COMMENT)]);
  return [...new Set(comments.map(([, folder]) => path.resolve(ROOT, folder)))];
}

function noticeOf(folder) {
  const read = (file) => fs.readFileSync(path.join(folder, file), 'utf8').trim();
  const { name, version, license } = JSON.parse(read('package.json'));
  const files = fs.readdirSync(folder).filter((file) => LICENCE_FILE.test(file));
  const texts = files.map(read).concat(SUPPLEMENTS[name] ?? []);
  if (texts.length === 0) throw new Error(`${name} is bundled, but has no licence file. Add its notice to scripts/notices.mjs.`);
  return [`${name} ${version} (${license})`, ...texts].join('\n\n');
}

const notices = [...new Set(bundledFolders().map(noticeOf))].sort();
const text = ['Faint includes these packages.', ...notices].join(`\n\n${'-'.repeat(80)}\n\n`);
fs.writeFileSync(path.join(DIST, 'THIRD-PARTY-NOTICES.txt'), `${text}\n`);
