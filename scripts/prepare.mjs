// Builds, and first installs the build's tools if they are missing. A global install from git, which is how pre-commit
// gets a hook, runs this without them.

import { execSync } from 'node:child_process';
import fs from 'node:fs';

const cwd = new URL('..', import.meta.url);
const run = (command) => execSync(command, { cwd, stdio: 'inherit' });

if (!fs.existsSync(new URL('node_modules/esbuild', cwd)))
  run('npm install --global=false --include=dev --ignore-scripts --no-save --no-audit --no-fund');
run('npm run build --global=false');
