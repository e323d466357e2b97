/* Reading the operator's files, however they were saved. */
#include <errno.h>
#include <iconv.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "config/settings.h"

char *text_file_read(const char *path, size_t most, size_t *length)
{
    FILE *file = strcmp(path, "-") == 0 ? stdin : fopen(path, "rbe");
    if (file == NULL)
        return NULL;
    /* Pages that are never filled cost nothing. */
    char *bytes = malloc(most + 2);
    *length = bytes != NULL ? fread(bytes, 1, most + 1, file) : 0;
    const int error = *length > most ? EFBIG : errno;
    const bool failed = bytes == NULL || ferror(file) || *length > most;
    if (file != stdin)
        fclose(file);
    if (failed) {
        free(bytes);
        errno = error;
        return NULL;
    }
    bytes[*length] = '\0';
    return bytes;
}

static char *convert(const char *encoding, const void *bytes, size_t length)
{
    /* No character grows to more than three bytes for each that it had. */
    size_t room = length * 3;
    char *text = calloc(room + 1, 1);
    char *copy = malloc(length + 1);
    iconv_t converter = iconv_open("UTF-8", encoding);
    const bool is_open = (intptr_t)converter != -1;
    bool good = text != NULL && copy != NULL && is_open;
    if (good) {
        char *in = memcpy(copy, bytes, length);
        char *out = text;
        good = iconv(converter, &in, &length, &out, &room) != (size_t)-1 &&
               strlen(text) == (size_t)(out - text);
    }
    if (is_open)
        iconv_close(converter);
    free(copy);
    if (good)
        return text;
    free(text);
    return NULL;
}

char *text_file_decode(const void *bytes, size_t length)
{
    const unsigned char *start = bytes;
    char *text;
    if (length >= 2 && (start[1] == 0 || (start[0] == 0xFF && start[1] == 0xFE)))
        text = convert("UTF-16LE", bytes, length);
    else if (length >= 2 && (start[0] == 0 || (start[0] == 0xFE && start[1] == 0xFF)))
        text = convert("UTF-16BE", bytes, length);
    else if ((text = convert("UTF-8", bytes, length)) == NULL)
        text = convert("WINDOWS-1252", bytes, length);
    if (text == NULL)
        return NULL;

    char *out = text;
    for (const char *in = text + (strncmp(text, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0); *in != '\0';
         in++) {
        const bool is_no_break_space = strncmp(in, "\xC2\xA0", 2) == 0;
        in += is_no_break_space;
        if (is_no_break_space)
            *out++ = ' ';
        else if (*in == '\r' && in[strspn(in, "\r")] != '\n')
            *out++ = '\n';
        else if (*in != '\r' && !(*in == '\x1A' && in[strspn(in, "\x1A")] == '\0'))
            *out++ = *in;
    }
    *out = '\0';
    return text;
}
