/* The part of the run loop for counting, integers and precise numbers. Only a binary kind comes
 * here. */

#define COUNT_BY(amount)                                          \
    (void)NUMBER(COUNT)(FORMAT, &ip->hints, held, amount, &held); \
    GIVE(held)

op_COUNT_UP:
    held = B;
forwarded_COUNT_UP:
    COUNT_BY(C);

op_COUNT_DOWN:
    held = B;
forwarded_COUNT_DOWN:
    COUNT_BY(-C);

#undef COUNT_BY

#define ON_INTEGERS(operator)              \
    held = held operator C;                \
    if (UNLIKELY(NUMBER(IS_LONG)(held))) \
        SLOWLY(types_on_integers);         \
    GIVE(held)

op_INTEGER_ADD:
    held = B;
forwarded_INTEGER_ADD:
    ON_INTEGERS(+);

op_INTEGER_SUBTRACT:
    held = B;
forwarded_INTEGER_SUBTRACT:
    ON_INTEGERS(-);

op_INTEGER_MULTIPLY:
    held = B;
forwarded_INTEGER_MULTIPLY:
    ON_INTEGERS(*);

#undef ON_INTEGERS

op_TO_INTEGER:
    held = B;
forwarded_TO_INTEGER: {
    const int64_t integer = INDEX_OF(held);
    if (integer >= 0 && integer <= INT16_MAX)
        GIVE(NUMBER(FROM_INTEGER)(integer));
    if (UNLIKELY(NUMBER(IS_LONG)(held) || !NUMBER(IS_INTEGER)(held)))
        SLOWLY(types_to_integer);
    GIVE(held);
}

#define PRECISE(operand) (registers[ip->operand].precise)
#define ON_PRECISE(function, right)                                      \
    do {                                                                 \
        Precise result;                                                  \
        if (UNLIKELY(function(PRECISE(b), right, &result) != NUMBER_OK)) \
            SLOWLY(types_on_precise);                                    \
        PRECISE(a) = result;                                             \
        held = 0;                                                        \
        AFTER_CALL();                                                    \
        GO_ON();                                                         \
    } while (0)

op_PRECISE_ADD:
    ON_PRECISE(precise_add, PRECISE(c));

op_PRECISE_SUBTRACT:
    ON_PRECISE(precise_add, -PRECISE(c));

op_PRECISE_MULTIPLY:
    ON_PRECISE(precise_multiply, PRECISE(c));

op_PRECISE_DIVIDE:
    ON_PRECISE(precise_divide, PRECISE(c));

op_PRECISE_ORDER:
    GIVE(NUMBER(FROM_INTEGER)((PRECISE(b) > PRECISE(c)) - (PRECISE(b) < PRECISE(c))));

#undef ON_PRECISE
#undef PRECISE

#define ON_SURE_INTEGERS(operator)                              \
    do {                                                        \
        const int32_t left = (int32_t)NUMBER(TO_INTEGER)(held); \
        const int32_t right = (int32_t)NUMBER(TO_INTEGER)(C);   \
        const int32_t result = left operator right;             \
        GIVE(NUMBER(FROM_INTEGER)(result));                     \
    } while (0)

op_SURE_DIVIDE:
    held = B;
forwarded_SURE_DIVIDE:
    if (UNLIKELY(C <= 0))
        goto op_NATIVE;
    ON_SURE_INTEGERS(/);

op_SURE_REMAINDER:
    held = B;
forwarded_SURE_REMAINDER:
    if (UNLIKELY(C <= 0))
        goto op_NATIVE;
    ON_SURE_INTEGERS(%);

op_SURE_AND:
    held = B;
forwarded_SURE_AND:
    ON_SURE_INTEGERS(&);

op_SURE_OR:
    held = B;
forwarded_SURE_OR:
    ON_SURE_INTEGERS(|);

op_SURE_XOR:
    held = B;
forwarded_SURE_XOR:
    ON_SURE_INTEGERS(^);

#undef ON_SURE_INTEGERS
