/* BASIC-PLUS's channels, and PRINT USING. */
#ifndef INTERP_DIALECTS_BASICPLUS_FILES_H
#define INTERP_DIALECTS_BASICPLUS_FILES_H

#include "interp/compile/fields.h"
#include "interp/dialects/basicplus/basicplus.h"

enum {
    BASICPLUS_LAST_CHANNEL = 12,
    BASICPLUS_FLOAT_SIZE = 8
};

/* Channel.device. Channel 0 is always the keyboard. */
typedef enum {
    DEVICE_DISK,
    DEVICE_KEYBOARD,
    DEVICE_NULL
} Device;

/* file_names.c */
Device basicplus_device_named(Text name);

/* files.c */

/* Pushes a channel's number, which may have a # before it. */
void basicplus_compile_channel(Compiler *compiler);

/* Takes one of `words`, which end with NULL, after a comma or none, and gives its index; or -1. A
 * comma before anything else is the `fault`. */
int basicplus_take_option(Compiler *compiler, const char *const *words, Fault fault);

/* Gives the number of a channel that must be open. */
Step basicplus_find_channel(Machine *machine, Value value, uint32_t *number);
Device basicplus_device_on(Machine *machine, uint32_t number);

/* Fails unless the channel, which has a file, may write in it. */
Step basicplus_need_writer(Machine *machine, uint32_t number);

void basicplus_compile_open(Compiler *compiler);
void basicplus_compile_close(Compiler *compiler);
void basicplus_compile_kill(Compiler *compiler);
void basicplus_compile_name(Compiler *compiler);
Step basicplus_status(Machine *machine, const Instruction *instruction);

/* text_files.c. The first two compile the `#n,` that may be next, and say whether it was. If so,
 * the statement must end with print_statement_done. */
bool basicplus_accept_output(Compiler *compiler);
bool basicplus_accept_input(Compiler *compiler);

/* Takes the next line of the file that INPUT # has chosen, as the reply. */
Step basicplus_read_line(Machine *machine);

uint32_t basicplus_head_of(Machine *machine, uint32_t number);
void basicplus_write_record(const NumberFormat *format, const Record *record, RecordFile *file);

/* records.c */
void basicplus_compile_get(Compiler *compiler);
void basicplus_compile_put(Compiler *compiler);
void basicplus_compile_unlock(Compiler *compiler);
void basicplus_compile_field(Compiler *compiler);
void basicplus_compile_lset(Compiler *compiler);
void basicplus_compile_rset(Compiler *compiler);
Step basicplus_buffer_size(Machine *machine, const Instruction *instruction);
Step basicplus_bytes_read(Machine *machine, const Instruction *instruction);

/* file_numbers.c. The first two are for numbers as they lie in a file. */
void basicplus_pack(NumberType type, double number, char *bytes);
double basicplus_unpack(NumberType type, const char *bytes);

/* The CVT functions. c is the NumberType. */
Step basicplus_number_to_bytes(Machine *machine, const Instruction *instruction);
Step basicplus_bytes_to_number(Machine *machine, const Instruction *instruction);

/* virtual_arrays.c. The first compiles what follows DIM #. */
void basicplus_compile_virtual_arrays(Compiler *compiler);
Step basicplus_read_element(Machine *machine, const Array *array, uint64_t index, Value *number);
Step basicplus_write_element(Machine *machine, const Array *array, uint64_t index, Value number,
                             Text text);

/* MAT's algebra works on a copy of a virtual array. Copies it in if `index` is one, or back out. */
void basicplus_emit_copy_of_array(Compiler *compiler, int32_t index, bool to_file);

/* using.c. The function compiles what follows USING. */
extern const UsingRules basicplus_using;
void basicplus_compile_using(Compiler *compiler);

#endif
