#include "interp/number/digits.h"

#include <stdlib.h>

bool digits_are_smaller(const Digits *a, const Digits *b)
{
    if (a->exponent != b->exponent)
        return a->exponent < b->exponent;
    int at = 0;
    while (at < DIGITS_MAX && digits_at(a, at) == digits_at(b, at))
        at++;
    return digits_at(a, at) < digits_at(b, at);
}

void digits_trim(Digits *digits)
{
    while (digits->count > 0 && digits->digit[digits->count - 1] == '0')
        digits->count--;
    if (digits->count == 0)
        digits->exponent = 0;
}

void digits_round(Digits *digits, int count)
{
    if (count >= digits->count)
        return;
    const bool up = digits_at(digits, count) >= '5';
    digits->count = count < 0 ? 0 : count;
    if (up) {
        while (digits->count > 0 && digits->digit[digits->count - 1] == '9')
            digits->count--;
        if (digits->count > 0) {
            digits->digit[digits->count - 1]++;
        } else {
            digits->digit[digits->count++] = '1';
            digits->exponent++;
        }
    }
    digits_trim(digits);
}

char *digits_write_exponent(const Digits *digits, char plus, char *out)
{
    const int exponent = digits->count > 0 ? digits->exponent - 1 : 0;
    *out++ = 'E';
    if (exponent < 0)
        *out++ = '-';
    else if (plus != '\0')
        *out++ = plus;
    *out++ = (char)('0' + abs(exponent) / 10 % 10);
    *out++ = (char)('0' + abs(exponent) % 10);
    return out;
}
