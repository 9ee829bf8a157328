// Runs the configuration of docs/editors.md in a real Neovim.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

import { COMMAND, folderWith } from '../cli/support';

const ROOT = path.resolve(__dirname, '../..');

/** Does what a user would at the start of `waste`, and prints what they would see. */
const SESSION = `
local function await(what, condition) assert(vim.wait(30000, condition, 20), 'No ' .. what) end
local function textOf(buffer) return table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, false), '\\n') end

vim.cmd.edit(arg[1])
await('diagnostic', function() return #vim.diagnostic.get(0) > 0 end)
local diagnostic = vim.diagnostic.get(0)[1]
vim.api.nvim_win_set_cursor(0, { diagnostic.lnum + 1, diagnostic.col })

vim.lsp.buf.hover()
await('hover', function() return vim.b.lsp_floating_preview ~= nil end)
local hover = textOf(vim.api.nvim_win_get_buf(vim.b.lsp_floating_preview))

local before = textOf(0)
vim.lsp.buf.code_action({ apply = true, filter = function(action) return action.isPreferred end })
await('fix', function() return textOf(0) ~= before end)
io.write(vim.json.encode({ rule = diagnostic.code, line = diagnostic.lnum + 1, hover = hover, fixed = textOf(0) }))
`;

const SAMPLES = {
  'a.pfl': 'proc main() {\n  var kept, waste;\n  read kept;\n  waste := kept + 1;\n  write kept;\n}\n',
  'a.c': 'int twice(int kept) {\n  int waste;\n  kept *= 2;\n  waste = kept + 1;\n  return kept;\n}\n',
};

/** Waits for a finding that needs the project, and then for it to go when another buffer reads the global. */
const ACROSS_FILES = `
vim.cmd.edit(arg[1])
local main = vim.api.nvim_get_current_buf()
assert(vim.wait(30000, function() return #vim.diagnostic.get(main) > 0 end, 20), 'No diagnostic')
io.write(vim.diagnostic.get(main)[1].code)
vim.cmd.edit('report.c')
vim.api.nvim_buf_set_lines(0, 1, 2, false, { 'int report(void) { return level; }' })
assert(vim.wait(30000, function() return #vim.diagnostic.get(main) == 0 end, 20), 'It is stale')
`;

function run(session: string, files: Record<string, string>, name: string): string {
  const [, configuration] = /```lua\n(.*?)```/s.exec(fs.readFileSync(path.join(ROOT, 'docs/editors.md'), 'utf8'));
  const home = folderWith({ ...files, 'init.lua': configuration, 'session.lua': session });
  fs.symlinkSync(COMMAND, path.join(home, 'faint'));
  const PATH = [home, path.join(ROOT, '.cache/nvim/bin'), process.env.PATH].join(path.delimiter);
  const env = { ...process.env, PATH, XDG_STATE_HOME: home, XDG_CACHE_HOME: home };
  const options = ['--clean', '-n', '--headless', '-u', 'init.lua', '-l', 'session.lua', name];
  return execFileSync('nvim', options, { cwd: home, env, encoding: 'utf8', stdio: 'pipe' });
}

describe('in Neovim', function () {
  this.timeout(120_000);

  for (const [name, text] of Object.entries(SAMPLES)) {
    it(`${name} has a diagnostic, a hover and a quick fix`, () => {
      const { rule, line, hover, fixed } = JSON.parse(run(SESSION, { [name]: text }, name));
      assert.deepEqual([rule, line], ['dead-assignment', 4]);
      assert.match(hover, /not live/i);
      assert.doesNotMatch(fixed, /kept \+ 1/);
      assert.match(fixed, /(write|return) kept;/);
    });
  }

  it('follows an edit in another file', () => {
    const files = {
      '.faint.json': '{}',
      'main.c': 'int level;\nint report(void);\nint main(void) {\n  level = report();\n  return 0;\n}\n',
      'report.c': 'extern int level;\nint report(void) { return 0; }\n',
    };
    assert.equal(run(ACROSS_FILES, files, 'main.c'), 'unread-global');
  });
});
