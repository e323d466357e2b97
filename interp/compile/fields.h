/* The parts of FIELD, LSET, RSET and PRINT USING that dialects have alike. */
#ifndef INTERP_COMPILE_FIELDS_H
#define INTERP_COMPILE_FIELDS_H

#include "interp/compile/statements.h"
#include "interp/runtime/fields.h"

/* Each `,width AS string` after FIELD's channel, which is the top operand. `add` calls field_add.
 */
void compile_fields(Compiler *compiler, Native add);

/* A target that must be a string. Its subscripts stay as they are until it is used. */
Target compile_string_target(Compiler *compiler);

/* Overwrites the target with the string on the stack. `how` is as for field_justify. */
void emit_justify(Compiler *compiler, const Target *target, int32_t how);

/* The format after USING, which stays on the stack until emit_using_end. */
void compile_using_format(Compiler *compiler);

/* Prints the text up to the next field, before or after its value has been pushed. `print` prints a
 * string that it pops. */
void emit_using_text(Compiler *compiler, Native print);

/* Pops a value, and prints it in that field. */
void emit_using_value(Compiler *compiler, Native print);
void emit_using_end(Compiler *compiler, Native print);

#endif
