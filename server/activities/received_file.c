#include "server/activities/received_file.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "server/session/copied_program.h"

typedef struct {
    FileJob base;
    Destination destination;
    DestinationReady then;
} Preparation;

void received_file_inherit(Destination *destination, const FileJob *job)
{
    destination->replaces = job->file.id != 0;
    const bool keeps_type = destination->replaces && destination->type == FILE_TYPE_UNSAID;
    const Dialect *old_dialect = destination->replaces ? dialect_find(job->file.dialect) : NULL;
    destination->wishes.replaced = old_dialect;
    destination->dialect = keeps_type && old_dialect != NULL ? old_dialect : job->dialect;
    if (keeps_type)
        destination->type = job->file.type;
}

static StoreStatus find_room(Database *database, Job *work)
{
    FileJob *job = (FileJob *)work;
    Destination *destination = &((Preparation *)work)->destination;
    STORE_TRY(files_place(database, job, destination->name));
    const StoredFile old = job->file;
    received_file_inherit(destination, job);
    if (destination->replaces && file_lock_is_open(database, old.id))
        return STORE_IN_USE;

    int64_t used = 0;
    STORE_TRY(file_space_used(database, job->file.owner, &used));
    const int64_t spare = job->quota - used;
    const int64_t room = (spare > 0 ? spare : 0) + (destination->replaces ? old.size : 0);
    destination->room = (size_t)(room < FILE_SIZE_MAX ? room : FILE_SIZE_MAX);
    return room > 0 ? STORE_OK : STORE_OVER_QUOTA;
}

static void after_preparing(Session *session, SessionJob *finished)
{
    Preparation *preparation = (Preparation *)finished;
    if (files_succeeded(&preparation->base))
        preparation->then(session, &preparation->destination);
    else
        session_reply(session, "%s", preparation->base.why);
}

void received_file_prepare(Session *session, const Destination *destination, DestinationReady then)
{
    Preparation preparation = {files_job(session, false, find_room, after_preparing), *destination,
                               then};
    preparation.destination.wishes =
        (DialectWishes){session_dialects(session), .present = preparation.base.dialect};
    session_submit(session, &preparation.base.base, sizeof preparation);
}

/* Storing. */

typedef struct {
    FileJob base;
    Destination destination;
    CountedBuffer file;
    FileStored then;
    bool is_examined, is_compared;
    ProgramText program; /* if it is one */
} Storing;

/* Senders fill the last block with Control-Zs or NULs, and a tape ends in blanks and rub-outs. */
static size_t unpadded_length(const char *bytes, size_t length)
{
    static const char padding[] = {XMODEM_PADDING, '\0', '\x7F', '\xFF'};
    while (length > 0 && memchr(padding, bytes[length - 1], sizeof padding) != NULL)
        length--;
    return length;
}

static bool is_utf16(const CountedBuffer *file)
{
    const char *bytes = file->bytes;
    return file->length >= 4 &&
           (memcmp(bytes, "\xFF\xFE", 2) == 0 || memcmp(bytes, "\xFE\xFF", 2) == 0 ||
            ((bytes[0] == 0) != (bytes[1] == 0) && (bytes[2] == 0) == (bytes[0] == 0) &&
             (bytes[3] == 0) == (bytes[1] == 0)));
}

/* After the Control-Z that ends a text, CP/M leaves whatever was in the rest of the sector. */
static size_t text_length(const CountedBuffer *file)
{
    enum {
        SECTOR_SIZE = 128
    };
    const size_t length = unpadded_length(file->bytes, file->length);
    if (is_utf16(file))
        return length + (length % 2 == 1 && length < file->length);
    const char *mark = memchr(file->bytes, XMODEM_PADDING, length);
    if (mark == NULL || file->bytes + length - mark > SECTOR_SIZE)
        return length;
    return unpadded_length(file->bytes, (size_t)(mark - file->bytes));
}

/* Data may start with a few letters and go on with what looks like padding. So unless only
 * Control-Zs were taken off, the text must have a whole line. */
static bool is_text(const CountedBuffer *file)
{
    const size_t length = text_length(file);
    bool has_line = false;
    for (size_t i = 0; i < length; i++) {
        const uint8_t byte = (uint8_t)file->bytes[i];
        if (byte < ' ' && !isspace(byte) && byte != '\a')
            return false;
        has_line |= byte == '\r' || byte == '\n';
    }
    for (size_t i = length; i < file->length; i++) {
        const uint8_t byte = (uint8_t)file->bytes[i];
        if (byte != XMODEM_PADDING && (!has_line || (byte != 0 && byte < ' ' && !isspace(byte))))
            return false;
    }
    return true;
}

static bool starts_with_number(const CountedBuffer *file)
{
    size_t at = 0;
    while (at < file->length && !isgraph((uint8_t)file->bytes[at]))
        at++;
    return at < file->length && isdigit((uint8_t)file->bytes[at]);
}

static bool is_data(const CountedBuffer *file)
{
    const Dialect *dialect;
    for (size_t i = 0; (dialect = dialect_at(i)) != NULL; i++) {
        if (dialect_recognises_data(dialect, (const uint8_t *)file->bytes, file->length))
            return true;
    }
    return false;
}

static StoreStatus refuse_program(Storing *storing)
{
    const ProgramText *program = &storing->program;
    char place[32] = "";
    if (program->why_line != 0)
        snprintf(place, sizeof place, "Line %u of the file: ", program->why_line);
    return files_refuse(&storing->base, FILE_NOT_A_PROGRAM, "%s%s", place,
                        program->why[0] != '\0' ? program->why : "It has no program lines.");
}

/* Text that starts as a program does is taken for a faulty one, which its sender would want to
 * know. */
bool received_file_examine(Destination *destination, const CountedBuffer *file,
                           ProgramText *program)
{
    int *type = &destination->type;
    destination->text_length = text_length(file);
    if (*type == FILE_TYPE_UNSAID && is_data(file))
        *type = FILE_TYPE_DATA;
    if (*type == FILE_TYPE_UNSAID && program_is_list_of_items(file->bytes, file->length))
        *type = FILE_TYPE_TEXT;
    if (*type != FILE_TYPE_UNSAID && *type != FILE_TYPE_PROGRAM)
        return true;

    const DialectChoice choice =
        program_choose_dialect(&destination->wishes, file->bytes, file->length);
    const bool is_read =
        program_read(choice.dialect, file->bytes, file->length, program) && program->length > 0;
    /* A list or a letter may have enough numbered lines to be read, and would lose the others. */
    const bool is_prose = *type == FILE_TYPE_UNSAID && is_read && choice.is_doubtful &&
                          (program->warning_count > 0 || !starts_with_number(file));
    if (is_prose ||
        (!is_read && *type == FILE_TYPE_UNSAID && !(is_text(file) && starts_with_number(file)))) {
        *type = is_text(file) ? FILE_TYPE_TEXT : FILE_TYPE_DATA;
        return true;
    }
    *type = FILE_TYPE_PROGRAM;
    destination->dialect = choice.dialect;
    return is_read;
}

StoreStatus received_file_put(Database *database, FileJob *job, const Destination *destination,
                              const CountedBuffer *file, const ProgramText *program)
{
    STORE_TRY(files_place(database, job, destination->name));

    /* Data may end in the byte that pads, so none is taken off it. */
    const bool is_program = destination->type == FILE_TYPE_PROGRAM;
    const size_t length =
        destination->type == FILE_TYPE_TEXT ? destination->text_length : file->length;
    job->file.size = (int64_t)(is_program ? program->length : length);
    job->file.type = destination->type;
    TEXT_COPY(job->file.dialect, dialect_name(destination->dialect));
    if (job->file.size > FILE_SIZE_MAX)
        return files_refuse(job, FILE_OVER_QUOTA, "A file holds at most %d bytes.", FILE_SIZE_MAX);
    return file_put(database, &job->file, is_program ? program->text : file->bytes, job->quota);
}

static StoreStatus examine(Job *work)
{
    Storing *storing = (Storing *)work;
    storing->is_examined = true;
    return received_file_examine(&storing->destination, &storing->file, &storing->program)
               ? STORE_MORE
               : refuse_program(storing);
}

static StoreStatus store(Database *database, Job *work)
{
    Storing *storing = (Storing *)work;
    FileJob *job = &storing->base;
    Destination *destination = &storing->destination;
    const ProgramText *program = &storing->program;
    if (storing->file.length == 0)
        return files_refuse(job, FILE_MISSING, "The file was empty.");
    if (!storing->is_examined)
        return job_compute(work, examine);
    if (destination->type == FILE_TYPE_PROGRAM && !storing->is_compared) {
        STORE_TRY(files_look_up(database, job, destination->name));
        destination->dialect =
            copied_program_dialect(database, job->file.owner, program->text, program->length,
                                   &destination->wishes, destination->dialect);
    }
    storing->is_compared = true;
    return received_file_put(database, job, destination, &storing->file, program);
}

static void describe(const Storing *storing, char *report, size_t size)
{
    const StoredFile *file = &storing->base.file;
    const char *name = storing->destination.name;
    const ProgramText *program = &storing->program;
    char place[32] = "";
    if (program->why_line != 0)
        snprintf(place, sizeof place, " Line %u of the file: ", program->why_line);
    if (file->type == FILE_TYPE_PROGRAM)
        snprintf(report, size, "Stored %s, a program in %s, of %lld bytes.%s%s", name,
                 file->dialect, (long long)file->size, place, program->why);
    else
        snprintf(report, size, "Stored %s as %s, of %lld bytes.", name, files_kind_of(file->type),
                 (long long)file->size);
}

static void after_storing(Session *session, SessionJob *finished)
{
    Storing *storing = (Storing *)finished;
    FileJob *job = &storing->base;
    char report[3 * BASIC_WHY_MAX];
    const bool is_stored = files_succeeded(job);
    if (is_stored)
        describe(storing, report, sizeof report);
    else if (job->status == FILE_NOT_A_PROGRAM)
        snprintf(report, sizeof report,
                 "%s It was read as a program in %s. To store it as it is, type RECEIVE %s TEXT.",
                 job->why, dialect_name(storing->destination.dialect), storing->destination.name);
    else
        TEXT_COPY(report, job->why);
    counted_buffer_free(session, &storing->file);
    program_text_free(&storing->program);
    storing->then(session, is_stored, report);
}

void received_file_store(Session *session, const Destination *destination, CountedBuffer *file,
                         FileStored then)
{
    Storing storing = {files_job(session, true, store, after_storing), *destination, *file, then};
    /* That is for the text that is made of a program. */
    storing.base.base.job.memory = file->length > STORE_PIECE_SIZE ? file->length : 0;
    *file = (CountedBuffer){0};
    session_submit(session, &storing.base.base, sizeof storing);
}
