/* The part of the run loop that does the common cases of natives. Whatever a shortcut cannot do, it
 * leaves to the native that it stands for, so errors and the dialects' own rules are all there. */

op_ABS:
    held = B;
forwarded_ABS:
    GIVE(NUMBER(ABS)(held));

op_SIGN:
    held = B;
forwarded_SIGN:
    GIVE(NUMBER(FROM_INTEGER)((held > 0) - (held < 0)));

op_ROOT:
    held = B;
forwarded_ROOT:
    if (UNLIKELY(!NUMBER(ROOT)(FORMAT, held, &held)))
        goto op_NATIVE;
    GIVE(held);

op_SQUARE:
    held = B;
forwarded_SQUARE:
    if (UNLIKELY(!NUMBER(SMALL_POWER)(FORMAT, held, 2, &held)))
        goto op_NATIVE;
    GIVE(held);

op_CUBE:
    held = B;
forwarded_CUBE:
    if (UNLIKELY(!NUMBER(SMALL_POWER)(FORMAT, held, 3, &held)))
        goto op_NATIVE;
    GIVE(held);

op_POWER:
    held = B;
forwarded_POWER:
    if (UNLIKELY(held <= 0 || !NUMBER(POWER)(FORMAT, held, C, &held)))
        goto op_NATIVE;
    budget -= MATHS_COST;
    AFTER_CALL();
    GIVE(held);

op_FUNCTION:
    held = B;
forwarded_FUNCTION:
    if (UNLIKELY(!NUMBER(FUNCTION)(FORMAT, (Maths)ip->c, held, &held)))
        goto op_NATIVE;
    budget -= MATHS_COST;
    AFTER_CALL();
    GIVE(held);

op_MODULO:
    held = B;
forwarded_MODULO:
    if (UNLIKELY(!NUMBER(IS_INTEGER)(held) || !NUMBER(IS_INTEGER)(C) || held < 0 || C <= 0))
        goto op_NATIVE;
    GIVE(NUMBER(FROM_INTEGER)(NUMBER(TO_INTEGER)(held) % NUMBER(TO_INTEGER)(C)));

#define HAS_BITS(number) (NUMBER(IS_INTEGER)(number) && fits_16_bits(NUMBER(TO_INTEGER)(number)))
#define ON_16_BITS(operator)                                    \
    do {                                                        \
        if (UNLIKELY(!HAS_BITS(held) || !HAS_BITS(C)))          \
            goto op_NATIVE;                                     \
        const int32_t left = (int32_t)NUMBER(TO_INTEGER)(held); \
        const int32_t right = (int32_t)NUMBER(TO_INTEGER)(C);   \
        const int32_t result = left operator right;             \
        GIVE(NUMBER(FROM_INTEGER)(result));                     \
    } while (0)

op_INTEGER_DIVIDE:
    held = B;
forwarded_INTEGER_DIVIDE:
    if (UNLIKELY(C <= 0))
        goto op_NATIVE;
    ON_16_BITS(/);

op_REMAINDER:
    held = B;
forwarded_REMAINDER:
    if (UNLIKELY(C <= 0))
        goto op_NATIVE;
    ON_16_BITS(%);

op_AND:
    held = B;
forwarded_AND:
    ON_16_BITS(&);

op_OR:
    held = B;
forwarded_OR:
    ON_16_BITS(|);

op_XOR:
    held = B;
forwarded_XOR:
    ON_16_BITS(^);

op_NOT:
    held = B;
forwarded_NOT:
    if (UNLIKELY(!HAS_BITS(held)))
        goto op_NATIVE;
    GIVE(NUMBER(FROM_INTEGER)(~NUMBER(TO_INTEGER)(held)));

#undef ON_16_BITS
#undef HAS_BITS

#define EXTREME(relation)     \
    if (UNLIKELY(ip->c != 2)) \
        goto op_NATIVE;       \
    GIVE(NUMBER(IS)(FORMAT, SECOND, relation, B) ? SECOND : B)
#define SECOND (registers[ip->b + 1].KIND)

op_MAX:
    EXTREME(>);

op_MIN:
    EXTREME(<);

#undef SECOND
#undef EXTREME

op_GETN:
op_SETN: {
    const Array *array = &arrays[(uint32_t)ip->c / RANK_FACTOR];
    const uint32_t rank = (uint32_t)ip->c % RANK_FACTOR;
    if (UNLIKELY(array->cells == NULL || array->shape.rank != rank))
        goto op_NATIVE;
    const Value *subscripts = &registers[ip->b];
    size_t offset = 0;
    for (uint32_t i = 0; i < rank; i++) {
        const uint64_t index = (uint64_t)INDEX_OF(subscripts[i].KIND) - array->first;
        if (UNLIKELY(index >= array->shape.extent[i]))
            goto op_NATIVE;
        offset = offset * array->shape.extent[i] + (size_t)index;
    }
    if (ip->opcode == OP_GETN)
        GIVE(array->cells[offset].KIND);
    array->cells[offset].KIND = A;
    GO_ON();
}

op_READ: {
    if (UNLIKELY(machine->control.next_datum >= machine->code.data.count))
        goto op_NATIVE;
    const Datum *datum = &machine->code.data.items[machine->control.next_datum];
    if (UNLIKELY(datum->fault != FAULT_NONE || !datum->is_number))
        goto op_NATIVE;
    machine->control.next_datum++;
    GIVE(datum->number.KIND);
}

op_ON:
    held = B;
forwarded_ON: {
    const int64_t choice = INDEX_OF(held);
    if (UNLIKELY(choice < 1 || choice > ip->c))
        goto op_NATIVE;
    if (ip->a != 0 && UNLIKELY(!quick_push_return(machine, (Address)(ip + 1 + ip->c - code))))
        goto op_NATIVE;
    innermost = machine->control.loops->top;
    GO_TO(ip[choice].c);
}

op_KEEP: {
    const Frame *finished = innermost + 1;
    if (UNLIKELY((uint32_t)finished->tag >= machine->control.finished.count))
        goto op_NATIVE;
    machine->control.finished.items[finished->tag] = *finished;
    GO_ON();
}

op_CALL: {
    const Address entry = quick_call(machine, ip, (Address)(ip + 1 - code), sizeof A);
    if (UNLIKELY(entry == 0))
        goto op_NATIVE;
    innermost = machine->control.loops->top;
    GO_TO(entry);
}

op_RESULT:
    held = B;
forwarded_RESULT: {
    const Frame *frame = quick_leave_function(machine);
    if (UNLIKELY(frame == NULL))
        goto op_NATIVE;
    registers[frame->call.temporaries].KIND = held;
    innermost = machine->control.loops->top;
    GO_TO(frame->resume);
}
