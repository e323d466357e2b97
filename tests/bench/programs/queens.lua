local n, count = 9, 0
local place, file, rising, falling = {[0] = 0}, {}, {}, {}
for i = 0, 18 do file[i], rising[i], falling[i] = 0, 0, 0 end
local function set(row, column, mark)
  file[column], rising[row + column], falling[row - column + n] = mark, mark, mark
end
for _ = 1, 20 do
  local row, column = 1, 0
  count = 0
  while row > 0 do
    column = column + 1
    if column > n then
      row = row - 1
      column = place[row]
      set(row, column, 0)
    elseif file[column] + rising[row + column] + falling[row - column + n] == 0 then
      if row == n then
        count = count + 1
      else
        place[row] = column
        set(row, column, 1)
        row, column = row + 1, 0
      end
    end
  end
end
print(count)
