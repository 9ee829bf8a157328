import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** The layers of the server, and the other layers that each may import. */
const LAYERS = {
  base: [],
  graph: ['base'],
  solver: ['base'],
  project: ['base', 'graph', 'solver'],
  ir: ['base', 'graph', 'project'],
  memory: ['base', 'graph', 'ir'],
  link: ['base', 'graph', 'project', 'ir', 'memory'],
  analyses: ['base', 'graph', 'solver'],
  languages: ['base', 'graph', 'solver', 'project', 'ir', 'memory', 'link'],
  rules: ['base', 'graph', 'project', 'analyses', 'languages'],
  workspace: ['base', 'graph', 'solver', 'project', 'analyses', 'languages', 'rules'],
  features: ['base', 'graph', 'solver', 'project', 'analyses', 'languages', 'rules', 'workspace'],
  lsp: ['base', 'graph', 'solver', 'project', 'analyses', 'languages', 'rules', 'workspace', 'features', 'host'],
  cli: ['base', 'graph', 'solver', 'project', 'analyses', 'languages', 'rules', 'workspace', 'features', 'host', 'lsp'],
  host: ['base', 'graph', 'project', 'languages', 'workspace'],
};
const DRIVERS = ['lsp', 'cli', 'host'];
/** These ask for an analysis by name, through analyses/index.ts. */
const USERS_OF_ANALYSES = ['rules', 'features', 'lsp', 'cli'];

/** The stages of the C front end, and the other stages that each may import. */
const STAGES_OF_C = {
  syntax: ['library'],
  library: ['syntax'],
  preprocess: ['syntax', 'library'],
  parse: ['syntax', 'library', 'preprocess'],
  lower: ['syntax', 'library', 'unparsed'],
  unparsed: ['syntax', 'library', 'lower'],
  intent: ['syntax', 'library'],
  fix: ['syntax', 'library', 'intent'],
  index: ['syntax', 'library', 'lower', 'intent'],
};

function stageRules([stage, allowed]) {
  const forbidden = Object.keys(STAGES_OF_C).filter((other) => other !== stage && !allowed.includes(other));
  const pattern = { regex: `^\\.\\./(${forbidden.join('|')})/`, message: `${stage}/ must not know that stage.` };
  return { ...layerRules(['languages', LAYERS.languages], pattern), files: [`server/src/languages/c/${stage}/**`] };
}

function layerRules([layer, allowed], ...further) {
  const forbidden = Object.keys(LAYERS).filter((other) => other !== layer && !allowed.includes(other));
  const isDriver = DRIVERS.includes(layer);
  const patterns = [
    forbidden.length > 0 && { regex: `^(\\.\\./)+(${forbidden.join('|')})(/|$)`, message: `${layer}/ must not know that layer.` },
    USERS_OF_ANALYSES.includes(layer) && { regex: '^(\\.\\./)+analyses/', message: 'Import the entry point, analyses/index.ts.' },
    layer === 'rules' && { regex: '^(\\.\\./)+languages(?!/language$)', message: 'A rule knows no particular language.' },
    layer !== 'lsp' && { regex: '^vscode-(languageserver|jsonrpc)', message: 'Only lsp/ knows the protocol.' },
    !isDriver && { regex: '^node:(fs|process|child_process|worker_threads|os)', message: 'Only the drivers touch the process.' },
    ...further,
  ].filter(Boolean);
  return {
    files: [`server/src/${layer}/**`],
    rules: {
      'no-restricted-imports': ['error', { patterns }],
      'no-restricted-globals': isDriver ? 'off' : ['error', 'process', 'console'],
    },
  };
}

export default defineConfig(
  { ignores: ['dist', '.cache'] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: { ...globals.node, ...globals.mocha } },
    rules: { eqeqeq: 'error', '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }] },
  },
  {
    files: ['server/src/**', 'client/**'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  {
    // A switch over a union lists every member, so that a new member fails the lint wherever it is not handled.
    files: ['server/src/**'],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      '@typescript-eslint/switch-exhaustiveness-check': 'error',
    },
  },
  {
    // Most questions about C's syntax concern a few of its forty kinds of node, so there a default case is allowed.
    files: ['server/src/languages/c/**'],
    rules: { '@typescript-eslint/switch-exhaustiveness-check': ['error', { considerDefaultExhaustiveForUnions: true }] },
  },
  Object.entries(LAYERS).map((layer) => layerRules(layer)),
  Object.entries(STAGES_OF_C).map(stageRules),
);
