/* What the compiler knows of the line in hand, and of those before it. */
#ifndef INTERP_DIALECTS_BASICPLUS_LINE_H
#define INTERP_DIALECTS_BASICPLUS_LINE_H

#include "interp/dialects/basicplus/basicplus.h"

/* Words: words.c. */

typedef struct {
    bool extends;
    bool is_lenient; /* the extensions are allowed */
} Reading;

enum {
    ILLEGAL_SYMBOL = '?',
    STRING_FILLER = '_'
};

/* A line with every word in its own column. Names are marked for basicplus_scan_name, strings are
 * blanked out between double quotes, and each sign has one spelling. It ends at a remark, after
 * DATA, or with an ILLEGAL_SYMBOL. */
typedef struct {
    char text[ENTRY_SIZE];
    bool has_remark;
} PreparedLine;

void basicplus_prepare(Scanner source, Reading reading, PreparedLine *line);

/* The survey of the program, which grows as its lines are compiled: survey.c. */

/* Compilation.mode. */
enum {
    MODE_AS_COMMANDED,
    MODE_EXTEND,
    MODE_NO_EXTEND
};

typedef enum {
    FINDING_WARNING,
    FINDING_FAULTY_LINE,
    FINDING_UNPAIRED, /* which is not told until RUN */
} FindingKind;

typedef struct {
    FindingKind kind;
    Fault fault;
    uint16_t line;
    uint8_t column;
} Finding;

typedef enum {
    LOOP_ONCE, /* IF or UNLESS as a modifier */
    LOOP_TESTED,
    LOOP_COUNTED,
} LoopKind;

typedef struct {
    LoopKind kind;
    Register variable; /* NO_REGISTER for none */
    bool is_integer;
    Register limit; /* the step is in the next */
    Address top;
    Address exit; /* the jump that leaves it */
    uint16_t line;
    uint32_t outer; /* as Survey.innermost */
} Loop;

/* What has been seen of an array or a function. */
typedef struct {
    bool is_known;
    bool is_declared;          /* by DIM or DEF */
    uint8_t count;             /* of subscripts or arguments */
    uint8_t strings, integers; /* a bit for each argument that is one */
    uint16_t rows, columns;    /* from DIM */
    FilePlace in_file;
} Note;

typedef struct {
    VECTOR(Finding) findings; /* in the order of their lines, until the program's end is reached */
    VECTOR(Note) arrays, functions; /* by index */

    VECTOR(Loop) loops; /* all that a FOR, WHILE or UNTIL has opened */
    uint32_t innermost; /* the index of the one that is open, plus one; or 0 */

    /* The function whose FNEND is awaited. */
    struct {
        bool is_open;
        int32_t index;
        Name result;
        uint16_t line;
        Address over;
    } block;
} Survey;

enum {
    /* As many as a line has room for. */
    NOTES_PER_LINE = BASIC_LINE_MAX / 2,
    NESTING_PER_LINE = BASIC_LINE_MAX / 4,
};

typedef struct {
    SymbolClass class;
    int32_t index;
    Note was;
} NoteChange;

/* Compiler.own. */
typedef struct {
    Survey *survey;
    const char *source;
    Reading reading;
    PreparedLine prepared;

    Fault fault; /* the first mistake */
    size_t column;
    const Keyword *keyword; /* of the statement in hand, or NULL */

    NoteChange changes[NOTES_PER_LINE];
    size_t change_count;
    uint32_t restart; /* the index of the statement that RESUME would go back to */
} LineState;

static inline LineState *line_of(const Compiler *compiler)
{
    return compiler->own;
}

/* NULL if there is no memory. */
Survey *basicplus_survey(Compilation *compilation);

/* That of the code which is running; NULL if none was needed. */
const Survey *basicplus_last_survey(Machine *machine);

void basicplus_add_finding(Compiler *compiler, FindingKind kind, Fault fault, uint16_t line);

/* Gives a note to be changed, or NULL after a mistake. */
Note *basicplus_change_note(Compiler *compiler, SymbolClass class, int32_t index);

/* All that compiling changes, so that it can be taken back. */
typedef struct {
    Scanner scan;
    Origin origin;
    Address line_skips;
    CodeMark code;
    uint32_t data, references, restart;
    size_t changes;
    unsigned mode;
    Survey survey; /* of its vectors, only the counts are good */
} Snapshot;

Snapshot basicplus_snapshot(const Compiler *compiler);
void basicplus_go_back(Compiler *compiler, const Snapshot *snapshot);

/* Statements in a line: line.c. */

void basicplus_compile_statements(Compiler *compiler);

/* Pushes an expression that must be an integer. */
void basicplus_compile_condition(Compiler *compiler);

/* Loops: loops.c. */

bool basicplus_sees_modifier(const Compiler *compiler);

/* The code before and after what a modifier governs. The first takes its keyword too. */
Loop basicplus_open_modifier(Compiler *compiler);
void basicplus_close_loop(Compiler *compiler, const Loop *loop);

/* DIM and DEF: declarations.c. */

/* Gives the machine's arrays the shapes that the notes have for them. */
void basicplus_shape_arrays(Compiler *compiler);

/* Compiles a function's name, inside its own DEF, as its result so far; or is false. */
bool basicplus_accept_own_result(Compiler *compiler);

#endif
