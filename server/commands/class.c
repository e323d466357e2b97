/* CLASS: how each pupil is getting on, with those who need help first. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/param.h>

#include "server/activities/listing.h"
#include "server/commands/commands.h"
#include "terminals/base/columns.h"

enum {
    ROWS_MAX = 1000,
    NAME_WIDTH_MAX = 24, /* a longer one pushes the rest of its row along */
    TABLE_WIDTH = 64,    /* a narrower terminal gets no columns */
};

bool command_take_class(Session *session, const char *arguments, char group[STORED_NAME_MAX + 1])
{
    const Authority authority = session_authority(session);
    arguments += arguments[0] == '*';
    text_copy(group, STORED_NAME_MAX + 1, arguments);
    if (arguments[0] == '\0' && authority.teaches[0] == '\0')
        session_reply(session, "You teach no class, so name a group. ADMIN group list shows them.");
    else if (arguments[0] != '\0' &&
             !(text_is_account_name(arguments) && authority_has_group(&authority, group)))
        session_reply(session, "You have no such class.");
    else
        return true;
    return false;
}

/* Finding the pupils. */

typedef struct {
    char name[STORED_NAME_MAX + 1];
    char real_name[REAL_NAME_SIZE];
    unsigned session; /* the number of the one that is shown, or 0 */
    uint64_t need;
} Row;

typedef struct {
    SessionJob base;
    Authority authority;
    char group[STORED_NAME_MAX + 1];
    Row *rows;
    size_t count, left_out;
} RollCall;

static void add_row(void *context, const Account *account)
{
    RollCall *job = context;
    if (!class_has(&job->authority, job->group, account))
        return;
    Row *rows = job->count < ROWS_MAX ? realloc(job->rows, (job->count + 1) * sizeof *rows) : NULL;
    if (rows == NULL) {
        job->left_out++;
        return;
    }
    job->rows = rows;
    Row *row = &rows[job->count++];
    *row = (Row){0};
    TEXT_COPY(row->name, account->name);
    TEXT_COPY(row->real_name, account->real_name);
}

static StoreStatus call_roll(Database *database, Job *work)
{
    RollCall *job = (RollCall *)work;
    char groups[NAME_LIST_SIZE];
    job->count = job->left_out = 0;
    TEXT_COPY(groups, job->group[0] != '\0' ? job->group : job->authority.teaches);
    for (char *rest = groups, *group; (group = strsep(&rest, ",")) != NULL;)
        STORE_TRY(account_list_group(database, group, add_row, job));
    return STORE_OK;
}

/* Raised hands come first, the oldest leading. Then come those who are stuck, by how many errors;
 * then the others who are on, and then those whose workspaces wait. */
static uint64_t need_of(const Session *session)
{
    const Standing *pupil = &session->pupil;
    if (session->terminal == NULL)
        return 1;
    return pupil->hand_raised_at != 0 ? UINT64_MAX - pupil->hand_raised_at
                                      : 2 + (uint64_t)pupil->error_count;
}

static void find_neediest_session(const Server *server, Row *row)
{
    FOR_EACH_SESSION_OF (session, server, row->name) {
        if (session->user.is_logged_in && need_of(session) >= row->need) {
            row->need = need_of(session);
            row->session = session->number;
        }
    }
}

static int compare_rows(const void *one, const void *other)
{
    const Row *first = one;
    const Row *second = other;
    if (first->need != second->need)
        return first->need > second->need ? -1 : 1;
    return strcasecmp(first->name, second->name);
}

/* Showing them. */

typedef struct {
    Listing base;
    Session *session;
    char group[STORED_NAME_MAX + 1];
    CountedBuffer rows;
    size_t count, shown, left_out;
    int name_width, real_name_width;
} ClassList;

static int columns_in(const char *text)
{
    ColumnCounter counter = {0};
    int columns = 0;
    while (*text != '\0')
        columns += columns_count(&counter, (uint8_t)*text++);
    return columns;
}

typedef struct {
    const char *name, *real_name, *state, *program;
    char idle[24];
    char help[ADVICE_SIZE + 64];
} Cells;

static void show_cells(Session *session, const ClassList *list, const Cells *cells)
{
    char line[sizeof *cells + sizeof(Row) + FILE_NAME_MAX + TABLE_WIDTH];
    const int padding = MAX(0, list->real_name_width - columns_in(cells->real_name));
    if (session_width(session) < TABLE_WIDTH)
        snprintf(line, sizeof line, "%s  %s, %s, %s, %s %s", cells->name, cells->real_name,
                 cells->state, cells->program, cells->idle, cells->help);
    else
        snprintf(line, sizeof line, "%-*s  %s%*s  %-8s %-8s %4s  %s", list->name_width, cells->name,
                 cells->real_name, padding, "", cells->state, cells->program, cells->idle,
                 cells->help);
    for (size_t length = strlen(line); line[length - 1] == ' ';)
        line[--length] = '\0';
    session_say(session, "%s", line);
}

static void describe(const Session *session, Cells *cells)
{
    const Standing *pupil = &session->pupil;
    const unsigned long long idle = pupil_idle_seconds(session);
    const char *program = basic_program_name(session->basic);
    cells->state = session_state(session);
    if (program[0] != '\0' || basic_program_length(session->basic) > 0)
        cells->program = program[0] != '\0' ? program : "(new)";
    if (idle < 60)
        snprintf(cells->idle, sizeof cells->idle, "%llus", idle);
    else if (idle < 3600)
        snprintf(cells->idle, sizeof cells->idle, "%llum", idle / 60);
    else
        snprintf(cells->idle, sizeof cells->idle, "%lluh", idle / 3600);

    const char *hand = pupil->hand_raised_at != 0 ? "HAND " : "";
    char place[32] = "";
    if (pupil->error_line >= 0)
        snprintf(place, sizeof place, " in line %d", pupil->error_line);
    if (pupil->error_count > 0)
        snprintf(cells->help, sizeof cells->help, "%sError x%u%s: %s", hand, pupil->error_count,
                 place, pupil->error);
    else
        TEXT_COPY(cells->help, hand);
}

static bool show_next(Session *session, Listing *listing)
{
    ClassList *list = (ClassList *)listing;
    const Authority authority = session_authority(session);
    if (list->shown == list->count || authority.role == ROLE_NONE) {
        if (list->left_out > 0)
            session_say(session, "There are %zu more. Name one group.", list->left_out);
        return false;
    }
    const Row *row = (const Row *)(void *)list->rows.bytes + list->shown++;
    Cells cells = {row->name, row->real_name[0] != '\0' ? row->real_name : "-", "off", "-", "-"};
    char number[16];
    snprintf(number, sizeof number, "%u", row->session);
    const Session *other = lookup_number(session->server, number);
    if (other != NULL && class_has(&authority, list->group, &other->user.account))
        describe(other, &cells);
    show_cells(session, list, &cells);
    return true;
}

static void drop_rows(Activity *activity)
{
    ClassList *list = (ClassList *)activity;
    counted_buffer_free(list->session, &list->rows);
    list->count = list->shown = 0;
}

static void lose_terminal(Session *session, Activity *activity)
{
    (void)session;
    drop_rows(activity);
}

/* The listing ends itself, so the rows are held apart from it meanwhile. */
static bool step(Session *session, Activity *activity)
{
    CountedBuffer rows = ((ClassList *)activity)->rows;
    const ActivityKind *kind = activity->kind;
    const bool has_more = listing_step(session, activity);
    if (activity_find(session, kind) == NULL)
        counted_buffer_free(session, &rows);
    return has_more;
}

static void begin_list(Session *session, RollCall *job)
{
    static const ActivityKind kind = {sizeof(ClassList), step, .lapses = true,
                                      .lose_terminal = lose_terminal, .abandon = drop_rows};
    ClassList *list = listing_begin(session, &kind, show_next);
    const size_t size = job->count * sizeof(Row);
    list->session = session;
    list->rows = (CountedBuffer){(char *)job->rows, size, size};
    list->count = job->count;
    list->left_out = job->left_out;
    list->name_width = list->real_name_width = (int)strlen("USER");
    TEXT_COPY(list->group, job->group);
    for (Row *row = job->rows; row < job->rows + job->count; row++) {
        find_neediest_session(session->server, row);
        list->name_width = MAX(list->name_width, (int)strlen(row->name));
        list->real_name_width =
            MAX(list->real_name_width, MIN(columns_in(row->real_name), NAME_WIDTH_MAX));
    }
    qsort(job->rows, job->count, sizeof(Row), compare_rows);
    job->rows = NULL;
    show_cells(session, list, &(Cells){"USER", "NAME", "STATE", "PROGRAM", "IDLE", "HELP"});
}

static void on_roll_called(Session *session, SessionJob *finished)
{
    RollCall *job = (RollCall *)finished;
    if (finished->job.status == STORE_CANCELLED || session->terminal == NULL)
        session_prompt(session);
    else if (finished->job.status != STORE_OK)
        session_reply(session, ACCOUNTS_UNREADABLE);
    else if (job->count == 0)
        session_reply(session, "The class has no pupils. ADMIN user add NAME adds one.");
    else if (!memory_use_take(session, job->count * sizeof(Row), false))
        session_reply(session, SHORT_OF_MEMORY ". Please try again later.");
    else
        begin_list(session, job);
    free(job->rows);
}

void command_class(Session *session, const char *arguments)
{
    RollCall job = {{{false, call_roll}, .then = on_roll_called}, session_authority(session)};
    if (!command_take_class(session, arguments, job.group))
        return;
    role_log(session, "CLASS", job.group);
    session_submit(session, &job.base, sizeof job);
}
