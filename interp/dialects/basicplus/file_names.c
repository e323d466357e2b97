/* The names of files and devices. */
#include "interp/dialects/basicplus/files.h"
#include "interp/text/characters.h"

typedef struct {
    char text[BASIC_LINE_MAX + 1];
    size_t length;
} Spelling;

/* Blanks, line ends and a protection code such as <40> mean nothing. */
static Spelling spell(Text name)
{
    Spelling spelling = {0};
    bool is_in_code = false;
    name = text_left(name, BASIC_LINE_MAX);
    for (size_t i = 0; i < name.length; i++) {
        const char next = name.start[i];
        const bool is_code = next == '<' || (is_in_code && (is_digit(next) || next == '>'));
        is_in_code = is_code && next != '>';
        if (!is_code && (uint8_t)next > ' ')
            spelling.text[spelling.length++] = upper_case(next);
    }
    return spelling;
}

Device basicplus_device_named(Text name)
{
    const Spelling spelling = spell(name);
    if (strncmp(spelling.text, "KB:", strlen("KB:")) == 0)
        return DEVICE_KEYBOARD;
    return strncmp(spelling.text, "NL:", strlen("NL:")) == 0 ? DEVICE_NULL : DEVICE_DISK;
}

static const char *skip_word(const char *text)
{
    while (is_letter(*text) || is_digit(*text))
        text++;
    return text;
}

/* Somebody else's file may have been named by another dialect's rules. */
Step basicplus_name_file(Machine *machine, Text name, FileRequest *request)
{
    const Spelling spelling = spell(name);
    const size_t owner = file_name_owner_length(spelling.text, spelling.length);
    const char *own = spelling.text + owner;
    const char *end = skip_word(own);
    if (strchr(spelling.text, ':') != NULL)
        return fail(machine, BASICPLUS_DEVICE);
    if (strpbrk(spelling.text, "[(") != NULL)
        return fail_because(machine, FAULT_FILE_REFUSED,
                            "There are no account numbers here. The library's files are $NAME, and "
                            "those that ann shares are ann/NAME.");
    if (end == own || (owner == 0 && *(*end == '.' ? skip_word(end + 1) : end) != '\0'))
        return fail_because(machine, FAULT_FILE_NAME,
                            "A file's name is letters and digits, and perhaps a dot and more.");
    return host_name_file_cut(runtime_of(machine), request, spelling.text, spelling.length);
}
