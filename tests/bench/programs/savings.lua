local total = 0
for n = 1, 200 do
  local rate, balance = n / 730000, 1000
  for _ = 1, 14600 do
    local gain = balance * rate
    if gain > 1 then gain = gain - (gain - 1) / 4 end
    balance = balance + gain + 0.25
  end
  total = total + balance
end
print(total)
