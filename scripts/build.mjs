// Bundles the command, the server and the extension into dist/, and puts the wasm files beside them.
// With `--dev`, the bundles carry source maps. They are inline, so the next ordinary build leaves none behind to be shipped.

import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

import * as esbuild from 'esbuild';

const require = createRequire(import.meta.url);
const ROOT = fileURLToPath(new URL('..', import.meta.url));
const DIST = path.join(ROOT, 'dist');

const BUNDLES = {
  faint: 'server/src/cli/launcher.ts',
  command: 'server/src/cli/main.ts',
  server: 'server/src/lsp/main.ts',
  extension: 'client/src/extension.ts',
  iconv: 'server/src/workspace/iconv.ts',
  layout: 'server/src/features/pictures/layout.ts',
};

/** An `import()` or `require()` of another bundle's entry point loads that bundle, so that `faint check` never parses the server. */
const separateBundles = {
  name: 'separate-bundles',
  setup(build) {
    build.onResolve({ filter: /^\..*\.js$/ }, (reference) => {
      const source = path.resolve(reference.resolveDir, reference.path).replace(/\.js$/, '.ts');
      const name = Object.keys(BUNDLES).find((bundle) => path.join(ROOT, BUNDLES[bundle]) === source);
      return name && reference.kind !== 'import-statement' ? { path: `./${name}.js`, external: true } : undefined;
    });
  },
};

function bundle() {
  return esbuild.build({
    absWorkingDir: ROOT,
    entryPoints: BUNDLES,
    outdir: DIST,
    write: false,
    bundle: true,
    platform: 'node',
    target: 'node20',
    sourcemap: process.argv.includes('--dev') && 'inline',
    external: ['vscode'],
    alias: {
      // Its ES module build needs `import.meta`, which a CommonJS bundle lacks.
      'web-tree-sitter': require.resolve('web-tree-sitter'),
      // Its UMD build hides its imports from a bundler.
      'jsonc-parser': require.resolve('jsonc-parser/lib/esm/main.js'),
    },
    // `require` starts faster than the ES module loader.
    supported: { 'dynamic-import': false },
    plugins: [separateBundles],
  });
}

/** The page of the flow graph panel runs in a browser. */
function bundlePanel() {
  return esbuild.build({
    absWorkingDir: ROOT,
    entryPoints: ['ts', 'css', 'html'].map((extension) => `client/webview/panel.${extension}`),
    outdir: DIST,
    write: false,
    bundle: true,
    loader: { '.html': 'copy' },
  });
}

function wasmFiles() {
  const grammars = path.join(ROOT, 'grammars');
  const parsers = fs
    .readdirSync(grammars, { recursive: true })
    .filter((file) => /^tree-sitter-.*\.wasm$/.test(path.basename(file)));
  return [require.resolve('web-tree-sitter/web-tree-sitter.wasm'), ...parsers.map((file) => path.join(grammars, file))];
}

/** Writes and then renames, so that a command that starts during a build never loads half a file. */
function install(name, contents) {
  const temporary = path.join(DIST, `.${name}.${process.pid}`);
  fs.writeFileSync(temporary, contents, { mode: name === 'faint.js' ? 0o755 : 0o644 });
  fs.renameSync(temporary, path.join(DIST, name));
}

// esbuild has already printed what went wrong.
const builds = await Promise.all([bundle(), bundlePanel()]).catch((error) =>
  error.errors ? process.exit(1) : Promise.reject(error),
);
fs.mkdirSync(DIST, { recursive: true });
const assets = wasmFiles().map((file) => ({ path: file, contents: fs.readFileSync(file) }));
const outputs = builds.flatMap(({ outputFiles }) => outputFiles);
// The cache of results goes by this hash: see server/src/host/cache-folder.ts.
const hash = [...assets, ...outputs].reduce((sum, { contents }) => sum.update(contents), createHash('sha256')).digest('hex');
for (const file of assets) install(path.basename(file.path), file.contents);
for (const file of outputs) install(path.basename(file.path), file.text.replaceAll('THE_HASH_OF_THE_BUILD', hash));
