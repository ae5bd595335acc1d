-- TestNeovim runs this on model.rpn. Columns count bytes, as Neovim does, so they test the conversion from UTF-16.
local function same(got, want)
  assert(vim.deep_equal(got, want), vim.inspect(got) .. " is not " .. vim.inspect(want))
end

local function await(what, done)
  assert(vim.wait(30000, done, 10), "no " .. what)
end

local function line(number)
  return vim.fn.getline(number)
end

local function point(number, text)
  vim.api.nvim_win_set_cursor(0, { number, line(number):find(text, 1, true) - 1 })
end

local function ask(method)
  local _, answer = next(vim.lsp.buf_request_sync(0, "textDocument/" .. method, vim.lsp.util.make_position_params(0, "utf-16"), 30000))
  return assert(answer.result, vim.inspect(answer))
end

local function each(list, field)
  return vim.tbl_map(function(item) return item[field] end, list)
end

local function edit()
  await("error", function() return #vim.diagnostic.get(0) > 0 end)
  local mistake = vim.diagnostic.get(0)[1]
  same(line(mistake.lnum + 1):sub(mistake.col + 1, mistake.end_col), "pol")
  assert(mistake.message:find("did you mean pool?", 1, true), mistake.message)

  point(3, "pol }")
  same(each(ask("completion").items, "label"), { '"😀"', "pool" })
  same(each(ask("documentSymbol"), "name"), { "n", "𝛼", "drains" })
  point(4, "N - 6")
  assert(ask("hover").contents.value:find("the value 6"))

  vim.fn.setline(3, (line(3):gsub(", pol", "")))
  await("end of the error", function() return #vim.diagnostic.get(0) == 0 end)
  local format = vim.lsp.buf.format or function() vim.lsp.buf.formatting_sync(nil, 30000) end
  format({ timeout_ms = 30000 })
  same(vim.fn.getline(3, 6), { "transition 𝛼 {", "  in  pool", '  out "😀"', "}" })
  same(vim.fn.line("$"), 7)

  local function lens(title)
    vim.lsp.codelens.refresh()
    await(title, function()
      local shown = vim.lsp.codelens.get(vim.api.nvim_get_current_buf())[1]
      return shown and shown.command.title == title
    end)
  end
  lens("Check drains")
  point(7, "drains")
  vim.lsp.codelens.run()
  lens("holds: drains")

  point(7, "pool")
  vim.lsp.buf.definition()
  await("jump", function() return vim.fn.expand("%:t") == "parts.rpn" end)
  same(line("."):sub(vim.fn.col(".")), "pool = N")
end

local passed, why = xpcall(edit, debug.traceback)
print(passed and "all steps passed" or why)
vim.cmd(passed and "qall!" or "cquit")
