/* FILES. */
#include <stdio.h>

#include "interp/dialects/mbasic/files.h"
#include "interp/text/characters.h"

typedef struct {
    char stem[MICROSOFT_STRING_MAX + 1];
    char extension[MICROSOFT_STRING_MAX + 1];
} Parts;

static Parts split(Text name)
{
    const char *point = memchr(name.start, '.', name.length);
    const size_t stem = point != NULL ? (size_t)(point - name.start) : name.length;
    const size_t skipped = stem + (point != NULL);
    Parts parts;
    text_terminate(parts.stem, sizeof parts.stem, text_left(name, stem));
    text_terminate(parts.extension, sizeof parts.extension,
                   (Text){name.start + skipped, name.length - skipped});
    return parts;
}

static Parts parts_of(const Machine *machine, const FileEntry *entry)
{
    Parts parts = split((Text){entry->name, strlen(entry->name)});
    if (mbasic_is_cpm(machine) && entry->type == FILE_TYPE_PROGRAM &&
        strchr(entry->name, '.') == NULL)
        memcpy(parts.extension, "BAS", sizeof "BAS");
    return parts;
}

/* As in CP/M, ? matches one character or a blank that pads the name, and * all the rest. */
static bool matches(const char *name, const char *pattern)
{
    for (; *pattern != '\0' && *pattern != '*'; pattern++) {
        if (*pattern != '?' && upper_case(*pattern) != (*name != '\0' ? *name : ' '))
            return false;
        name += *name != '\0';
    }
    return *pattern == '*' || *name == '\0';
}

static void print_entry(Machine *machine, const Parts *parts)
{
    char text[2 * sizeof parts->stem + sizeof ". "];
    const bool has_point = mbasic_is_cpm(machine) || parts->extension[0] != '\0';
    const int length = snprintf(text, sizeof text, "%-8s%c%-3s ", parts->stem,
                                has_point ? '.' : ' ', parts->extension);
    print_field(runtime_of(machine), text, (size_t)length);
}

/* It counts the files in progress.index, from 1, and notes in progress.phase that one has matched.
 */
static Step list_files(Machine *machine, const Instruction *instruction)
{
    Runtime *runtime = runtime_of(machine);
    Progress *progress = &machine->progress;
    Text pattern = string_peek(machine, 0);
    const bool is_library = pattern.length > 0 && pattern.start[0] == '$';
    const size_t skipped = pattern.length > 1 && pattern.start[1] == ':' ? 2 : is_library;
    pattern = (Text){pattern.start + skipped, pattern.length - skipped};
    const Parts wanted = split(pattern.length > 0 ? pattern : (Text){"*.*", strlen("*.*")});
    (void)instruction;
    if (progress->index == 0) {
        TRY(host_do(runtime, &(FileRequest){FILE_LIST, {is_library ? '$' : '\0'}}));
        progress->index = 1;
    }
    for (const FileEntry *entries = runtime->host.reply.data;
         progress->index <= runtime->host.reply.length / sizeof *entries; progress->index++) {
        TRY(check_budget(machine));
        TRY(print_ready(runtime));
        const Parts parts = parts_of(machine, &entries[progress->index - 1]);
        charge(machine, MATHS_COST);
        if (matches(parts.stem, wanted.stem) && matches(parts.extension, wanted.extension)) {
            print_entry(machine, &parts);
            progress->phase = 1;
        }
    }
    if (progress->phase == 0 && mbasic_is_cpm(machine))
        return fail_because(machine, FAULT_FILE_MISSING,
                            "No file matches. FILES \"$\" lists the library's.");
    print_fresh_line(runtime);
    string_pop(machine);
    return STEP_NEXT;
}

/* On the Altair, a disk's number may follow. */
void mbasic_compile_files(Compiler *compiler)
{
    if (!microsoft_at_statement_end(compiler)) {
        compile_expression(compiler);
        if (!top_is_string(compiler) && mbasic_is_cpm(compiler->machine))
            compile_fail(compiler, FAULT_STRING_EXPECTED);
    }
    if (compiler->depth == 0 || !top_is_string(compiler))
        push_literal(compiler, "", 0);
    emit_with_operands(compiler, NATIVE(list_files), 0);
}
