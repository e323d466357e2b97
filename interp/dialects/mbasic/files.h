/* Sequential and random files, and PRINT USING. */
#ifndef INTERP_DIALECTS_MBASIC_FILES_H
#define INTERP_DIALECTS_MBASIC_FILES_H

#include "interp/compile/fields.h"
#include "interp/dialects/mbasic/mbasic.h"

enum {
    MBASIC_LAST_FILE = 15,
    MBASIC_BLOCK_SIZE = 128,
    MBASIC_END_OF_TEXT = 'Z' - '@'
};

/* What a statement needs a file to be open for. A random file will do for any. */
typedef enum {
    FOR_READING,
    FOR_WRITING,
    FOR_RECORDS,
    FOR_ANYTHING
} FileUse;

static inline uint32_t mbasic_blocks_in(uint32_t bytes)
{
    return (bytes + MBASIC_BLOCK_SIZE - 1) / MBASIC_BLOCK_SIZE;
}

static inline bool mbasic_is_random(Machine *machine, uint32_t number)
{
    return record_at(runtime_of(machine), number)->holds_text;
}

/* files.c */

/* Pushes a file's number, which may have a # before it. */
void mbasic_compile_file_number(Compiler *compiler);

/* Gives the number of a file that is open for that. */
Step mbasic_find_file(Machine *machine, Value value, FileUse use, uint32_t *number);

void mbasic_compile_open(Compiler *compiler);
void mbasic_compile_close(Compiler *compiler);
void mbasic_compile_reset(Compiler *compiler);
void mbasic_compile_kill(Compiler *compiler);
void mbasic_compile_name(Compiler *compiler);

/* file_list.c */
void mbasic_compile_files(Compiler *compiler);

/* file_output.c. The first compiles the `#n,` that may be next, and says whether it was. If so, the
 * second must end the statement. */
bool mbasic_accept_output(Compiler *compiler);
void mbasic_end_output(Compiler *compiler);
void mbasic_compile_write(Compiler *compiler);

/* file_input.c. The first two compile from the # on. */
void mbasic_compile_file_input(Compiler *compiler);
void mbasic_compile_file_line_input(Compiler *compiler);
Step mbasic_input_bytes(Machine *machine, const Instruction *instruction); /* b of them, from c */
Step mbasic_at_end(Machine *machine, const Instruction *instruction);

/* records.c */
void mbasic_compile_get(Compiler *compiler);
void mbasic_compile_put(Compiler *compiler);
void mbasic_compile_field(Compiler *compiler);
void mbasic_compile_lset(Compiler *compiler);
void mbasic_compile_rset(Compiler *compiler);
Step mbasic_location(Machine *machine, const Instruction *instruction);
Step mbasic_length_of_file(Machine *machine, const Instruction *instruction);

/* MKS$, CVS and their kin. c is the NumberType. */
Step mbasic_number_to_bytes(Machine *machine, const Instruction *instruction);
Step mbasic_bytes_to_number(Machine *machine, const Instruction *instruction);

/* using.c. The function compiles what follows USING, and says whether that holds the line. */
extern const UsingRules mbasic_using, mbasic4_using;
bool mbasic_compile_using(Compiler *compiler);

#endif
