/* The statements that take an array an element at a time: MAT READ, INPUT and PRINT, ZER, CON and
 * IDN, and CHANGE. Each is compiled as a loop, so it works on an array of any type, wherever that
 * is kept. */
#include "interp/dialects/basicplus/files.h"

/* The temporaries of a walk through an array. A list has no columns, and its column is 0. */
enum {
    ROWS,
    COLUMNS,
    ROW,
    COLUMN,
    WALK_SIZE
};

#define WALK(temporary) (machine->variables.registers[temporary].ieee)

typedef struct {
    Target element;
    Address top, exit;
} Walk;

/* a is the array. If b is set the bounds have been given, and if c is, the array is to have them.
 */
static Step begin_walk(Machine *machine, const Instruction *instruction)
{
    Array *array = &machine->variables.arrays.items[instruction->a];
    if (!instruction->b) {
        WALK(ROWS) = array->shape.extent[0] - 1;
        WALK(COLUMNS) = array->shape.rank == 2 ? array->shape.extent[1] - 1 : 0;
    } else if (WALK(ROWS) < 0 || WALK(COLUMNS) < 0) {
        return fail_because(machine, FAULT_SUBSCRIPT, "An array's bounds cannot be negative.");
    } else if (instruction->c) {
        TRY(array_reshape(machine, array, (uint32_t)WALK(ROWS), (uint32_t)WALK(COLUMNS)));
    }
    WALK(ROW) = 0;
    WALK(COLUMN) = WALK(COLUMNS);
    return STEP_NEXT;
}

/* Goes to c after the last element. */
static Step walk_on(Machine *machine, const Instruction *instruction)
{
    if (WALK(COLUMN) < WALK(COLUMNS)) {
        WALK(COLUMN)++;
        return STEP_NEXT;
    }
    WALK(COLUMN) = WALK(COLUMNS) > 0;
    return ++WALK(ROW) <= WALK(ROWS) ? STEP_NEXT : jump_to(machine, (Address)instruction->c);
}

static void compile_bound(Compiler *compiler)
{
    compile_number(compiler);
    convert_top(compiler, TYPE_INTEGER);
}

/* Compiles any bounds, and sets up the walk. */
static Walk prepare_walk(Compiler *compiler, const NamedArray *array, bool reshapes)
{
    compiler->depth = 0;
    const bool has_bounds = accept_char(compiler, '(');
    if (has_bounds) {
        compile_bound(compiler);
        if (accept_char(compiler, ','))
            compile_bound(compiler);
        else
            push_register(compiler, add_integer(compiler, 0));
        expect_char(compiler, ')');
        pin_operands(compiler, 0);
    }
    emit_native(compiler, NATIVE(begin_walk), array->index, has_bounds, reshapes);
    for (compiler->depth = 0; compiler->depth < WALK_SIZE;)
        push_temporary(compiler);
    return (Walk){{array->name, array->index, ROW, 2, array->name.is_string},
                  next_address(compiler)};
}

static void open_walk(Compiler *compiler, Walk *walk)
{
    walk->exit = emit_call(compiler, NATIVE(walk_on));
}

static void close_walk(Compiler *compiler, const Walk *walk)
{
    emit(compiler, OP_JUMP, 0, 0, 0, (int32_t)walk->top);
    aim_here(compiler, walk->exit);
}

/* Filling. */

/* a = whether the walk is on the diagonal. */
static Step identity_element(Machine *machine, const Instruction *instruction)
{
    return give_integer(machine, instruction, WALK(ROW) == WALK(COLUMN));
}

void basicplus_compile_fill(Compiler *compiler, const NamedArray *array, MatOperation operation)
{
    Walk walk = prepare_walk(compiler, array, true);
    open_walk(compiler, &walk);
    if (operation == MAT_IDENTITY)
        emit_number_source(compiler, NATIVE_WITH(OP_BRIEF, identity_element), 0, 0);
    else
        push_register(compiler, add_integer(compiler, operation == MAT_ONES));
    emit_store(compiler, &walk.element);
    close_walk(compiler, &walk);
}

void basicplus_compile_mat_read(Compiler *compiler)
{
    do {
        const NamedArray array = basicplus_expect_array(compiler);
        Walk walk = prepare_walk(compiler, &array, true);
        open_walk(compiler, &walk);
        basicplus_push_datum(compiler, &array.name);
        emit_store(compiler, &walk.element);
        close_walk(compiler, &walk);
    } while (accept_char(compiler, ',') || accept_char(compiler, ';'));
}

/* MAT INPUT. */

static Step leave_if_reply_is_spent(Machine *machine, const Instruction *instruction)
{
    const BasicPlus *own = machine->own;
    return own->has_item ? STEP_NEXT : jump_to(machine, (Address)instruction->c);
}

static Step count_element(Machine *machine, const Instruction *instruction)
{
    BasicPlus *own = machine->own;
    (void)instruction;
    own->rows_input = (int32_t)WALK(ROW);
    own->columns_input = (int32_t)WALK(COLUMN);
    return STEP_NEXT;
}

void basicplus_compile_mat_input(Compiler *compiler)
{
    const bool has_channel = basicplus_begin_input(compiler);
    emit_call(compiler, NATIVE(basicplus_ask));
    do {
        const NamedArray array = basicplus_expect_array(compiler);
        Walk walk = prepare_walk(compiler, &array, true);
        const Address spent = emit_call(compiler, NATIVE(leave_if_reply_is_spent));
        open_walk(compiler, &walk);
        emit_call(compiler, NATIVE(count_element));
        basicplus_push_reply(compiler, &array.name);
        emit_store(compiler, &walk.element);
        close_walk(compiler, &walk);
        aim_here(compiler, spent);
    } while (accept_char(compiler, ',') || accept_char(compiler, ';'));
    if (has_channel)
        emit_call(compiler, NATIVE(print_statement_done));
}

/* MAT PRINT. */

/* b is the separator, or NUL. An array with one column is laid out as a list. */
static Step print_after_element(Machine *machine, const Instruction *instruction)
{
    Runtime *runtime = runtime_of(machine);
    const bool ends_row = WALK(COLUMNS) > 1 && WALK(COLUMN) == WALK(COLUMNS);
    if (instruction->b == ',' && !ends_row)
        return basicplus_print_comma(machine, instruction);
    TRY(print_ready(runtime));
    if (instruction->b == '\0' || ends_row)
        print_line_end(runtime);
    if (instruction->b != '\0' && ends_row)
        print_line_end(runtime);
    return STEP_NEXT;
}

void basicplus_compile_mat_print(Compiler *compiler)
{
    const bool has_channel = basicplus_accept_output(compiler);
    const NamedArray array = basicplus_expect_array(compiler);
    Walk walk = prepare_walk(compiler, &array, false);
    const char separator = compile_peek(compiler);
    const bool is_separated = accept_char(compiler, ',') || accept_char(compiler, ';');
    if (is_separated && !basicplus_at_statement_end(compiler))
        compile_fail(compiler, BASICPLUS_BAD_MAT);
    open_walk(compiler, &walk);
    if (array.name.is_string)
        emit_string_source(compiler, NATIVE(array_get), ROW, array.index * RANK_FACTOR + 2);
    else
        emit_result(compiler, OP_GET2, (unsigned)array.index, ROW, COLUMN);
    basicplus_emit_print(compiler);
    emit_native(compiler, NATIVE(print_after_element), 0, is_separated ? separator : '\0', 0);
    close_walk(compiler, &walk);
    emit_call(compiler, NATIVE(print_new_line));
    if (has_channel)
        emit_call(compiler, NATIVE(print_statement_done));
}

/* CHANGE. Its loop counts characters, with the limit and step where OP_STEP wants them. */

enum {
    LENGTH,
    ONE,
    PLACE,
    CODE
};

/* a = the length of the top string if b is 0, and otherwise the code of that character. */
static Step code_at(Machine *machine, const Instruction *instruction)
{
    const Text text = string_peek(machine, 0);
    const size_t place = (size_t)INTEGER(b);
    return give_integer(machine, instruction,
                        place > 0 ? (uint8_t)text.start[place - 1] : (int64_t)text.length);
}

static Step drop_string(Machine *machine, const Instruction *instruction)
{
    (void)instruction;
    string_pop(machine);
    return STEP_NEXT;
}

static int32_t expect_list(Compiler *compiler)
{
    const NamedArray array = basicplus_expect_array(compiler);
    if (array.name.is_string)
        compile_fail(compiler, BASICPLUS_BAD_CHANGE);
    basicplus_note_list(compiler, array.index);
    return array.index;
}

static void expect_to(Compiler *compiler)
{
    if (!accept_word(compiler, "TO"))
        compile_fail(compiler, BASICPLUS_BAD_CHANGE);
}

static void compile_string_to_list(Compiler *compiler)
{
    compile_string(compiler);
    expect_to(compiler);
    const unsigned list = (unsigned)expect_list(compiler);
    emit(compiler, OP_MOVE, 0, ONE, add_integer(compiler, 1), 0);
    emit(compiler, OP_MOVE, 0, PLACE, add_integer(compiler, 0), 0);
    emit_native(compiler, NATIVE_WITH(OP_BRIEF, code_at), LENGTH, PLACE, 0);
    const Address top = emit_native(compiler, NATIVE_WITH(OP_BRIEF, code_at), CODE, PLACE, 0);
    emit(compiler, OP_SET1, list, CODE, PLACE, 0);
    emit(compiler, OP_STEP, 0, PLACE, LENGTH, (int32_t)top);
    emit_call(compiler, NATIVE(drop_string));
}

static void compile_list_to_string(Compiler *compiler)
{
    const unsigned list = (unsigned)expect_list(compiler);
    expect_to(compiler);
    push_literal(compiler, "", 0);
    emit(compiler, OP_MOVE, 0, ONE, add_integer(compiler, 1), 0);
    emit(compiler, OP_MOVE, 0, PLACE, ONE, 0);
    emit(compiler, OP_GET1, list, LENGTH, add_integer(compiler, 0), 0);
    const Address skip = emit(compiler, OP_IF_LT, 0, LENGTH, PLACE, 0);
    const Address top = emit(compiler, OP_GET1, list, CODE, PLACE, 0);
    emit_native(compiler, NATIVE_WITH(OP_BRIEF, basicplus_character), 0, CODE, 0);
    emit_native(compiler, NATIVE(string_join), 0, FROM_STACK, 0);
    emit(compiler, OP_STEP, 0, PLACE, LENGTH, (int32_t)top);
    aim_here(compiler, skip);

    const Target target = basicplus_compile_target(compiler);
    if (!target.name.is_string)
        compile_fail(compiler, BASICPLUS_BAD_CHANGE);
    push_string(compiler);
    emit_store(compiler, &target);
}

void basicplus_compile_change(Compiler *compiler)
{
    Name name;
    Scanner ahead = compiler->scan;
    if (scan_variable(compiler, &ahead, &name) && !name.is_string && name.takes_subscripts)
        compile_list_to_string(compiler);
    else
        compile_string_to_list(compiler);
}
