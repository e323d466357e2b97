#include "server/admin/class_heading.h"

#include <ctype.h>
#include <string.h>

#include "server/admin/allocation.h"
#include "server/admin/logins.h"
#include "server/base/text.h"

enum {
    PLAIN_HEADING_ROW_LAST = 4
};

/* These are matched by their letters alone, with no accents. */
static const char *const person_headings[COLUMN_ROLE_COUNT] = {
    [COLUMN_FIRST_NAME] = "first,firstname,fname,forename,given,givenname,christianname,"
                          "preferredname,vorname,prenom,nombre,nome,voornaam",
    [COLUMN_SURNAME] = "last,lastname,lname,surname,family,familyname,secondname,nachname,"
                       "familienname,nom,nomdefamille,apellido,cognome,sobrenome,achternaam",
    [COLUMN_FULL_NAME] = "name,fullname,realname,displayname,student,pupil,learner,child,person,"
                         "member,participant,naam,eleve,schuler,alumno,nombrecompleto",
};

/* What may come before one of those, as in "Pupil's legal surname". */
static const char *const qualifiers[] = {"students", "student", "pupils", "pupil",     "learner",
                                         "childs",   "child",   "legal",  "preferred", "nameof"};

/* Other columns that schools' lists have. Like the settings, they show that a row is a heading. */
static const char school_headings[] =
    "class,form,year,set,grade,tutor,teacher,room,house,id,no,no.,"
    "number,email,e-mail,notes,gender,dob,klasse,classe";

static bool is_among(const char *list, const char *letters)
{
    const size_t length = strlen(letters);
    char singular[HEADING_KEY_SIZE];
    TEXT_COPY(singular, letters);
    if (length > 0 && letters[length - 1] == 's')
        singular[length - 1] = '\0';
    return text_list_has(list, singular);
}

static bool heads_people(const char *cell, ColumnRole role)
{
    char letters[HEADING_KEY_SIZE];
    logins_spell_plainly(cell, letters, sizeof letters);
    char *out = letters;
    for (const char *in = letters; *in != '\0'; in++) {
        if (isalnum(*in))
            *out++ = *in;
    }
    *out = '\0';

    const char *rest = letters;
    for (size_t i = 0; i < sizeof qualifiers / sizeof qualifiers[0]; i++) {
        if (is_among(person_headings[role], rest))
            return true;
        if (strncmp(rest, qualifiers[i], strlen(qualifiers[i])) == 0)
            rest += strlen(qualifiers[i]);
    }
    return is_among(person_headings[role], rest);
}

static bool has_role(const char *cell, const char *key, ColumnRole role)
{
    if (role == COLUMN_LOGIN)
        return text_list_has("user,username,user-name,login,account", key);
    if (role == COLUMN_NAME)
        return strcmp(key, "name") == 0;
    return strcmp(key, "name") != 0 && heads_people(cell, role);
}

static void make_key(const char *cell, char key[HEADING_KEY_SIZE])
{
    text_copy(key, HEADING_KEY_SIZE, cell);
    for (char *c = key; *c != '\0'; c++)
        *c = (char)(*c == ' ' || *c == '_' ? '-' : *c >= 'A' && *c <= 'Z' ? *c - 'A' + 'a' : *c);
    if (strcmp(key, "disk-quota") == 0)
        text_copy(key, HEADING_KEY_SIZE, "quota");
}

/* Of two columns with one role, the first has it. */
static Heading read_heading(const CsvRow *row, size_t rows)
{
    Heading heading = {.rows = rows};
    for (ColumnRole role = 0; role < COLUMN_ROLE_COUNT; role++)
        heading.columns[role] = NO_COLUMN;
    for (size_t i = 0; i < row->count; i++) {
        make_key(row->cells[i], heading.keys[i]);
        for (ColumnRole role = 0; role < COLUMN_ROLE_COUNT; role++) {
            if (!class_heading_has(&heading, role) &&
                has_role(row->cells[i], heading.keys[i], role))
                heading.columns[role] = (int)i;
        }
    }
    return heading;
}

bool class_heading_is_word(const char *cell)
{
    char key[HEADING_KEY_SIZE];
    make_key(cell, key);
    for (ColumnRole role = 0; role < COLUMN_ROLE_COUNT; role++) {
        if (has_role(cell, key, role))
            return true;
    }
    return allocation_has(key) || strcmp(key, "password") == 0 ||
           text_list_has(school_headings, key);
}

typedef enum {
    MERIT_NONE,
    MERIT_DOUBTFUL, /* a word such as "student", which could be a title or a login */
    MERIT_LIKELY,   /* the same, beside other cells */
    MERIT_PLAIN,    /* `login` or `name` */
    MERIT_CERTAIN,  /* a first name and a surname, or one word for people beside another heading */
} Merit;

static bool is_plain(const Heading *heading)
{
    return class_heading_has(heading, COLUMN_LOGIN) || class_heading_has(heading, COLUMN_NAME);
}

/* In a list with no heading, "students" may be a group and "Child" a surname. Such a cell comes
 * again in its column, or has rows above it that are too wide to be titles. */
static bool is_like_other_rows(const Heading *heading, const CsvRow *rows, size_t count)
{
    const size_t own = heading->rows - 1;
    const int column = heading->columns[COLUMN_FULL_NAME];
    for (size_t i = 0; i < count; i++) {
        if (i < own && rows[i].count > 1 && rows[i].count >= rows[own].count)
            return true;
        if (i > own && rows[own].count > 1 && column != NO_COLUMN &&
            strcmp(rows[i].cells[column], rows[own].cells[column]) == 0)
            return true;
    }
    return false;
}

/* Words that come again in their columns are no headings, but what a whole class has. */
static size_t count_heading_words(const CsvRow *row, const CsvRow *next)
{
    size_t count = 0;
    for (size_t i = 0; i < row->count; i++)
        count += class_heading_is_word(row->cells[i]) &&
                 (next == NULL || strcmp(row->cells[i], next->cells[i]) != 0);
    return count;
}

static Merit merit_of(const Heading *heading, const CsvRow *rows, size_t count)
{
    const int parts =
        class_heading_has(heading, COLUMN_FIRST_NAME) + class_heading_has(heading, COLUMN_SURNAME);
    if (parts == 2)
        return MERIT_CERTAIN;
    if (is_plain(heading))
        return MERIT_PLAIN;
    if ((parts == 0 && !class_heading_has(heading, COLUMN_FULL_NAME)) ||
        is_like_other_rows(heading, rows, count))
        return MERIT_NONE;
    const CsvRow *row = &rows[heading->rows - 1];
    if (count_heading_words(row, heading->rows < count ? row + 1 : NULL) > 1)
        return MERIT_CERTAIN;
    return row->count > 1 ? MERIT_LIKELY : MERIT_DOUBTFUL;
}

/* Nobody logs in as "surname" or "forename". */
static bool heads_part_of_name(const CsvRow *row)
{
    return heads_people(row->cells[0], COLUMN_FIRST_NAME) ||
           heads_people(row->cells[0], COLUMN_SURNAME);
}

static bool each_starts_with_login(const CsvRow *rows, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        if (!text_is_account_name(rows[i].cells[0]) ||
            (i < PLAIN_HEADING_ROW_LAST && heads_part_of_name(&rows[i])))
            return false;
    }
    return true;
}

Heading class_heading_find(const CsvRow *rows, size_t count)
{
    static const CsvRow fixed_order = {{"login", "password", "dialect", "group"}, 4};
    Heading best = read_heading(&fixed_order, 0);
    /* A list that makes sense with no heading may well have a user called "student". */
    Merit most = each_starts_with_login(rows, count) ? MERIT_PLAIN : MERIT_NONE;
    bool is_under_titles = true;
    for (size_t i = 0; i < count && i < HEADING_ROW_LAST; i++) {
        const Heading heading = read_heading(&rows[i], i + 1);
        const Merit merit = merit_of(&heading, rows, count);
        if (is_under_titles && i < PLAIN_HEADING_ROW_LAST && is_plain(&heading))
            return heading;
        if (merit > most || (merit == MERIT_DOUBTFUL && most == MERIT_DOUBTFUL)) {
            best = heading;
            most = merit;
        }
        is_under_titles &= rows[i].count == 1;
    }
    return best;
}
