local n = 60
local function make(value)
  local m = {}
  for i = 1, n do
    local row = {}
    for j = 1, n do row[j] = value(i, j) end
    m[i] = row
  end
  return m
end
local a, c = make(function(i, j) return 1 / (1 + math.abs(i - j)) end), nil
for _ = 1, 100 do
  -- Gauss-Jordan in place. The diagonal is the largest, so no rows are exchanged.
  local b = make(function(i, j) return a[i][j] end)
  for k = 1, n do
    local pivot_row = b[k]
    local pivot = pivot_row[k]
    pivot_row[k] = 1
    for j = 1, n do pivot_row[j] = pivot_row[j] / pivot end
    for i = 1, n do
      if i ~= k then
        local row = b[i]
        local factor = row[k]
        row[k] = 0
        for j = 1, n do row[j] = row[j] - factor * pivot_row[j] end
      end
    end
  end
  c = make(function(i, j)
    local row, sum = a[i], 0
    for k = 1, n do sum = sum + row[k] * b[k][j] end
    return sum
  end)
end
local trace = 0
for i = 1, n do trace = trace + c[i][i] end
print(math.floor(trace + 0.5))
