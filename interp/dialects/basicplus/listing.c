/* LIST, DELETE, CATALOG and LENGTH. */
#include <string.h>

#include "interp/dialects/basicplus/basicplus.h"
#include "interp/text/byte_codes.h"

/* LIST and DELETE. */

void basicplus_list_line(Machine *machine, const Line *line)
{
    Runtime *runtime = runtime_of(machine);
    char text[STORED_LINE_MAX + 1];
    text_terminate(text, sizeof text, (Text){line->text, line->length});
    if (basicplus_line_is_faulty(machine, line->number))
        print_words(runtime, "?");
    char *part = text;
    for (char *end = text; (end = strstr(end, BYTE_CODES_BREAK)) != NULL;
         end += strlen(BYTE_CODES_BREAK)) {
        *end = '\0';
        const bool is_break = basicplus_line_ending(text, &(bool){false}).open_quote == '\0';
        if (is_break) {
            print_line(runtime, part);
            part = end + strlen(BYTE_CODES_BREAK);
        }
        *end = BYTE_CODES_BREAK[0];
    }
    print_line(runtime, part);
}

Step basicplus_print_heading(Machine *machine, const Instruction *instruction)
{
    Runtime *runtime = runtime_of(machine);
    (void)instruction;
    TRY(print_ready(runtime));
    const Text name = basicplus_program_name(machine);
    const BasicMoment now = clock_read(runtime).now;
    char date[BASICPLUS_MOMENT_SIZE];
    char time[BASICPLUS_MOMENT_SIZE];
    basicplus_write_date(now, date);
    basicplus_write_time(now, time);
    print_formatted(runtime, "%-7.*s %-16s%s", (int)name.length, name.start, time, date);
    print_line_end(runtime);
    return STEP_NEXT;
}

enum {
    RANGES_MAX = BASIC_LINE_MAX / 2
};

/* Takes a list of lines and ranges, and gives their count. No list means every line. */
static size_t take_ranges(Compiler *compiler, LineRange ranges[RANGES_MAX])
{
    size_t count = 0;
    if (compile_peek(compiler) == '\0') {
        ranges[0] = (LineRange){0, BASICPLUS_HIGHEST_LINE};
        return 1;
    }
    do {
        const int32_t first = expect_line_number(compiler);
        const int32_t last = accept_char(compiler, '-') ? expect_line_number(compiler) : first;
        if (compile_peek(compiler) != ',' && compile_peek(compiler) != '\0')
            compile_fail(compiler, FAULT_LINE_EXPECTED);
        if (!compiler->failed)
            ranges[count++] = (LineRange){first, last};
    } while (count < RANGES_MAX && accept_char(compiler, ','));
    return count;
}

static Step list_range(Machine *machine, const Instruction *instruction)
{
    return shell_list(machine, instruction->b, instruction->c);
}

static void compile_listing(Compiler *compiler)
{
    LineRange ranges[RANGES_MAX];
    const size_t count = take_ranges(compiler, ranges);
    for (size_t i = 0; i < count; i++)
        emit_native(compiler, NATIVE(list_range), 0, ranges[i].first, ranges[i].last);
}

void basicplus_compile_list(Compiler *compiler)
{
    emit_call(compiler, NATIVE(basicplus_need_source));
    emit_call(compiler, NATIVE(basicplus_print_heading));
    compile_listing(compiler);
}

void basicplus_compile_list_bare(Compiler *compiler)
{
    emit_call(compiler, NATIVE(basicplus_need_source));
    compile_listing(compiler);
}

/* The code's text has c ranges at b. */
static Step delete_ranges(Machine *machine, const Instruction *instruction)
{
    LineRange ranges[RANGES_MAX];
    const size_t count = (size_t)instruction->c;
    memcpy(ranges, machine->code.text.items + instruction->b, count * sizeof *ranges);
    shell_delete_lines(machine, ranges, count);
    return STEP_NEXT;
}

void basicplus_compile_delete(Compiler *compiler)
{
    LineRange ranges[RANGES_MAX];
    emit_call(compiler, NATIVE(basicplus_need_source));
    const size_t count = take_ranges(compiler, ranges);
    const Literal stored = add_literal(compiler, (const char *)ranges, count * sizeof *ranges);
    emit_native(compiler, NATIVE(delete_ranges), 0, (int32_t)stored.start, (int32_t)count);
    emit_command_end(compiler);
}

/* CATALOG. */

static void print_entry(Runtime *runtime, const FileEntry *entry)
{
    enum {
        BLOCK_SIZE = 512,
        PRIVATE = 60,
        EXECUTABLE = 64
    };
    const int length = (int)strcspn(entry->name, ".");
    const char *implied = entry->type == FILE_TYPE_PROGRAM ? "BAS" : "";
    const char *extension = entry->name[length] == '.' ? entry->name + length + 1 : implied;
    char date[BASICPLUS_MOMENT_SIZE];
    char time[BASICPLUS_MOMENT_SIZE];
    basicplus_write_date(entry->modified, date);
    basicplus_write_time(entry->modified, time);
    print_formatted(runtime, "%-6.*s.%-8s %-8u %-6d %s %s %s", length, entry->name, extension,
                    (entry->size + BLOCK_SIZE - 1) / BLOCK_SIZE,
                    PRIVATE + (strcmp(extension, "BAC") == 0 ? EXECUTABLE : 0), date, date, time);
    print_line_end(runtime);
}

/* b is a library's sign, or NUL. */
static Step catalog(Machine *machine, const Instruction *instruction)
{
    Runtime *runtime = runtime_of(machine);
    if (machine->progress.phase == 0) {
        TRY(host_do(runtime, &(FileRequest){FILE_LIST, .name = {(char)instruction->b}}));
        machine->progress.phase++;
    }
    const size_t count = runtime->host.reply.length / sizeof(FileEntry);
    if (runtime->host.data == NULL && count > 0)
        return fail(machine, FAULT_MEMORY);
    for (uint32_t *done = &machine->progress.index; *done < count; ++*done) {
        FileEntry entry;
        TRY(check_budget(machine));
        TRY(print_ready(runtime));
        memcpy(&entry, runtime->host.data + *done * sizeof entry, sizeof entry);
        print_entry(runtime, &entry);
    }
    return STEP_NEXT;
}

void basicplus_compile_catalog(Compiler *compiler)
{
    const char sign = compile_peek(compiler);
    const bool is_library = accept_char(compiler, '$') || accept_char(compiler, '*');
    if (compile_peek(compiler) != '\0')
        compile_fail(compiler, BASICPLUS_CATALOG);
    emit_native(compiler, NATIVE(catalog), 0, is_library ? sign : '\0', 0);
}

/* LENGTH. */

static Step print_length(Machine *machine, const Instruction *instruction)
{
    enum {
        K_WORDS = 2048
    };
    Runtime *runtime = runtime_of(machine);
    (void)instruction;
    TRY(print_ready(runtime));
    print_formatted(runtime, "%zu(%zu)K of memory used", machine->heap.used / K_WORDS + 1,
                    machine->heap.limit / K_WORDS);
    print_line_end(runtime);
    return STEP_NEXT;
}

void basicplus_compile_length(Compiler *compiler)
{
    compile_whole_line(compiler, NATIVE(print_length));
}
