/* DEFINT, DEFSNG, DEFDBL and DEFSTR.
 *
 * They act when they are run, but a name's type is fixed when it is compiled. So the whole program
 * is compiled with one set of endings, and if a run comes to need another, it is compiled again.
 *
 * That is seldom needed. A program's opening is its first statements, as far as they name no
 * variable and cannot jump. The compiler guesses that the endings will be as the opening leaves
 * them, and the run checks that as it comes out. */
#include <string.h>

#include "interp/dialects/mbasic/mbasic.h"
#include "interp/text/characters.h"

void mbasic_complete_name(const Compiler *compiler, Name *name)
{
    MbasicLine *line = mbasic_line_of(compiler);
    char *last = name->text + strlen(name->text) - 1;
    if (*last == '!') {
        *last = '\0';
    } else if (scan_is_in_word(*last)) {
        const int letter = name->text[0] - 'A';
        last[1] = line->types->compiled.of[letter];
        name->is_string = last[1] == '$';
        line->types->used |= 1U << letter;
        line->has_plain_names = true;
    }
}

static uint32_t stale_letters(const LetterTypes *types)
{
    uint32_t letters = 0;
    for (int i = 0; i < MBASIC_LETTERS; i++)
        letters |= (uint32_t)(types->compiled.of[i] != types->in_force.of[i]) << i;
    return letters;
}

/* It must be the last instruction of its statement. */
static Step settle_types(Machine *machine, const Instruction *instruction)
{
    LetterTypes *types = &mbasic_of(machine)->types;
    (void)instruction;
    charge(machine, MBASIC_LETTERS);
    if ((stale_letters(types) & types->used) != 0)
        return shell_compile_again(machine);
    types->compiled = types->in_force;
    return STEP_NEXT;
}

static void emit_settling_statement(Compiler *compiler)
{
    note_statement(compiler, compiler->machine->code.statements.count, false);
    emit_call(compiler, NATIVE(settle_types));
}

void mbasic_types_start_midway(Machine *machine)
{
    LetterTypes *types = &mbasic_of(machine)->types;
    types->starts_midway = true;
    if (memcmp(&types->compiled, &(Endings){0}, sizeof(Endings)) != 0)
        shell_forget_code(machine);
}

void mbasic_types_begin_line(Compiler *compiler, LetterTypes *types)
{
    if (compiler->machine->code.statements.count == 0) {
        types->compiled = types->in_force;
        types->used = 0;
        types->is_opening = compiler->compilation->inspection == NULL;
        types->is_guessing = !compiler->compilation->is_again && !types->starts_midway;
    }
    if (compiler->origin.typed) {
        types->is_opening = false;
        emit_settling_statement(compiler);
    }
}

static bool may_be_in_opening(Scanner statement)
{
    static const char *const declarations[] = {"DEFINT", "DEFSNG", "DEFDBL", "DEFSTR"};
    static const char *const others[] = {"REM", "DATA", "CLEAR", "WIDTH", "PRINT"};
    if (microsoft_sees_statement_end(statement))
        return true;
    const MicrosoftToken first = microsoft_take_token(&statement);
    for (size_t i = 0; i < COUNT_OF(declarations); i++) {
        if (microsoft_token_has(first, declarations[i]))
            return true;
    }
    bool is_harmless = false;
    for (size_t i = 0; i < COUNT_OF(others); i++)
        is_harmless |= microsoft_token_has(first, others[i]);
    while (is_harmless && !microsoft_sees_statement_end(statement)) {
        const MicrosoftToken token = microsoft_take_token(&statement);
        is_harmless = token.keyword != NULL || !is_letter(statement.text[token.start]);
    }
    return is_harmless;
}

void mbasic_types_begin_statement(Compiler *compiler)
{
    LetterTypes *types = mbasic_line_of(compiler)->types;
    if (types->is_opening && (types->used != 0 || !may_be_in_opening(compiler->scan))) {
        types->is_opening = false;
        emit_settling_statement(compiler);
    }
}

static void set_endings(Endings *endings, uint32_t letters, char ending)
{
    for (int i = 0; i < MBASIC_LETTERS; i++) {
        if (letters >> i & 1)
            endings->of[i] = ending;
    }
}

/* Follows the code that gives the letters that ending. */
static void follow_change(Compiler *compiler, uint32_t letters, char ending)
{
    LetterTypes *types = mbasic_line_of(compiler)->types;
    const bool is_inspected = compiler->compilation->inspection != NULL;
    if (is_inspected || (types->is_opening && types->is_guessing && types->used == 0))
        set_endings(&types->compiled, letters, ending);
    if (!types->is_opening)
        emit_call(compiler, NATIVE(settle_types));
}

void mbasic_types_follow_clear(Compiler *compiler)
{
    follow_change(compiler, UINT32_MAX, '\0');
}

/* b has a bit for each letter, and c is the ending. */
static Step declare(Machine *machine, const Instruction *instruction)
{
    set_endings(&mbasic_of(machine)->types.in_force, (uint32_t)instruction->b,
                (char)instruction->c);
    return STEP_NEXT;
}

static int expect_letter(Compiler *compiler)
{
    if (!is_letter(compile_peek(compiler))) {
        compile_fail(compiler, MBASIC_LETTER_RANGE);
        return 0;
    }
    return scan_take(&compiler->scan) - 'A';
}

static void compile_declaration(Compiler *compiler, char ending)
{
    uint32_t letters = 0;
    do {
        const int first = expect_letter(compiler);
        const int last = accept_char(compiler, '-') ? expect_letter(compiler) : first;
        if (last < first)
            compile_fail(compiler, MBASIC_LETTER_RANGE);
        letters |= (2U << last) - (1U << first);
    } while (accept_char(compiler, ','));
    if (!microsoft_at_statement_end(compiler))
        compile_fail(compiler, MBASIC_LETTER_RANGE);
    emit_native(compiler, NATIVE(declare), 0, (int32_t)letters, ending);
    follow_change(compiler, letters, ending);
}

void mbasic_compile_defint(Compiler *compiler)
{
    compile_declaration(compiler, '%');
}

void mbasic_compile_defsng(Compiler *compiler)
{
    compile_declaration(compiler, '\0');
}

void mbasic_compile_defdbl(Compiler *compiler)
{
    compile_declaration(compiler, '#');
}

void mbasic_compile_defstr(Compiler *compiler)
{
    compile_declaration(compiler, '$');
}
