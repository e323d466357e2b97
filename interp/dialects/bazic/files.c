/* Making, opening, listing and deleting files. A name stays on the string stack until the host has
 * answered, because the instruction is run again then. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "interp/dialects/bazic/bazic.h"
#include "interp/text/characters.h"

enum {
    NAME_LONGEST = 8,
    LAST_TYPE = 127,
    DOS_COMMAND_MAX = 127
};

Step bazic_name_file(Machine *machine, Text name, bool is_new, FileRequest *request)
{
    /* A string variable starts full of blanks, so a name ends at the first. */
    const char *blank = memchr(name.start, ' ', name.length);
    TRY(host_name_file(runtime_of(machine), request, name.start,
                       blank != NULL ? (size_t)(blank - name.start) : name.length));
    const char *own = request->name + (request->name[0] == '$' || request->name[0] == '*');
    const char *drive = own + strcspn(own, ",");
    if (*drive != '\0' && (drive[1] < '2' || drive[1] > '7' || drive[2] != '\0'))
        return fail_because(machine, FAULT_FILE_NAME,
                            "After a file's name and a comma comes a drive from 1 to 7.");
    if (is_new && (drive == own || strcspn(own, ".,") > NAME_LONGEST))
        return fail_because(machine, FAULT_FILE_NAME, "A file's name has from 1 to %d characters.",
                            NAME_LONGEST);
    return STEP_NEXT;
}

/* Reads the type in `place`, unless that is NO_REGISTER. */
static Step take_type(Machine *machine, Register place, FileRequest *request)
{
    uint32_t type = FILE_TYPE_DATA;
    if (place != NO_REGISTER)
        TRY(ranged_integer(machine, machine->variables.registers[place], 0, LAST_TYPE,
                           "A file's type", &type));
    request->type = (int)type;
    return STEP_NEXT;
}

static Step do_and_pop(Machine *machine, const FileRequest *request)
{
    TRY(host_do(runtime_of(machine), request));
    string_pop(machine);
    return STEP_NEXT;
}

static Step create(Machine *machine, const Instruction *instruction)
{
    FileRequest request = {FILE_CREATE};
    TRY(bazic_name_file(machine, string_peek(machine, 0), true, &request));
    TRY(ranged_integer(machine, REGISTER(a), 0, UINT16_MAX, "A file's size in blocks",
                       &request.size));
    TRY(take_type(machine, instruction->b, &request));
    request.size *= BAZIC_BLOCK_SIZE;
    return do_and_pop(machine, &request);
}

void bazic_compile_create(Compiler *compiler)
{
    compile_string(compiler);
    expect_char(compiler, ',');
    compile_number(compiler);
    if (accept_char(compiler, ','))
        compile_number(compiler);
    emit_with_operands(compiler, NATIVE(create), 0);
}

/* A program may destroy a file that it still has open, as it could on a disk. */
static Step close_named(Runtime *runtime, const char *name)
{
    for (uint32_t number = 0; number < CHANNEL_PRINTER; number++) {
        const OpenFile *file = channel_at(runtime, number)->file;
        if (file != NULL && strcmp(file->name, name) == 0)
            TRY(channel_close(runtime, number));
    }
    return STEP_NEXT;
}

static Step destroy(Machine *machine, const Instruction *instruction)
{
    FileRequest request = {FILE_DESTROY, .checks_type = instruction->a != NO_REGISTER};
    TRY(bazic_name_file(machine, string_peek(machine, 0), false, &request));
    TRY(take_type(machine, instruction->a, &request));
    TRY(close_named(runtime_of(machine), request.name));
    return do_and_pop(machine, &request);
}

void bazic_compile_destroy(Compiler *compiler)
{
    compile_string(compiler);
    if (accept_char(compiler, ','))
        compile_number(compiler);
    emit_with_operands(compiler, NATIVE(destroy), 0);
}

static Step open_file(Machine *machine, const Instruction *instruction)
{
    Runtime *runtime = runtime_of(machine);
    FileRequest request = {.checks_type = true};
    uint32_t number;
    TRY(bazic_channel_number(machine, REGISTER(a), &number));
    if (channel_at(runtime, number)->file != NULL)
        return fail_because(machine, FAULT_FILE_REFUSED,
                            "Channel %u is open already; CLOSE it first.", number);
    TRY(take_type(machine, instruction->b, &request));
    TRY(bazic_name_file(machine, string_peek(machine, 0), false, &request));
    TRY(channel_open(runtime, number, request));
    string_pop(machine);
    return STEP_NEXT;
}

void bazic_compile_open(Compiler *compiler)
{
    expect_char(compiler, '#');
    compile_number(compiler);
    pin_operands(compiler, 0);
    if (accept_char(compiler, '%'))
        compile_number(compiler);
    expect_char(compiler, ',');
    compile_string(compiler);
    emit_with_operands(compiler, NATIVE(open_file), 0);
    if (accept_char(compiler, ',')) {
        const Register channel = push_temporary(compiler);
        const Target target = compile_target(compiler);
        emit_number_source(compiler, NATIVE(bazic_filesize), channel, 0);
        emit_store(compiler, &target);
    }
}

static Step close_file(Machine *machine, const Instruction *instruction)
{
    uint32_t number;
    TRY(bazic_channel_number(machine, REGISTER(a), &number));
    return channel_close(runtime_of(machine), number);
}

void bazic_compile_close(Compiler *compiler)
{
    expect_char(compiler, '#');
    compile_number(compiler);
    emit_with_operands(compiler, NATIVE(close_file), 0);
}

Step bazic_file(Machine *machine, const Instruction *instruction)
{
    Runtime *runtime = runtime_of(machine);
    FileRequest request = {FILE_STAT};
    const FileReply *reply = &runtime->host.reply;
    /* No file has a name that none may have. */
    const Failure earlier = machine->failure;
    if (bazic_name_file(machine, string_peek(machine, 0), false, &request) != STEP_NEXT) {
        machine->failure = earlier;
        string_pop(machine);
        return give_integer(machine, instruction, -1);
    }
    TRY(host_ask(runtime, &request));
    if (reply->status != FILE_OK && reply->status != FILE_MISSING)
        return host_fail(runtime);
    string_pop(machine);
    return give_integer(machine, instruction, reply->status == FILE_OK ? reply->type : -1);
}

/* Listing. */

/* A double-density disk has two blocks to a sector, and its directory in the first four. */
enum {
    SECTOR_BLOCKS = 2,
    DIRECTORY_SECTORS = 4
};

static bool is_on_drive(const char *name, char drive)
{
    const char *comma = strchr(name, ',');
    return !is_digit(drive) || drive == (comma != NULL ? comma[1] : '1');
}

static bool starts_with(const char *name, const char *start)
{
    for (size_t i = 0; start[i] != '\0'; i++) {
        if (name[i] == '\0' || (start[i] != '*' && upper_case(start[i]) != name[i]))
            return false;
    }
    return true;
}

/* MicroDoZ's columns. No file here has an address to GO to, the SYSTEM flag or an attribute. */
static void print_entry(Runtime *runtime, const FileEntry *entry, uint32_t address,
                        bool is_read_only)
{
    enum {
        MACHINE_CODE_TYPE = 1
    };
    print_formatted(runtime, "%-8.*s %5u %5u D %3d %4s %3s AF 0", (int)strcspn(entry->name, ","),
                    entry->name, address, bazic_blocks(entry->size), entry->type,
                    entry->type == MACHINE_CODE_TYPE ? "0000" : "", is_read_only ? "R/O" : "");
    print_line_end(runtime);
}

/* `arguments` is `[drive|$|*][,start]`. It counts the files in machine->progress.index, from 1. */
static Step list_files(Machine *machine, const char *arguments)
{
    Runtime *runtime = runtime_of(machine);
    Scanner scanner = {arguments, 0, runtime->scan};
    const char drive =
        (char)(scan_peek(&scanner) == ',' || scan_peek(&scanner) == '\0' ? '1'
                                                                         : scan_take(&scanner));
    if (strchr("1234567$*", drive) == NULL ||
        (!scan_char(&scanner, ',') && scan_peek(&scanner) != '\0'))
        return fail_because(machine, FAULT_FILE_NAME,
                            "A drive is from 1 to 7, or $ or * for a library.");
    scan_peek(&scanner);
    uint32_t *done = &machine->progress.index;
    uint32_t *address = &bazic_of(machine)->disk_address;
    if (*done == 0) {
        /* Opening the printer later would take the place of the answer. */
        TRY(print_ready(runtime));
        TRY(host_do(runtime, &(FileRequest){FILE_LIST, {(char)(is_digit(drive) ? '\0' : drive)}}));
        *done = 1;
        *address = DIRECTORY_SECTORS;
    }
    for (const FileEntry *entries = runtime->host.reply.data;
         *done <= runtime->host.reply.length / sizeof *entries; ++*done) {
        const FileEntry *entry = &entries[*done - 1];
        TRY(print_ready(runtime));
        if (!is_on_drive(entry->name, drive))
            continue;
        if (starts_with(entry->name, scanner.text + scanner.at))
            print_entry(runtime, entry, *address, !is_digit(drive));
        *address += (bazic_blocks(entry->size) + SECTOR_BLOCKS - 1) / SECTOR_BLOCKS;
    }
    *done = 0;
    return STEP_NEXT;
}

static Step catalog(Machine *machine, const Instruction *instruction)
{
    (void)instruction;
    char arguments[BASIC_LINE_MAX + 1];
    const Text text = string_peek(machine, 0);
    snprintf(arguments, sizeof arguments, "%.*s", (int)text.length, text.start);
    TRY(list_files(machine, arguments));
    string_pop(machine);
    return STEP_NEXT;
}

void bazic_compile_cat(Compiler *compiler)
{
    /* The device is a plain number here: as an expression, `#1 *` would not parse. */
    if (accept_char(compiler, '#')) {
        push_register(compiler, add_integer(compiler, bazic_expect_argument(compiler)));
        emit_with_operands(compiler, NATIVE(bazic_choose_device), 0);
    }
    push_rest_of_line(compiler);
    emit_with_operands(compiler, NATIVE(catalog), 0);
    emit_command_end(compiler);
}

/* DOSCMD. */

static Step dos_command(Machine *machine, const char *command)
{
    Runtime *runtime = runtime_of(machine);
    Scanner scanner = {command, 0, runtime->scan};
    const bool lists = scan_word(&scanner, "LI");
    const bool creates = !lists && scan_word(&scanner, "CR");
    const bool is_known = lists || creates || scan_word(&scanner, "DE");
    if (!is_known || is_letter(command[scanner.at]))
        return fail_because(machine, FAULT_FILE_REFUSED,
                            "There is no MicroDoZ here: DOSCMD does only LI, DE and CR.");
    scan_peek(&scanner);
    const Text name = {command + scanner.at, strlen(command + scanner.at)};
    if (lists)
        return list_files(machine, name.start);

    FileRequest request = {creates ? FILE_CREATE : FILE_DESTROY, .type = FILE_TYPE_DATA};
    int32_t blocks = 0;
    TRY(bazic_name_file(machine, name, creates, &request));
    scanner.at += strcspn(name.start, " ");
    if ((creates && (!scan_unsigned(&scanner, &blocks) || blocks > UINT16_MAX)) ||
        scan_peek(&scanner) != '\0')
        return fail_because(machine, FAULT_FILE_REFUSED,
                            "The commands are DE NAME, and CR NAME with a size in blocks.");
    request.size = (uint32_t)blocks * BAZIC_BLOCK_SIZE;
    if (!creates)
        TRY(close_named(runtime, request.name));
    return host_do(runtime, &request);
}

/* How far it has got through the string is in machine->progress.phase. */
static Step dos_commands(Machine *machine, const Instruction *instruction)
{
    (void)instruction;
    const Text text = string_peek(machine, 0);
    if (text.length > DOS_COMMAND_MAX || memchr(text.start, '\0', text.length) != NULL)
        return fail_because(machine, FAULT_FILE_REFUSED,
                            "DOSCMD takes at most %d printing characters.", DOS_COMMAND_MAX);
    for (uint32_t *at = &machine->progress.phase; *at < text.length;) {
        char command[DOS_COMMAND_MAX + 1];
        snprintf(command, sizeof command, "%.*s", (int)(text.length - *at), text.start + *at);
        command[strcspn(command, "\\")] = '\0';
        TRY(dos_command(machine, command));
        *at += (uint32_t)strlen(command) + 1;
    }
    string_pop(machine);
    return STEP_NEXT;
}

void bazic_compile_doscmd(Compiler *compiler)
{
    compile_string(compiler);
    emit_with_operands(compiler, NATIVE(dos_commands), 0);
}
