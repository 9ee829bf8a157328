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

describe('in Neovim', function () {
  this.timeout(120_000);

  for (const [name, text] of Object.entries(SAMPLES)) {
    it(`${name} has a diagnostic, a hover and a quick fix`, () => {
      const [, configuration] = /```lua\n(.*?)```/s.exec(fs.readFileSync(path.join(ROOT, 'docs/editors.md'), 'utf8'));
      const home = folderWith({ [name]: text, 'init.lua': configuration, 'session.lua': SESSION });
      fs.symlinkSync(COMMAND, path.join(home, 'faint'));
      const PATH = [home, path.join(ROOT, '.cache/nvim/bin'), process.env.PATH].join(path.delimiter);
      const env = { ...process.env, PATH, XDG_STATE_HOME: home, XDG_CACHE_HOME: home };
      const options = ['--clean', '-n', '--headless', '-u', 'init.lua', '-l', 'session.lua', name];
      const { rule, line, hover, fixed } = JSON.parse(
        execFileSync('nvim', options, { cwd: home, env, encoding: 'utf8', stdio: 'pipe' }),
      );
      assert.deepEqual([rule, line], ['dead-assignment', 4]);
      assert.match(hover, /not live/i);
      assert.doesNotMatch(fixed, /kept \+ 1/);
      assert.match(fixed, /(write|return) kept;/);
    });
  }
});
