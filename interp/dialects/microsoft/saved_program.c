#include "interp/dialects/microsoft/saved_program.h"

enum {
    MARK_PLAIN = 0xFF,
    MARK_PROTECTED = 0xFE,
    MARK_CASSETTE = 0xD3,
    MARKS_OF_8K = 3,
    MARKS_OF_EXTENDED = 10,

    LINK_SIZE = 2,
    NUMBER_SIZE = 2,
    MEMORY_SIZE = 0x10000,
    CPM_BLOCK_SIZE = 128,

    CODE_ZERO = 0x11, /* the digits have a code each */
    CODE_NINE = 0x1A,
    TOKEN_BEFORE_CVI = TOKEN_FUNCTIONS | 0xAA,
};

/* Bytes. */

static uint8_t unprotect(uint8_t byte, size_t at)
{
    static const uint8_t short_key[] = {0x2F, 0xC1, 0xFE, 0x7B, 0x84, 0x6E,
                                        0x02, 0x78, 0x3B, 0xD7, 0x4A};
    static const uint8_t long_key[] = {0xE1, 0x87, 0x23, 0x34, 0x58, 0x87, 0x99,
                                       0x26, 0x65, 0x86, 0x1E, 0xD7, 0xFB};
    const size_t j = at % sizeof short_key;
    const size_t k = at % sizeof long_key;
    const size_t mixed = (byte - (sizeof short_key - j)) ^ short_key[j] ^ long_key[k];
    return (uint8_t)(mixed + sizeof long_key - k);
}

/* A number of `size` bytes, the lowest first. Past the end, `*at` goes on and the bytes are 0. */
static uint64_t take(const SavedProgram *program, size_t *at, size_t size)
{
    uint64_t value = 0;
    for (size_t i = 0; i < size; i++, ++*at) {
        if (*at < program->length) {
            const uint8_t byte = program->bytes[*at];
            value |= (uint64_t)(program->is_protected ? unprotect(byte, *at) : byte) << 8 * i;
        }
    }
    return value;
}

/* Lines. */

/* The piece of a statement that starts with `byte`. */
static Piece take_piece(const SavedProgram *program, size_t *at, uint8_t byte)
{
    static const struct {
        PieceKind kind;
        size_t size;
    } constants[' '] = {
        [0x0B] = {PIECE_OCTAL, 2},  [0x0C] = {PIECE_HEX, 2},   [0x0E] = {PIECE_WHOLE, 2},
        [0x0F] = {PIECE_WHOLE, 1},  [0x1C] = {PIECE_WHOLE, 2}, [0x1D] = {PIECE_SINGLE, 4},
        [0x1F] = {PIECE_DOUBLE, 8},
    };
    if (program->release == MICROSOFT_8K || (byte >= ' ' && byte != TOKEN_FUNCTION))
        return (Piece){byte >= TOKEN_FIRST ? PIECE_TOKEN : PIECE_CHARACTER, byte};
    if (byte == TOKEN_FUNCTION) {
        /* In a damaged line, the zero that ends it may be next. */
        const uint64_t second = take(program, at, 1);
        *at -= second == 0;
        const uint64_t token = TOKEN_FUNCTIONS | second;
        return (Piece){PIECE_TOKEN,
                       token + (program->has_lower_disk_tokens && token >= TOKEN_BEFORE_CVI &&
                                second != TOKEN_FUNCTION)};
    }
    if (byte >= CODE_ZERO && byte <= CODE_NINE)
        return (Piece){PIECE_WHOLE, byte - CODE_ZERO};
    if (constants[byte].size > 0)
        return (Piece){constants[byte].kind, take(program, at, constants[byte].size)};
    return (Piece){PIECE_CHARACTER, byte};
}

static bool is_word(const SavedProgram *program, Piece piece, const char *word)
{
    return piece.kind == PIECE_TOKEN &&
           microsoft_token_is(program->release, (unsigned)piece.value, word);
}

bool saved_program_line(const SavedProgram *program, size_t *at, SavedLine *line)
{
    size_t next = *at;
    line->link = (unsigned)take(program, &next, LINK_SIZE);
    line->number = (unsigned)take(program, &next, NUMBER_SIZE);
    line->count = 0;
    if (line->link == 0)
        return false;
    PieceKind unquoted = PIECE_CHARACTER;
    bool is_quoted = false;
    for (uint8_t byte; (byte = (uint8_t)take(program, &next, 1)) != 0;) {
        if (line->count == SAVED_PIECES_MAX)
            return false;
        if (unquoted == PIECE_DATA && byte == ':' && !is_quoted)
            unquoted = PIECE_CHARACTER;
        Piece piece = {is_quoted && byte != '"' ? PIECE_QUOTED : unquoted, byte};
        is_quoted ^= byte == '"' && unquoted != PIECE_REMARK;
        if (piece.kind == PIECE_CHARACTER)
            piece = take_piece(program, &next, byte);
        if (is_word(program, piece, "REM") || is_word(program, piece, "'"))
            unquoted = PIECE_REMARK;
        else if (is_word(program, piece, "DATA"))
            unquoted = PIECE_DATA;
        line->pieces[line->count++] = piece;
    }
    if (next > program->length)
        return false;
    *at = next;
    return true;
}

/* The whole file. */

/* What a walk through the lines has found. */
typedef struct {
    size_t lines, sound_links;
    bool ends_as_text; /* the last line does */
    bool has_extended_statement, has_extended_function, has_cpm_word, opens_files;
} Survey;

static void note_token(Survey *survey, unsigned token)
{
    const bool is_extended = microsoft_word(MICROSOFT_EXTENDED, token) != NULL;
    const bool is_cpm = microsoft_word(MICROSOFT_CPM, token) != NULL;
    survey->has_cpm_word |= is_cpm && !is_extended;
    survey->has_extended_statement |= is_extended && !is_cpm && token < TOKEN_FUNCTIONS;
    survey->has_extended_function |= is_extended && !is_cpm && token >= TOKEN_FUNCTIONS;
    survey->opens_files |= microsoft_token_is(MICROSOFT_CPM, token, "OPEN");
}

/* Whether it is a line end or a rub-out, with any parity. */
static bool is_end_of_text(Piece piece)
{
    const uint64_t code = piece.value & 0x7F;
    return piece.kind <= PIECE_TOKEN && (code == '\r' || code == '\n' || code == 0x7F);
}

static Survey walk(SavedProgram *program)
{
    Survey survey = {0};
    SavedLine line;
    size_t at = 0;
    size_t start = 0;
    for (unsigned link = 0; saved_program_line(program, &at, &line); link = line.link, start = at) {
        if (survey.lines++ > 0 && line.link == link + (at - start))
            survey.sound_links++;
        else if (survey.lines > 1 && program->last_sound == NO_SAVED_LINE)
            program->last_sound = program->last_line;
        program->last_line = (int32_t)line.number;
        survey.ends_as_text = line.count == 0 || is_end_of_text(line.pieces[line.count - 1]);
        for (size_t i = 0; i < line.count; i++) {
            if (line.pieces[i].kind == PIECE_TOKEN)
                note_token(&survey, (unsigned)line.pieces[i].value);
        }
    }
    /* Disk BASIC may save only the first byte of the last link. */
    program->is_whole = line.link == 0 && at < program->length;
    return survey;
}

/* A tape's leader and UTF-16 start with the same marks, so it is the links that show a program.
 * Real files have a stray one here and there. A lone line has none to compare. */
static bool is_program(const SavedProgram *program, const Survey *survey)
{
    if (survey->lines == 1)
        return program->is_whole && !survey->ends_as_text;
    return survey->sound_links > 0 && 2 * survey->sound_links >= survey->lines - 1;
}

/* The disk BASICs share their form, and nearly all their tokens. But CP/M fills out a file's last
 * block, where Altair Disk BASIC keeps its length. */
static void tell_disk_release(SavedProgram *program, const Survey *survey, size_t file_length)
{
    const bool may_lack_byte = program->last_sound != NO_SAVED_LINE;
    const bool fills_blocks = (file_length + may_lack_byte) % CPM_BLOCK_SIZE <= may_lack_byte;
    const bool is_cpm =
        program->is_protected ||
        (!survey->has_extended_statement &&
         (survey->has_cpm_word ||
          (fills_blocks && (!survey->has_extended_function || survey->opens_files))));
    program->release = is_cpm ? MICROSOFT_CPM : MICROSOFT_EXTENDED;
    program->has_lower_disk_tokens = is_cpm && survey->has_extended_function;
}

bool saved_program_open(const uint8_t *bytes, size_t length, SavedProgram *program)
{
    size_t marks = 0;
    while (marks < length && bytes[marks] == MARK_CASSETTE)
        marks++;
    const bool is_cassette = marks >= MARKS_OF_8K;
    if (marks == length || (!is_cassette && bytes[0] != MARK_PLAIN && bytes[0] != MARK_PROTECTED))
        return false;

    /* A cassette's marks have a name of one letter after them. */
    const size_t heading = is_cassette ? marks + 1 : 1;
    *program = (SavedProgram){
        bytes + heading,
        length - heading < MEMORY_SIZE ? length - heading : MEMORY_SIZE,
        .is_protected = bytes[0] == MARK_PROTECTED,
        .release = is_cassette && marks < MARKS_OF_EXTENDED ? MICROSOFT_8K : MICROSOFT_EXTENDED,
        .last_line = NO_SAVED_LINE,
        .last_sound = NO_SAVED_LINE,
    };
    const Survey survey = walk(program);
    if (!is_cassette)
        tell_disk_release(program, &survey, length);
    return is_program(program, &survey);
}
