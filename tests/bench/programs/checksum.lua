local check, sum
for round = 1, 30 do
  check, sum = round, 0
  for i = 1, 20000 do
    local byte = i % 251 * 7 & 255
    check, sum = check ~ byte, (sum + byte) % 9973
    for _ = 1, 8 do
      if check & 1 ~= 0 then check = check // 2 ~ 0x4599 else check = check // 2 end
    end
  end
end
print(check + sum)
