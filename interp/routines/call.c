#include "interp/routines/call.h"

#include <string.h>

#include "interp/compile/statements.h"

static Step begin_arguments(Basic *basic, const Instruction *instruction)
{
    (void)instruction;
    basic->routines.arguments.count = 0;
    return STEP_NEXT;
}

/* a is the Passing; b is the register or variable, or for an element, as for array_get. */
static Step pass_argument(Basic *basic, const Instruction *instruction)
{
    Argument argument = {.passing = (Passing)instruction->a, .index = instruction->b};
    if (argument.passing == PASS_NUMBER) {
        argument.number = REGISTER(b);
    } else if (argument.passing == PASS_STRING) {
        argument.index = (int32_t)basic->strings.starts.count - 1;
    } else if (argument.passing == PASS_STRING_VARIABLE) {
        StringVariable *variable;
        TRY(string_variable(basic, argument.index, &variable));
    } else if (argument.passing == PASS_ELEMENT) {
        argument.index = instruction->c / RANK_FACTOR;
        Array *array = &basic->variables.arrays.items[argument.index];
        Value *cell = NULL;
        TRY(array_locate(basic, array, &REGISTER(b), (uint32_t)instruction->c % RANK_FACTOR,
                         &cell));
        argument.offset = (uint32_t)(cell - array->cells);
    }
    if (!VECTOR_PUSH(&basic->heap, basic->routines.arguments, argument))
        return fail(basic, FAULT_MEMORY);
    return STEP_NEXT;
}

/* Later modules come first, so that an operator's routine can replace one of ours. */
static const TsbRoutine *find_routine(const Basic *basic, int64_t number, const TsbModule **owner)
{
    const TsbRoutine *found = NULL;
    for (const TsbModule *const *module = basic->options.modules; module != NULL && *module != NULL;
         module++) {
        for (size_t i = 0; i < (*module)->routine_count; i++) {
            const TsbRoutine *routine = &(*module)->routines[i];
            if (routine->number == number && strcmp(routine->dialect, basic->dialect->name) == 0) {
                found = routine;
                *owner = *module;
            }
        }
    }
    return found;
}

static ModuleUse *use_module(Basic *basic, const TsbModule *module)
{
    Routines *routines = &basic->routines;
    for (uint32_t i = 0; i < routines->uses.count; i++) {
        if (routines->uses.items[i].module == module)
            return &routines->uses.items[i];
    }
    if (!VECTOR_RESERVE(&basic->heap, routines->uses, 1))
        return NULL;
    ModuleUse *use = &routines->uses.items[routines->uses.count];
    *use = (ModuleUse){module, heap_allocate(&basic->heap, module->state_size), false};
    routines->uses.count += use->state != NULL;
    return use->state != NULL ? use : NULL;
}

static Step check_argument_count(Basic *basic, const TsbRoutine *routine)
{
    const size_t count = basic->routines.arguments.count;
    const bool too_few = count < routine->least_arguments;
    if (!too_few && count <= routine->most_arguments)
        return STEP_NEXT;
    const size_t wanted = too_few ? routine->least_arguments : routine->most_arguments;
    const char *bound = too_few ? "at least " : "at most ";
    return fail_because(
        basic, FAULT_ARGUMENT_COUNT, "Routine %d takes %s%zu argument%s after its number, not %zu.",
        routine->number, routine->least_arguments == routine->most_arguments ? "" : bound, wanted,
        wanted == 1 ? "" : "s", count);
}

static Step call_routine(Basic *basic, const Instruction *instruction)
{
    const TsbModule *module = NULL;
    const TsbRoutine *routine = find_routine(basic, INTEGER(b), &module);
    if (routine == NULL)
        return fail(basic, FAULT_NO_ROUTINE);
    TRY(check_argument_count(basic, routine));
    ModuleUse *use = use_module(basic, module);
    if (use == NULL)
        return fail(basic, FAULT_MEMORY);
    use->must_finish = module->finish != NULL;
    TRY(routines_run(basic, routine->run, use));
    string_drop_to(basic, basic->strings.floor);
    return STEP_NEXT;
}

/* Compiles `A()`, which means the array's first element. */
static bool accept_whole_array(Compiler *compiler)
{
    Scanner ahead = compiler->scan;
    Name name;
    if (!compiler->syntax->scan_name(&ahead, &name) || name.is_string || !name.takes_subscripts ||
        !scan_char(&ahead, '(') || !scan_char(&ahead, ')'))
        return false;
    compiler->scan = ahead;
    emit_native(compiler, pass_argument, PASS_ELEMENT,
                add_integer(compiler, compiler->basic->dialect->arrays.first),
                resolve_name(compiler, &name, SYMBOL_ARRAY) * RANK_FACTOR + 1);
    return true;
}

static void compile_argument(Compiler *compiler)
{
    Name name;
    if (accept_whole_array(compiler))
        return;
    const int depth = compiler->depth;
    Scanner ahead = compiler->scan;
    const bool is_part =
        compiler->syntax->scan_name(&ahead, &name) && name.is_string && scan_peek(&ahead) == '(';
    if (is_part || !sees_target(compiler, ",)", &name)) {
        compile_expression(compiler);
        if (top_is_string(compiler))
            emit_native(compiler, pass_argument, PASS_STRING, 0, 0);
        else
            emit_native(compiler, pass_argument, PASS_NUMBER, pop_number(compiler), 0);
    } else {
        const Target target = compile_target(compiler);
        pin_operands(compiler, depth);
        if (target.subscript_count > 0)
            emit_native(compiler, pass_argument, PASS_ELEMENT, depth,
                        target.index * RANK_FACTOR + target.subscript_count);
        else
            emit_native(compiler, pass_argument,
                        name.is_string ? PASS_STRING_VARIABLE : PASS_VARIABLE, target.index, 0);
    }
    compiler->depth = depth;
}

void routines_compile_call(Compiler *compiler)
{
    expect_char(compiler, '(');
    compile_number(compiler);
    emit_call(compiler, begin_arguments);
    while (accept_char(compiler, ','))
        compile_argument(compiler);
    expect_char(compiler, ')');
    emit_native(compiler, call_routine, 0, pop_number(compiler), 0);
}

Step routines_finish(Basic *basic)
{
    basic->routines.arguments.count = 0;
    for (uint32_t i = 0; i < basic->routines.uses.count; i++) {
        ModuleUse *use = &basic->routines.uses.items[i];
        if (use->must_finish) {
            TRY(routines_run(basic, use->module->finish, use));
            use->must_finish = false;
            basic->progress = (Progress){0};
        }
    }
    return STEP_NEXT;
}

void routines_abandon(Basic *basic)
{
    for (uint32_t i = 0; i < basic->routines.uses.count; i++)
        basic->routines.uses.items[i].must_finish = false;
    basic->input.asked = basic->input.arrived = false;
}

void routines_reset(Basic *basic)
{
    Routines *routines = &basic->routines;
    for (uint32_t i = 0; i < routines->uses.count; i++)
        heap_free(&basic->heap, routines->uses.items[i].state);
    VECTOR_FREE(&basic->heap, routines->uses);
    VECTOR_FREE(&basic->heap, routines->arguments);
}

extern const TsbModule arithmetic_module, display_module;

const TsbModule *const *basic_standard_modules(void)
{
    static const TsbModule *const modules[] = {&arithmetic_module, &display_module, NULL};
    return modules;
}
