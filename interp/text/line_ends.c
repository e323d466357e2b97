#include "interp/text/line_ends.h"

#include "interp/text/byte_codes.h"

static bool is_return_or_feed(char c)
{
    return c == '\r' || c == '\n';
}

static size_t after_returns(const char *text, size_t length, size_t at)
{
    while (at < length && text[at] == '\r')
        at++;
    return at;
}

/* Where the break at `at` ends. Its LF has a CR after it, unless that belongs to a CR LF: two
 * breaks in a row look like one of those, but for the second CR. */
static size_t after_break(const char *text, size_t length, size_t at)
{
    if (text[at] == '\r')
        return after_returns(text, length, at);
    const bool has_return = at + 1 < length && text[at + 1] == '\r';
    const bool is_pair =
        at + 2 < length && text[at + 2] == '\n' && (at + 3 == length || text[at + 3] != '\r');
    return at + 1 + (has_return && !is_pair);
}

static LineExtent plain_extent(const char *text, size_t length, size_t at)
{
    size_t end = at;
    while (end < length && !is_return_or_feed(text[end]))
        end++;
    const size_t next = after_returns(text, length, end);
    if (next < length && text[next] == '\n')
        return (LineExtent){end, next + 1, 1};
    return (LineExtent){end, next, (unsigned)(next - end)};
}

static bool ends_in_pair(const char *text, LineExtent extent)
{
    return extent.next > extent.end && text[extent.end] == '\r' && text[extent.next - 1] == '\n';
}

bool line_ends_are_pairs(const char *text, size_t length)
{
    for (size_t at = 0; at < length;) {
        const LineExtent extent = line_extent(text, length, at, true);
        if (ends_in_pair(text, extent))
            return true;
        at = extent.next;
    }
    return false;
}

LineExtent line_extent(const char *text, size_t length, size_t at, bool has_breaks)
{
    LineExtent extent = plain_extent(text, length, at);
    /* A break with nothing before it, or nothing after, continues no line. */
    while (has_breaks && extent.end > at && extent.next < length && !ends_in_pair(text, extent)) {
        const unsigned count = extent.count;
        extent = plain_extent(text, length, after_break(text, length, extent.end));
        extent.count += count;
    }
    return extent;
}

void line_join(const char *line, size_t length, Buffer *joined)
{
    bool is_quoted = false;
    for (size_t at = 0; at < length;) {
        if (is_return_or_feed(line[at])) {
            byte_codes_write_break(joined, is_quoted);
            at += line[at] == '\n' && at + 1 < length && line[at + 1] == '\r' ? 2 : 1;
        } else {
            is_quoted ^= line[at] == '"';
            buffer_add_byte(joined, line[at++]);
        }
    }
}
