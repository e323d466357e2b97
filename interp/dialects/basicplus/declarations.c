/* DIM and DEF, which act without being run, and the checks on each use of what they declare. */
#include <stdio.h>
#include <string.h>

#include "interp/dialects/basicplus/files.h"
#include "interp/dialects/basicplus/line.h"

enum {
    IMPLIED_BOUND = 10,
    ARGUMENTS_MAX = 5
};

/* Arrays. */

static void note_subscripts(Compiler *compiler, Note *note, uint8_t count)
{
    if (note->is_known && note->count != count)
        basicplus_add_finding(compiler, FINDING_WARNING, BASICPLUS_SUBSCRIPT_USE,
                              compiler->origin.line);
    if (!note->is_declared)
        *note = (Note){.is_known = true, .count = count};
}

static uint16_t expect_bound(Compiler *compiler)
{
    int32_t bound = 0;
    if (!compiler->failed && (!scan_unsigned(&compiler->scan, &bound) || bound > INT16_MAX))
        compile_fail(compiler, FAULT_BAD_DIMENSION);
    accept_char(compiler, '%');
    return (uint16_t)bound;
}

int32_t basicplus_declare_array(Compiler *compiler, Name *name)
{
    Note declared = {.is_known = true, .is_declared = true, .count = 1};
    if (!scan_variable(compiler, &compiler->scan, name) || !name->takes_subscripts ||
        !accept_char(compiler, '('))
        compile_fail(compiler, FAULT_BAD_DIMENSION);
    declared.rows = expect_bound(compiler);
    if (accept_char(compiler, ',')) {
        declared.count++;
        declared.columns = expect_bound(compiler);
    }
    if (!accept_char(compiler, ')'))
        compile_fail(compiler, FAULT_BAD_DIMENSION);

    const int32_t index = resolve_name(compiler, name, SYMBOL_ARRAY);
    Note *note = basicplus_change_note(compiler, SYMBOL_ARRAY, index);
    if (note == NULL)
        return index;
    if (note->is_declared)
        compile_fail(compiler, FAULT_DIMENSIONED_TWICE);
    note_subscripts(compiler, note, declared.count);
    *note = declared;
    return index;
}

void basicplus_compile_dim(Compiler *compiler)
{
    if (accept_char(compiler, '#')) {
        basicplus_compile_virtual_arrays(compiler);
    } else {
        do
            basicplus_declare_array(compiler, &(Name){0});
        while (accept_char(compiler, ','));
    }
    basicplus_note_place(compiler, true);
}

void basicplus_note_list(Compiler *compiler, int32_t index)
{
    Note *note = basicplus_change_note(compiler, SYMBOL_ARRAY, index);
    if (note != NULL && !note->is_known)
        *note = (Note){.is_known = true, .count = 1};
}

/* With no DIM, an array's last use says whether it is a list. One that only MAT names is not. */
void basicplus_shape_arrays(Compiler *compiler)
{
    const Survey *survey = line_of(compiler)->survey;
    Machine *machine = compiler->machine;
    charge(machine, machine->variables.arrays.count);
    for (uint32_t i = 0; i < machine->variables.arrays.count; i++) {
        Array *array = &machine->variables.arrays.items[i];
        const Note note = i < survey->arrays.count ? survey->arrays.items[i] : (Note){0};
        const Shape shape = {note.is_known ? note.count : 2,
                             {(note.is_declared ? note.rows : IMPLIED_BOUND) + 1U,
                              (note.is_declared ? note.columns : IMPLIED_BOUND) + 1U}};
        if (note.in_file.channel != array->in_file.channel)
            array_discard(machine, array);
        array->in_file = note.in_file;
        if (note.is_declared || (array->cells == NULL && note.is_known) ||
            (array->cells == NULL && !array->declared))
            array_declare(machine, array, &shape);
    }
}

/* Functions. */

static Note signature_of_call(const Compiler *compiler, int depth)
{
    Note call = {.is_known = true, .count = (uint8_t)(compiler->depth - depth)};
    for (int i = 0; i < call.count; i++) {
        const Operand *argument = &compiler->operands[depth + i];
        call.strings |= (uint8_t)(argument->is_string << i);
        call.integers |= (uint8_t)((argument->type == TYPE_INTEGER) << i);
    }
    return call;
}

void basicplus_note_use(Compiler *compiler, const Name *name, SymbolClass class, int depth)
{
    const int count = compiler->depth - depth;
    if (class == SYMBOL_ARRAY && count > 2)
        compile_fail(compiler, FAULT_SUBSCRIPT_COUNT);
    if (class == SYMBOL_FUNCTION && count > ARGUMENTS_MAX)
        compile_fail(compiler, BASICPLUS_TOO_MANY_ARGUMENTS);
    for (int i = depth; class == SYMBOL_ARRAY && i < compiler->depth; i++) {
        if (compiler->operands[i].is_string)
            compile_fail(compiler, BASICPLUS_STRING_SUBSCRIPT);
    }
    Note *note = basicplus_change_note(compiler, class, resolve_name(compiler, name, class));
    if (note == NULL)
        return;
    if (class == SYMBOL_ARRAY) {
        note_subscripts(compiler, note, (uint8_t)count);
        return;
    }
    const Note call = signature_of_call(compiler, depth);
    if (!note->is_known)
        *note = call;
    else if (note->count != call.count || note->strings != call.strings)
        compile_fail(compiler, FAULT_PARAMETER_COUNT);
}

static void note_definition(Compiler *compiler, const Heading *heading)
{
    const Function *function = &heading->function;
    if (function->parameter_count > ARGUMENTS_MAX)
        compile_fail(compiler, BASICPLUS_TOO_MANY_ARGUMENTS);
    Note *note = basicplus_change_note(compiler, SYMBOL_FUNCTION, heading->index);
    if (note == NULL)
        return;
    const Note defined = {true, true, (uint8_t)function->parameter_count,
                          (uint8_t)function->string_parameters,
                          (uint8_t)heading->integer_parameters};
    if (note->is_declared)
        compile_fail(compiler, FAULT_DEFINED_TWICE);
    else if (note->is_known && (note->count != defined.count || note->strings != defined.strings ||
                                note->integers != defined.integers))
        basicplus_add_finding(compiler, FINDING_WARNING, BASICPLUS_FUNCTION_USE,
                              compiler->origin.line);
    *note = defined;
}

static void open_block(Compiler *compiler, const Heading *heading, const Name *result, Address over)
{
    Survey *survey = line_of(compiler)->survey;
    if (survey->block.is_open) {
        basicplus_add_finding(compiler, FINDING_UNPAIRED, BASICPLUS_DEF_NESTING,
                              compiler->origin.line);
        return;
    }
    survey->block.is_open = true;
    survey->block.index = heading->index;
    survey->block.result = *result;
    survey->block.line = compiler->origin.line;
    survey->block.over = over;
}

void basicplus_compile_def(Compiler *compiler)
{
    /* The result so far is kept in a variable that has the function's name, FN and all. */
    Name result = {0};
    Scanner ahead = compiler->scan;
    if (!scan_sees_word(ahead, "FN") || !scan_variable(compiler, &ahead, &result))
        compile_fail(compiler, BASICPLUS_FUNCTION_NAME);
    Heading heading = compile_heading(compiler);
    note_definition(compiler, &heading);
    const Address over = emit(compiler, OP_JUMP, 0, 0, 0, 0);
    emit_function_entry(compiler, &heading);
    heading.function.is_block = !accept_char(compiler, '=');
    if (compiler->failed)
        return;
    compiler->machine->variables.functions.items[heading.index] = heading.function;
    if (heading.function.is_block) {
        open_block(compiler, &heading, &result, over);
        return;
    }
    basicplus_compile_value(compiler, result.is_string);
    emit_return_value(compiler, heading.type);
    aim_here(compiler, over);
}

static Step end_function(Machine *machine, const Instruction *instruction)
{
    if (machine->control.calls->top->tag != FRAME_FUNCTION)
        return fail(machine, BASICPLUS_FNEND_WITHOUT_CALL);
    return control_return_value(machine, instruction);
}

static void push_result(Compiler *compiler, const Name *result)
{
    if (result->is_string) {
        emit_string_source(compiler, NATIVE(string_get),
                           resolve_name(compiler, result, SYMBOL_STRING), 0);
    } else {
        push_register(compiler, resolve_name(compiler, result, SYMBOL_NUMBER));
        set_top_type(compiler, type_of_name(result->text));
    }
}

void basicplus_compile_fnend(Compiler *compiler)
{
    Survey *survey = line_of(compiler)->survey;
    if (!survey->block.is_open) {
        basicplus_add_finding(compiler, FINDING_UNPAIRED, BASICPLUS_FNEND_WITHOUT_DEF,
                              compiler->origin.line);
        emit_native(compiler, NATIVE(machine_raise), 0, BASICPLUS_FNEND_WITHOUT_CALL, 0);
        return;
    }
    push_result(compiler, &survey->block.result);
    if (top_is_string(compiler))
        emit_native(compiler, NATIVE(end_function), 0, NO_REGISTER, 0);
    else
        emit_native(compiler, NATIVE_WITH(OP_RESULT, end_function), 0, pop_number(compiler), 0);
    aim_here(compiler, survey->block.over);
    survey->block.is_open = false;
}

bool basicplus_accept_own_result(Compiler *compiler)
{
    const Survey *survey = line_of(compiler)->survey;
    Scanner ahead = compiler->scan;
    Name name;
    if (!basicplus_is_lenient(compiler) || !survey->block.is_open ||
        survey->functions.items[survey->block.index].count == 0 ||
        !scan_variable(compiler, &ahead, &name) ||
        strcmp(name.text, survey->block.result.text) != 0 || scan_peek(&ahead) == '(')
        return false;
    compiler->scan = ahead;
    push_result(compiler, &name);
    return true;
}
