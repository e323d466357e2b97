#include "server/admin/logins.h"

#include <ctype.h>
#include <iconv.h>
#include <locale.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>

#include "server/base/text.h"

enum {
    SPELLING_SIZE = 16, /* for one character */
    PLAIN_NAME_SIZE = 256,
    ACCENTS_TOGETHER_MAX = 3
};

/* iconv spells by the thread's locale. In glibc one of these knows accented letters, and the other
 * Greek and Cyrillic. They are kept, as loading one reads files. */
static locale_t locales[2];
static pthread_once_t locales_once = PTHREAD_ONCE_INIT;

static void load_locales(void)
{
    locales[0] = newlocale(LC_CTYPE_MASK, "C.UTF-8", NULL);
    locales[1] = newlocale(LC_CTYPE_MASK, "C", NULL);
}

/* The spelling is empty if neither locale has one. */
static void spell_character(iconv_t converter, const char *bytes, size_t length,
                            char spelling[SPELLING_SIZE])
{
    for (size_t i = 0; i < sizeof locales / sizeof(locale_t); i++) {
        char character[SPELLING_SIZE];
        char *in = memcpy(character, bytes, length);
        char *out = spelling;
        size_t left = length;
        size_t room = SPELLING_SIZE - 1;
        locale_t before = uselocale(locales[i]);
        iconv(converter, &in, &left, &out, &room);
        uselocale(before);
        *out = '\0';
        if (out > spelling && spelling[0] != '?')
            return;
    }
    spelling[0] = '\0';
}

void logins_spell_plainly(const char *text, char *out, size_t size)
{
    pthread_once(&locales_once, load_locales);
    iconv_t converter = iconv_open("ASCII//TRANSLIT", "UTF-8");
    const bool is_open = (intptr_t)converter != -1;
    size_t used = 0;
    while (*text != '\0' && used + 1 < size) {
        const size_t length = text_safe_length(text);
        char spelling[SPELLING_SIZE] = "";
        if (length == 1)
            spelling[0] = *text;
        else if (length > 1 && is_open)
            spell_character(converter, text, length, spelling);
        for (const char *c = spelling; *c != '\0' && used + 1 < size; c++)
            out[used++] = (char)(*c >= 'A' && *c <= 'Z' ? *c - 'A' + 'a' : *c);
        text += length > 0 ? length : 1;
    }
    out[used] = '\0';
    if (is_open)
        iconv_close(converter);
}

bool logins_could_be_person(const char *name)
{
    while (*name != '\0' && isascii(*name) && !isalpha(*name))
        name++;
    return *name != '\0';
}

bool logins_looks_garbled(const char *name)
{
    static const char also_in_names[] = "ŠšŽžŒœŸªº´·‘’“”–";
    size_t run = 0;
    while (*name != '\0') {
        const size_t length = text_safe_length(name);
        const bool is_latin_1_letter = (unsigned char)name[0] == 0xC3;
        run = length > 1 ? run + 1 : 0;
        if (run > ACCENTS_TOGETHER_MAX ||
            (length > 1 && !is_latin_1_letter &&
             memmem(also_in_names, sizeof also_in_names, name, length) == NULL))
            return true;
        name += length > 0 ? length : 1;
    }
    return false;
}

/* Keeps the letters and digits of a word, and the hyphens between them. */
static void tidy_word(char *word)
{
    char *out = word;
    for (const char *in = word; *in != '\0'; in++) {
        if (isalnum(*in) || (*in == '-' && out > word && isalnum(in[1])))
            *out++ = *in;
    }
    *out = '\0';
}

typedef struct {
    const char *first, *last; /* the second is NULL if there is only one */
} OuterWords;

/* Cuts up `text`, which may be NULL, and takes its words as coming after those seen so far. */
static void take_words(char *text, OuterWords *words)
{
    while (text != NULL) {
        char *word = strsep(&text, " ,._");
        const bool is_aside = word[0] == '(';
        tidy_word(word);
        if (word[0] != '\0' && !is_aside && !text_list_has("jr,sr", word))
            *(words->first == NULL ? &words->first : &words->last) = word;
    }
}

void logins_make_stem(const char *person, char stem[STORED_NAME_MAX + 1])
{
    if (text_is_account_name(person)) {
        text_copy(stem, STORED_NAME_MAX + 1, person);
        return;
    }
    char plain[PLAIN_NAME_SIZE];
    logins_spell_plainly(person, plain, sizeof plain);
    char *after_comma = plain;
    char *before_comma = strsep(&after_comma, ",");
    OuterWords words = {0};
    take_words(after_comma, &words);
    take_words(before_comma, &words);
    if (words.last != NULL)
        snprintf(stem, STORED_NAME_MAX + 1, "%s.%s", words.first, words.last);
    else
        text_copy(stem, STORED_NAME_MAX + 1, words.first != NULL ? words.first : "user");
}

void logins_number(const char *stem, unsigned number, char login[STORED_NAME_MAX + 1])
{
    char digits[16] = "";
    if (number > 1)
        snprintf(digits, sizeof digits, "%u", number);
    snprintf(login, STORED_NAME_MAX + 1, "%.*s%s", STORED_NAME_MAX - (int)strlen(digits), stem,
             digits);
}
