-- Five bytes to a number, as in baZic's file.
local file, count, k = io.tmpfile(), 0, 0
local floor, char, byte = math.floor, string.char, string.byte
local function read()
  local low, middle, high = byte(file:read(5), 1, 3)
  return low + 256 * middle + 65536 * high
end
for i = 1, 100000 do file:write(char(i % 256, floor(i / 256) % 256, floor(i / 65536), 0, 0)) end
file:seek("set", 0)
for i = 1, 100000 do
  if read() == i then count = count + 1 end
end
for _ = 1, 20000 do
  k = (k + 7919) % 100000
  file:seek("set", 5 * k)
  if read() == k + 1 then count = count + 1 end
end
print(count)
