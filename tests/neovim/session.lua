-- One sitting in Neovim, with the set-up of docs/editors.md in init.lua. Neovim exits with 1 at the first failure.

local function wait_for(what, probe)
  assert(vim.wait(120000, probe, 20), 'timed out waiting for ' .. what)
end

local function expect(wanted, found)
  assert(vim.deep_equal(wanted, found), ('wanted %s, found %s'):format(vim.inspect(wanted), vim.inspect(found)))
end

local function flagged()
  local diagnostics = vim.diagnostic.get(0)
  table.sort(diagnostics, function(one, other) return one.lnum < other.lnum end)
  return vim.tbl_map(function(each)
    return vim.api.nvim_buf_get_text(0, each.lnum, each.col, each.end_lnum, each.end_col, {})[1]
  end, diagnostics)
end

local function wait_for_flags(words)
  wait_for('flags on ' .. vim.inspect(words), function() return vim.deep_equal(words, flagged()) end)
end

local picks, messages = {}, {}
vim.notify = function(message) table.insert(messages, message) end
vim.ui.select = function(items, options, choose)
  local wanted, titles = table.remove(picks, 1), vim.tbl_map(options.format_item, items)
  for number, title in ipairs(titles) do
    if vim.startswith(title, wanted) then return choose(items[number], number) end
  end
  error(('no %s among %s'):format(wanted, vim.inspect(titles)))
end

-- Presses `gra` on a word, and picks by title in each menu that follows.
local function act_on(word, ...)
  picks = { ... }
  assert(vim.fn.search([[\<]] .. word .. [[\>]], 'cw') > 0, word)
  vim.cmd.normal('gra')
end

local function session()
  vim.cmd.edit('notes.md')
  wait_for_flags({ 'form', 'then' })

  vim.fn.search('then')
  vim.cmd.normal('K')
  wait_for('the hover', function() return vim.b.lsp_floating_preview end)
  local hover = table.concat(vim.api.nvim_buf_get_lines(vim.fn.winbufnr(vim.b.lsp_floating_preview), 0, -1, true), '\n')
  expect(1, select(2, hover:gsub('Decided by', '')))
  vim.api.nvim_win_close(vim.b.lsp_floating_preview, true)

  act_on('form', 'Replace “form” with “from”')
  wait_for_flags({ 'then' })
  expect('😀 The café’s parcel came from the north.', vim.fn.getline(1))

  act_on('then', 'More ways to ignore', 'Add word: never flag “then” in this project')
  wait_for_flags({})
  assert(vim.fn.readblob('.eigenword-ignore.toml'):find('word = "then"'))
  wait_for('word of where it was stored', function()
    return (table.concat(messages) .. vim.fn.execute('messages')):find('.eigenword-ignore.toml', 1, true)
  end)
  act_on('then', 'Stop ignoring “then”')
  wait_for_flags({ 'then' })

  vim.cmd.normal('Go\rWe need an new plan.')
  wait_for_flags({ 'then', 'an' })
  vim.lsp.buf.code_action({ context = { only = { 'source.fixAll' }, diagnostics = {} }, apply = true })
  wait_for_flags({})
  vim.cmd.write()
end

local passed, failure = xpcall(session, debug.traceback)
if not passed then
  io.stderr:write(failure, '\n')
end
vim.cmd(passed and 'qall!' or 'cquit')
