/* `user add --csv`: from the rows of a spreadsheet to users. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "server/admin/allocation.h"
#include "server/admin/class_heading.h"
#include "server/admin/logins.h"
#include "server/admin/new_users.h"
#include "server/base/log.h"

enum {
    SHEET_ROWS_MAX = HEADING_ROW_LAST + ROWS_MAX + 1 /* the last is one too many */
};

typedef struct {
    CsvRow rows[SHEET_ROWS_MAX];
    unsigned numbers[SHEET_ROWS_MAX];
    size_t count;
    Heading heading;
    int login_column;  /* NO_COLUMN if they are all to be made up */
    bool names_people; /* some login is to be made up, so the people's names are used */
} Sheet;

static const char *const known_headings[] = {"password",  "dialect",  "dialects", "group",
                                             "librarian", "locked",   "quota",    "work-area",
                                             "terminals", "cpu-limit"};

/* Who each row is. */

static const char *cell_at(const CsvRow *row, int column)
{
    return column != NO_COLUMN ? row->cells[column] : "";
}

/* A column headed "name" has logins, unless something in it can only be a person's name. Beside
 * another part of the name, so can one that comes twice. */
static bool name_column_has_people(const Sheet *sheet)
{
    const Heading *heading = &sheet->heading;
    const int column = heading->columns[COLUMN_NAME];
    const bool is_part =
        class_heading_has(heading, COLUMN_FIRST_NAME) || class_heading_has(heading, COLUMN_SURNAME);
    for (size_t i = heading->rows; i < sheet->count; i++) {
        const char *name = cell_at(&sheet->rows[i], column);
        if (!text_is_account_name(name) && (is_part || logins_could_be_person(name)))
            return true;
        for (size_t k = heading->rows; is_part && k < i; k++) {
            if (strcasecmp(name, cell_at(&sheet->rows[k], column)) == 0)
                return true;
        }
    }
    return false;
}

static void choose_login_column(Sheet *sheet)
{
    const Heading *heading = &sheet->heading;
    sheet->login_column = heading->columns[COLUMN_LOGIN];
    if (sheet->login_column == NO_COLUMN && !name_column_has_people(sheet))
        sheet->login_column = heading->columns[COLUMN_NAME];
    for (size_t i = heading->rows; i < sheet->count; i++)
        sheet->names_people |= cell_at(&sheet->rows[i], sheet->login_column)[0] == '\0';
}

/* Whether `whole` starts or ends with the word or words of `part`, and has more. */
static bool has_part(const char *whole, const char *part)
{
    const size_t length = strlen(part);
    const size_t whole_length = strlen(whole);
    if (length == 0 || length >= whole_length)
        return false;
    const char *tail = whole + whole_length - length;
    return (strncmp(whole, part, length) == 0 && strchr(" ,", whole[length]) != NULL) ||
           (strcmp(tail, part) == 0 && strchr(" ,", tail[-1]) != NULL);
}

/* Beside only a first name or only a surname, "name" may be the other, or the whole. */
static void read_person(const Heading *heading, const CsvRow *row, char person[PERSON_SIZE])
{
    const char *first = cell_at(row, heading->columns[COLUMN_FIRST_NAME]);
    const char *last = cell_at(row, heading->columns[COLUMN_SURNAME]);
    const char *name = cell_at(row, heading->columns[COLUMN_NAME]);
    if (name[0] == '\0')
        name = cell_at(row, heading->columns[COLUMN_FULL_NAME]);
    if (name[0] != '\0' && (first[0] == '\0' || last[0] == '\0')) {
        const char *part = first[0] != '\0' ? first : last;
        if (has_part(name, part) || strcmp(name, part) == 0)
            first = last = "";
        *(first[0] == '\0' ? &first : &last) = name;
    }
    snprintf(person, PERSON_SIZE, "%s%s%s", first, first[0] != '\0' && last[0] != '\0' ? " " : "",
             last);
    for (char *c = person; (c = strpbrk(c, "\n\t")) != NULL;)
        *c = ' ';
}

/* The columns. */

static bool says_who(const Sheet *sheet, size_t column)
{
    for (ColumnRole role = 0; sheet->names_people && role < COLUMN_ROLE_COUNT; role++) {
        if (sheet->heading.columns[role] == (int)column)
            return true;
    }
    return sheet->login_column == (int)column;
}

/* A class list has columns that are none of our business, and those are passed over with a warning.
 * But to pass over a misspelt heading would give everyone the wrong allocation. */
static bool check_heading(Task *task, const Sheet *sheet)
{
    const Heading *heading = &sheet->heading;
    char others[SETTINGS_WHY_MAX] = "";
    for (size_t i = 0; i < CSV_COLUMNS_MAX; i++) {
        const char *key = heading->keys[i];
        if (key[0] == '\0' || says_who(sheet, i) || allocation_has(key) ||
            strcmp(key, "password") == 0)
            continue;
        for (size_t k = 0; k < COUNT_OF(known_headings); k++) {
            char why[SETTINGS_WHY_MAX];
            snprintf(why, sizeof why, "column %zu is headed '%s'; did you mean '%s'?", i + 1, key,
                     known_headings[k]);
            if (value_distance(key, known_headings[k]) <= NEAR_MISS)
                return new_user_refuse(task, &(NewUser){.row = sheet->numbers[heading->rows - 1]},
                                       why);
        }
        const size_t used = strlen(others);
        snprintf(others + used, sizeof others - used, "%s%s", used > 0 ? ", " : "", key);
    }
    if (others[0] != '\0')
        task_fail(task, EXIT_DONE, "these columns were not used: %s", others);
    return true;
}

/* A list seems to have no heading if no column is known to say who each row is. Then a heading is
 * not to become a user unseen. Titles have one cell, so it is no lower than the first wider row. */
static bool check_lack_of_heading(Task *task, const Sheet *sheet)
{
    for (size_t i = 0; i < sheet->count && i < HEADING_ROW_LAST; i++) {
        const CsvRow *row = &sheet->rows[i];
        for (size_t k = 0; k < row->count; k++) {
            const char *cell = row->cells[k];
            const bool is_repeated =
                i + 1 < sheet->count && strcmp(cell, sheet->rows[i + 1].cells[k]) == 0;
            if (is_repeated || !class_heading_is_word(cell))
                continue;
            if (k > 0 && allocation_has(cell))
                return new_user_refuse(task, &(NewUser){.row = sheet->numbers[i]},
                                       "it looks like the headings, but none says who each row is; "
                                       "head that column 'login' or 'name'");
            task_fail(task, EXIT_DONE,
                      "row %u was taken for a user called %.40s; if it is the headings, remove the "
                      "users, and head their column 'login' or 'name'",
                      sheet->numbers[i], row->cells[0]);
        }
        if (row->count > 1)
            break;
    }
    return true;
}

/* The rows. */

/* Windows-1252 is only a guess, for a file that is neither UTF-16, which has NULs, nor UTF-8, which
 * would have the name's first accented letter in it as it is. */
static bool is_misread(const Task *task, const char *person)
{
    if (!logins_looks_garbled(person) || strlen(task->payload) < task->payload_length)
        return false;
    while (isascii(*person))
        person++;
    return memmem(task->payload, task->payload_length, person, text_safe_length(person)) == NULL;
}

/* Lists of several classes that were pasted together have the heading once for each. */
static bool repeats_heading(const Sheet *sheet, const CsvRow *row)
{
    if (sheet->heading.rows == 0 || (!sheet->names_people && row->count == 1))
        return false;
    const CsvRow *heading = &sheet->rows[sheet->heading.rows - 1];
    for (size_t i = 0; i < CSV_COLUMNS_MAX; i++) {
        if (strcasecmp(row->cells[i], heading->cells[i]) != 0)
            return false;
    }
    return true;
}

static NewUser *begin_user(Task *task, NewUsers *users, const Sheet *sheet, size_t index)
{
    const CsvRow *row = &sheet->rows[index];
    const char *login = cell_at(row, sheet->login_column);
    const NewUser place = {.row = sheet->numbers[index]};
    char person[PERSON_SIZE] = "";
    char why[SETTINGS_WHY_MAX] = "";
    if (sheet->names_people)
        read_person(&sheet->heading, row, person);
    const bool is_made_up = login[0] == '\0' && person[0] != '\0';

    if (row->problem != NULL)
        TEXT_COPY(why, row->problem);
    else if (users->count == ROWS_MAX)
        snprintf(why, sizeof why, "a list has at most %d users", ROWS_MAX);
    else if (is_made_up && !logins_could_be_person(person))
        snprintf(why, sizeof why,
                 "'%.40s' will not do for a name, as it has no letters; if the sheet has them, "
                 "save it as UTF-8",
                 person);
    else if (is_misread(task, person))
        snprintf(why, sizeof why, "'%.40s' looks garbled: save the sheet as CSV in UTF-8", person);
    else if (sheet->heading.rows == 0 && !text_is_account_name(login) &&
             logins_could_be_person(login))
        snprintf(why, sizeof why,
                 "'%.40s' will not do for a user's name; to have logins made up, head the columns "
                 "'name', or 'first name' and 'surname'",
                 login);
    if (why[0] != '\0') {
        new_user_refuse(task, &place, why);
        return NULL;
    }
    NewUser *user = new_user_begin(task, users, is_made_up ? NULL : login, place.row);
    if (user != NULL)
        TEXT_COPY(user->person, person);
    if (user != NULL && is_made_up)
        logins_make_stem(person, user->login_stem);
    return user;
}

static bool take_row(Task *task, NewUsers *users, const Sheet *sheet, size_t index)
{
    const CsvRow *row = &sheet->rows[index];
    char why[SETTINGS_WHY_MAX];
    NewUser *user = begin_user(task, users, sheet, index);
    for (size_t i = 0; user != NULL && i < row->count; i++) {
        const char *key = sheet->heading.keys[i];
        if (row->cells[i][0] == '\0' || says_who(sheet, i))
            continue;
        snprintf(why, sizeof why, "column %zu has no heading", i + 1);
        if (strcmp(key, "password") == 0)
            TEXT_COPY(user->password, row->cells[i]);
        else if (key[0] == '\0' ||
                 (allocation_has(key) && !allocation_set(&user->account, key, row->cells[i], why)))
            return new_user_refuse(task, user, why);
    }
    return user != NULL &&
           (allocation_check(&user->account, why) || new_user_refuse(task, user, why)) &&
           new_user_check_password(task, user, user->password[0] != '\0');
}

void class_list_read(Task *task, NewUsers *users, char *text)
{
    Sheet *sheet = calloc(1, sizeof *sheet);
    if (sheet == NULL) {
        task_fail(task, EXIT_FAILED, "out of memory");
        return;
    }
    Csv csv = csv_open(text);
    while (sheet->count < SHEET_ROWS_MAX && csv_read(&csv, &sheet->rows[sheet->count]))
        sheet->numbers[sheet->count++] = csv.row;
    sheet->heading = class_heading_find(sheet->rows, sheet->count);
    choose_login_column(sheet);

    bool good =
        sheet->heading.rows == 0 ? check_lack_of_heading(task, sheet) : check_heading(task, sheet);
    for (size_t i = sheet->heading.rows; good && i < sheet->count; i++)
        good = repeats_heading(sheet, &sheet->rows[i]) || take_row(task, users, sheet, i);
    if (good && sheet->count == SHEET_ROWS_MAX)
        new_user_refuse(task, &(NewUser){.row = csv.row}, "the list has too many rows");
    else if (good && users->count == 0)
        task_fail(task, EXIT_FAILED, "%s lists nobody", request_option(&task->request, "csv"));
    free(sheet);
}
