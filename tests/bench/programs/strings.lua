local sub, char, count = string.sub, string.char, 0
for _ = 1, 20000 do
  local a, b = "", ""
  for i = 1, 12 do a = a .. "QUI" .. char(64 + i) .. " " end
  count = 0
  for i = #a, 1, -1 do
    if sub(a, i, i) == "I" then count = count + 1 end
    if sub(a, i, i) == "U" then count = count + 1 end
    b = b .. sub(a, i, i)
  end
  if b < a then count = count + 1 end
end
print(count)
