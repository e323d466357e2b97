#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "terminals/transports/serial/serial.h"

enum {
    FILL_MAX = 20
};

static bool read_number(const char *text, unsigned least, unsigned most, unsigned *number)
{
    char *end;
    const unsigned long value = strtoul(text, &end, 10);
    if (!isdigit((unsigned char)text[0]) || *end != '\0' || value < least || value > most)
        return false;
    *number = (unsigned)value;
    return true;
}

static bool read_format(const char *word, SerialOptions *options)
{
    if (strlen(word) != 3 || strchr("78", word[0]) == NULL ||
        strchr("NEOMS", toupper((unsigned char)word[1])) == NULL || strchr("12", word[2]) == NULL)
        return false;
    options->data_bits = (unsigned)(word[0] - '0');
    options->parity = (char)toupper((unsigned char)word[1]);
    options->stop_bits = (unsigned)(word[2] - '0');
    return true;
}

static bool is_one_of(const char *word, const char *first, const char *second)
{
    return strcasecmp(word, first) == 0 || strcasecmp(word, second) == 0;
}

static bool read_switch(const char *word, SerialOptions *options)
{
    if (is_one_of(word, "noflow", "flow=none"))
        options->flow = FLOW_NONE;
    else if (is_one_of(word, "xonxoff", "flow=xonxoff"))
        options->flow = FLOW_XON_XOFF;
    else if (is_one_of(word, "rtscts", "flow=rtscts"))
        options->flow = FLOW_RTS_CTS;
    else if (is_one_of(word, "modem", "local"))
        options->modem = strcasecmp(word, "modem") == 0;
    else if (is_one_of(word, "echo", "echo=on"))
        options->echo = true;
    else if (is_one_of(word, "noecho", "echo=off"))
        options->echo = false;
    else
        return false;
    return true;
}

/* What follows `key=`, or NULL. */
static const char *value_of(const char *word, const char *key)
{
    const size_t length = strlen(key);
    return strncasecmp(word, key, length) == 0 && word[length] == '=' ? word + length + 1 : NULL;
}

static bool copy_name(char *out, size_t size, const char *name)
{
    return name[0] != '\0' && (size_t)snprintf(out, size, "%s", name) < size;
}

/* These two return what is wrong with the setting, or NULL. */

static const char *check_speed(unsigned baud)
{
    static const unsigned speeds[] = {110,  134,  150,  200,   300,   600,   1200,  1800,
                                      2400, 4800, 9600, 19200, 38400, 57600, 115200};
    for (size_t i = 0; i < sizeof speeds / sizeof speeds[0]; i++) {
        if (baud == speeds[i])
            return NULL;
    }
    return "the speeds are 110, 134, 150, 200, 300, 600, 1200, 1800, 2400, 4800, 9600, 19200, "
           "38400, 57600 and 115200";
}

static const char *read_setting(const char *word, SerialOptions *options)
{
    const char *value;
    unsigned number = 0;
    if (read_format(word, options) || read_switch(word, options))
        return NULL;
    if (read_number(word, 0, UINT32_MAX, &options->baud))
        return check_speed(options->baud);
    if ((value = value_of(word, "width")) != NULL)
        return read_number(value, TERMINAL_WIDTH_MIN, TERMINAL_WIDTH_MAX, &options->width)
                   ? NULL
                   : "a width is from 20 to 255";
    if ((value = value_of(word, "fill")) != NULL) {
        const bool good = read_number(value, 0, FILL_MAX, &number);
        options->fill = good ? (int)number : 0;
        return good ? NULL : "fill is from 0 to 20";
    }
    const struct {
        const char *key;
        char *text;
        size_t size;
        const char *problem;
    } names[] = {
        {"dialect", options->dialect, sizeof options->dialect, "it is no dialect"},
        {"user", options->user, sizeof options->user, "it is no user's name"},
        {"run", options->run, sizeof options->run,
         "name a program, as in run=$MENU, with single quotes round that in a shell"},
        {"idle", options->idle, sizeof options->idle, "give a time, as in idle=90s"},
    };
    for (size_t i = 0; i < sizeof names / sizeof names[0]; i++) {
        if ((value = value_of(word, names[i].key)) != NULL)
            return copy_name(names[i].text, names[i].size, value) ? NULL : names[i].problem;
    }
    value = value_of(word, "type");
    options->type = terminal_type_find(value != NULL ? value : word);
    if (options->type != NULL)
        return NULL;
    return "try a speed, a format such as 8N1 or 7E2, teletype, ansi, vt52, adm3a, dumb, petscii, "
           "noflow, xonxoff, rtscts, local, modem, echo, noecho, width=N, fill=N, dialect=NAME, "
           "user=NAME, run=PROGRAM or idle=TIME";
}

/* Returns which setting does not go with the others, and why, or NULL. */
static const char *find_clash(const SerialOptions *options)
{
    const bool is_exhibit = options->run[0] != '\0';
    if (options->type->is_petscii && options->data_bits != 8)
        return "'petscii': it needs 8 data bits";
    if (is_exhibit && options->user[0] != '\0' && strcasecmp(options->user, "guest") != 0)
        return "'user=': a line with run= gives each visitor a fresh guest, and no account";
    if (!is_exhibit && options->idle[0] != '\0')
        return "'idle=': it is for a line with run=; the others follow limits.idle_time";
    return NULL;
}

bool serial_parse(const char *text, SerialOptions *options, char why[SERIAL_WHY_MAX])
{
    memset(options, 0, sizeof *options);
    options->baud = 9600;
    options->data_bits = 8;
    options->parity = 'N';
    options->stop_bits = 1;
    options->echo = true;
    options->fill = -1;
    options->type = terminal_type_find("dumb");

    for (bool is_device = true;; is_device = false) {
        char word[sizeof options->device];
        text += strspn(text, " \t");
        const size_t span = strcspn(text, ",");
        size_t length = span;
        while (length > 0 && isspace((unsigned char)text[length - 1]))
            length--;
        snprintf(word, sizeof word, "%.*s", (int)length, text);

        const char *problem = NULL;
        if (length >= sizeof word)
            problem = "it is too long";
        else if (!is_device)
            problem = read_setting(word, options);
        else if (!copy_name(options->device, sizeof options->device, word))
            problem = "the device comes first, as in /dev/ttyUSB0,9600,8N1";
        if (problem != NULL) {
            snprintf(why, SERIAL_WHY_MAX, "bad serial setting '%.40s': %s", word, problem);
            return false;
        }
        if (text[span] == '\0')
            break;
        text += span + 1;
    }
    const char *clash = find_clash(options);
    if (clash != NULL)
        snprintf(why, SERIAL_WHY_MAX, "bad serial setting %s", clash);
    return clash == NULL;
}

bool serial_options_equal(const SerialOptions *a, const SerialOptions *b)
{
    return strcmp(a->device, b->device) == 0 && a->baud == b->baud &&
           a->data_bits == b->data_bits && a->parity == b->parity && a->stop_bits == b->stop_bits &&
           a->flow == b->flow && a->modem == b->modem && a->echo == b->echo &&
           a->width == b->width && a->fill == b->fill && a->type == b->type &&
           strcmp(a->dialect, b->dialect) == 0 && strcmp(a->user, b->user) == 0 &&
           strcmp(a->run, b->run) == 0 && strcmp(a->idle, b->idle) == 0;
}
