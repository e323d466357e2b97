#include "terminals/base/columns.h"

#include <locale.h>
#include <wchar.h>

#include <utf8proc.h>
#include <uv.h>

enum {
    FIRST_COMBINING = 0x300
};

/* The server's own locale says nothing of its users' terminals, and is usually plain C. */
static locale_t unicode;

static void open_unicode(void)
{
    unicode = newlocale(LC_CTYPE_MASK, "C.UTF-8", NULL);
}

static int width_of(utf8proc_int32_t code)
{
    static uv_once_t once = UV_ONCE_INIT;
    if (code < FIRST_COMBINING)
        return 1;
    uv_once(&once, open_unicode);
    if (unicode == NULL)
        return 1;
    locale_t before = uselocale(unicode);
    const int width = wcwidth((wchar_t)code);
    uselocale(before);
    return width < 0 ? 1 : width;
}

int columns_count(ColumnCounter *counter, uint8_t byte)
{
    if ((byte & 0xC0) != 0x80) {
        *counter = (ColumnCounter){{byte}, 1};
        return 1;
    }
    if (counter->length == 0 || counter->length == sizeof counter->bytes)
        return 0;
    counter->bytes[counter->length++] = byte;
    utf8proc_int32_t code;
    return utf8proc_iterate(counter->bytes, counter->length, &code) == counter->length
               ? width_of(code) - 1
               : 0;
}
