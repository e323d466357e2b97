#include "server/core/public_library.h"

#include <stdio.h>
#include <string.h>

#include "config/settings.h"
#include "interp/base/file_request.h"
#include "server/base/text.h"

const LibraryProgram library_programs[] = {
#include "library_programs.inc"
    {NULL, NULL, NULL},
};

/* One option stands for all the programs of release 1.0.0, so this list must never change. */
static const char first_programs[] =
    "ADDRESS,BANNER,CAVE,CODE,FOUR,KINGDOM,LANDER,MANDEL,MAZE,NIM,PLOT,SOLVE,TOUR";
static const char first_option[] = "library_stocked";

typedef struct {
    char name[sizeof first_option + 1 + STORED_NAME_MAX];
} OptionName;

static bool is_among_first(const LibraryProgram *program)
{
    return text_list_has(first_programs, program->name);
}

/* The option that is set once a program has been offered. */
static OptionName option_for(const LibraryProgram *program)
{
    OptionName option;
    if (is_among_first(program))
        TEXT_COPY(option.name, first_option);
    else
        snprintf(option.name, sizeof option.name, "%s:%s", first_option, program->name);
    return option;
}

static StoreStatus find_if_new(Database *database, const LibraryProgram *program, bool *is_new)
{
    char value[2];
    const OptionName option = option_for(program);
    STORE_TRY(option_get(database, option.name, value, sizeof value));
    *is_new = value[0] == '\0';
    return STORE_OK;
}

StoreStatus library_has_new_programs(Database *database, const LibraryProgram *programs,
                                     bool *has_new)
{
    *has_new = false;
    for (const LibraryProgram *program = programs; program->name != NULL && !*has_new; program++)
        STORE_TRY(find_if_new(database, program, has_new));
    return STORE_OK;
}

static StoreStatus add_unless_taken(Database *database, const LibraryProgram *program)
{
    StoredFile file;
    const StoreStatus found = file_find(database, "$", program->name, &file);
    if (found != STORE_MISSING)
        return found;
    file = (StoredFile){.owner = "$",
                        .type = FILE_TYPE_PROGRAM,
                        .size = (int64_t)strlen((const char *)program->text)};
    TEXT_COPY(file.name, program->name);
    TEXT_COPY(file.dialect, program->dialect);
    return file_put(database, &file, program->text, DISK_QUOTA_MAX);
}

static StoreStatus offer(Database *database, const LibraryProgram *program)
{
    bool is_new = false;
    STORE_TRY(find_if_new(database, program, &is_new));
    if (!is_new)
        return STORE_OK;
    const StoreStatus status = add_unless_taken(database, program);
    if (status != STORE_OK || is_among_first(program))
        return status == STORE_TOO_MANY ? STORE_OK : status;
    const OptionName option = option_for(program);
    return option_set(database, option.name, "1");
}

StoreStatus library_stock(Database *database, const LibraryProgram *programs)
{
    for (const LibraryProgram *program = programs; program->name != NULL; program++)
        STORE_TRY(offer(database, program));
    return option_set(database, first_option, "1");
}
