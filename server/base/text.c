#include "server/base/text.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <time.h>

#include <utf8proc.h>

#include "storage/storage.h"

void text_copy(char *out, size_t size, const char *text)
{
    const size_t length = strnlen(text, size - 1);
    memmove(out, text, length);
    out[length] = '\0';
}

size_t text_safe_length(const char *text)
{
    utf8proc_int32_t code;
    const utf8proc_ssize_t length =
        utf8proc_iterate((const utf8proc_uint8_t *)text, (utf8proc_ssize_t)strnlen(text, 4), &code);
    if (length <= 0 || utf8proc_category(code) == UTF8PROC_CATEGORY_CC)
        return 0;
    const bool steers_text =
        (code >= 0x2028 && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
    return steers_text ? 0 : (size_t)length;
}

void text_make_harmless(char *text)
{
    while (*text != '\0') {
        const size_t length = text_safe_length(text);
        if (length == 0)
            *text++ = '?';
        text += length;
    }
}

void text_upper_case(char *text)
{
    for (; *text != '\0'; text++)
        *text = (char)(*text >= 'a' && *text <= 'z' ? *text - 'a' + 'A' : *text);
}

bool text_take_word(const char **text, char *word, size_t size)
{
    const char *start = *text + strspn(*text, " ");
    const size_t length = strcspn(start, " ");
    text_copy(word, length < size ? length + 1 : size, start);
    *text = start + length + strspn(start + length, " ");
    return length < size;
}

bool text_list_has(const char *list, const char *word)
{
    while (*list != '\0') {
        const size_t length = strcspn(list, ",");
        if (length == strlen(word) && strncasecmp(list, word, length) == 0)
            return true;
        list += length + (list[length] == ',');
    }
    return false;
}

static bool is_alphanumeric(char c)
{
    return isascii(c) && isalnum(c);
}

bool text_list_add(char *list, size_t size, const char *word)
{
    const size_t length = strlen(list);
    if (text_list_has(list, word))
        return true;
    if (length + (length > 0) + strlen(word) >= size)
        return false;
    snprintf(list + length, size - length, "%s%s", length > 0 ? "," : "", word);
    return true;
}

void text_list_remove(char *list, const char *word)
{
    char *end = list;
    for (const char *at = list; *at != '\0';) {
        const size_t length = strcspn(at, ",");
        const char *next = at + length + (at[length] == ',');
        if (length != strlen(word) || strncasecmp(at, word, length) != 0) {
            if (end > list)
                *end++ = ',';
            end = (char *)memmove(end, at, length) + length;
        }
        at = next;
    }
    *end = '\0';
}

TimeText text_of_time(int64_t unix_time)
{
    const time_t moment = (time_t)unix_time;
    struct tm parts;
    TimeText result = {""};
    if (localtime_r(&moment, &parts) != NULL)
        strftime(result.text, sizeof result.text, "%Y-%m-%d %H:%M", &parts);
    return result;
}

bool text_is_account_name(const char *name)
{
    size_t length = 0;
    while (is_alphanumeric(name[length]) ||
           (length > 0 && name[length] != '\0' && strchr("._-", name[length]) != NULL))
        length++;
    return length > 0 && length <= STORED_NAME_MAX && name[length] == '\0';
}

bool text_is_file_name(const char *name)
{
    size_t length = 0;
    while (name[length] > ' ' && name[length] < 0x7F)
        length++;
    /* With a library's sign, it must still fit. */
    return length > 0 && length < STORED_NAME_MAX && name[length] == '\0' && name[0] != '$' &&
           name[0] != '*';
}

bool text_is_staff_name(const char *name)
{
    return text_list_has("guest,operator,admin,administrator,root,sysop,system", name);
}
