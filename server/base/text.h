/* Names, and text that came from a user. */
#ifndef SERVER_BASE_TEXT_H
#define SERVER_BASE_TEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define PRINTF_LIKE(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))

/* Copies a string into an array, cutting it to fit. */
#define TEXT_COPY(array, text) text_copy(array, sizeof(array), text)
void text_copy(char *out, size_t size, const char *text);

/* The length of the UTF-8 character at `text` if it is safe to show, else 0. Control codes are not,
 * nor are bytes that are not UTF-8. */
size_t text_safe_length(const char *text);

/* Replaces in place each byte that is not safe to show with a question mark. */
void text_make_harmless(char *text);

void text_upper_case(char *text);

/* Copies the next word, and moves past it and the blanks after it. False if it does not fit. */
bool text_take_word(const char **text, char *word, size_t size);

/* Whether `word` is in a list with commas between, ignoring case. */
bool text_list_has(const char *list, const char *word);

/* False, changing nothing, if there is no room. A word that is there is not added again. */
bool text_list_add(char *list, size_t size, const char *word);
void text_list_remove(char *list, const char *word);

typedef struct {
    char text[sizeof "1970-01-01 00:00"];
} TimeText;

/* In the host's time zone. */
TimeText text_of_time(int64_t unix_time);

/* For users and groups: a letter or digit, then those and . _ - */
bool text_is_account_name(const char *name);

/* Whether a user of that name would be taken for one of those who run the system. */
bool text_is_staff_name(const char *name);

/* For files, without the library's sign. */
bool text_is_file_name(const char *name);

#endif
