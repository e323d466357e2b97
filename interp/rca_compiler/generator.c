#include "interp/rca_compiler/generator.h"

#include <stdio.h>

static const int pointer_registers[POINTER_COUNT] = {7, 9, 11};

/* Pointers. */

static int find_pointer(const Generator *generator, Location place)
{
    for (int i = 0; i < POINTER_COUNT; i++) {
        if (generator->pointers[i].variable == place.value)
            return i;
    }
    return -1;
}

void point_at(Generator *generator, Location place, Half half)
{
    if (place.kind != LOCATION_VARIABLE)
        return;
    int which = find_pointer(generator, place);
    if (which < 0) {
        which = 0;
        for (int i = 1; i < POINTER_COUNT; i++) {
            if (generator->pointers[i].last_used < generator->pointers[which].last_used)
                which = i;
        }
        CODE(generator, "LDI <V%c%s", place.value, half == BYTE_LOW ? "+1" : "");
        CODE(generator, "PLO R%d", pointer_registers[which]);
        generator->pointers[which] = (Pointer){(char)place.value, half};
    }
    generator->pointers[which].last_used = ++generator->pointer_uses;
}

int reach_byte(Generator *generator, Location place, Half half)
{
    const int which = find_pointer(generator, place);
    assert(which >= 0);
    Pointer *pointer = &generator->pointers[which];
    if (pointer->half != half)
        CODE(generator, "%s R%d", half == BYTE_LOW ? "INC" : "DEC", pointer_registers[which]);
    pointer->half = half;
    return pointer_registers[which];
}

void forget_pointers(Generator *generator)
{
    for (int i = 0; i < POINTER_COUNT; i++)
        generator->pointers[i] = (Pointer){0};
}

/* Bytes. */

void load_byte(Generator *generator, Location place, Half half)
{
    if (place.kind == LOCATION_CONSTANT) {
        CODE(generator, "LDI %d", byte_of(place.value, half));
    } else if (place.kind == LOCATION_VARIABLE) {
        const int pointer = reach_byte(generator, place, half);
        CODE(generator, "LDN R%d", pointer);
    } else if (place.kind == LOCATION_REGISTER) {
        CODE(generator, "%s RA", half == BYTE_LOW ? "GLO" : "GHI");
    } else {
        CODE(generator, "INC R2");
        CODE(generator, "LDN R2");
    }
}

void store_byte(Generator *generator, Location place, Half half)
{
    if (place.kind == LOCATION_VARIABLE) {
        const int pointer = reach_byte(generator, place, half);
        CODE(generator, "STR R%d", pointer);
    } else {
        CODE(generator, "%s RA", half == BYTE_LOW ? "PLO" : "PHI");
    }
}

void combine_byte(Generator *generator, ByteOperation operation, Location place, Half half)
{
    assert(place.kind != LOCATION_REGISTER);
    if (place.kind == LOCATION_CONSTANT) {
        CODE(generator, "%s %d", operation.on_constant, byte_of(place.value, half));
        return;
    }
    if (place.kind == LOCATION_STACK)
        CODE(generator, "INC R2");
    select_x(generator,
             place.kind == LOCATION_STACK ? R_STACK : reach_byte(generator, place, half));
    CODE(generator, "%s", operation.on_memory);
}

/* Values. */

Location take_location(Generator *generator, Register operand)
{
    if (operand == NO_REGISTER)
        return (Location){LOCATION_NONE};
    if (operand < 0)
        return constant_location(generator->parser->machine.variables.registers[operand].whole);
    if (operand >= TEMPORARY_COUNT)
        return (Location){LOCATION_VARIABLE, parser_variable(generator->parser, operand)};
    const Location place = generator->temporaries[operand];
    generator->temporaries[operand].kind = LOCATION_NONE;
    return place;
}

void free_value_register(Generator *generator)
{
    for (int i = 0; i < TEMPORARY_COUNT; i++) {
        if (generator->temporaries[i].kind != LOCATION_REGISTER)
            continue;
        select_x(generator, R_STACK);
        CODE(generator, "GHI RA");
        CODE(generator, "STXD");
        CODE(generator, "GLO RA");
        CODE(generator, "STXD");
        generator->temporaries[i].kind = LOCATION_STACK;
    }
}

void put_result(Generator *generator, Register result, Location place)
{
    if (result < TEMPORARY_COUNT) {
        generator->temporaries[result] = place;
        return;
    }
    const Location variable = take_location(generator, result);
    if (place.kind == LOCATION_VARIABLE && place.value == variable.value)
        return;
    point_at(generator, place, BYTE_LOW);
    point_at(generator, variable, BYTE_LOW);
    load_byte(generator, place, BYTE_LOW);
    store_byte(generator, variable, BYTE_LOW);
    if (place.kind != LOCATION_CONSTANT ||
        byte_of(place.value, BYTE_HIGH) != byte_of(place.value, BYTE_LOW))
        load_byte(generator, place, BYTE_HIGH);
    store_byte(generator, variable, BYTE_HIGH);
}

void load_register(Generator *generator, int number, Location place)
{
    if (place.kind == LOCATION_REGISTER && number == R_VALUE)
        return;
    if (place.kind == LOCATION_VARIABLE) {
        point_at(generator, place, BYTE_HIGH);
        const int pointer = reach_byte(generator, place, BYTE_HIGH);
        CODE(generator, "LDA R%d", pointer);
        CODE(generator, "PHI R%d", number);
        CODE(generator, "LDN R%d", pointer);
        CODE(generator, "PLO R%d", number);
        generator->pointers[find_pointer(generator, place)].half = BYTE_LOW;
        return;
    }
    load_byte(generator, place, BYTE_LOW);
    CODE(generator, "PLO R%d", number);
    if (place.kind != LOCATION_CONSTANT ||
        byte_of(place.value, BYTE_HIGH) != byte_of(place.value, BYTE_LOW))
        load_byte(generator, place, BYTE_HIGH);
    CODE(generator, "PHI R%d", number);
}

void load_registers(Generator *generator, const Location *places, const int *registers,
                    size_t count)
{
    free_value_register(generator);
    for (size_t i = count; i-- > 0;) {
        if (is_computed(places[i]))
            load_register(generator, registers[i], places[i]);
    }
    for (size_t i = 0; i < count; i++) {
        if (!is_computed(places[i]))
            load_register(generator, registers[i], places[i]);
    }
}

/* Control. */

void select_x(Generator *generator, int number)
{
    if (generator->x != number)
        CODE(generator, "SEX R%d", number);
    generator->x = number;
}

void call(Generator *generator, const char *routine)
{
    CODE(generator, "SEP R4");
    CODE(generator, "DW %s", routine);
    generator->x = R_STACK;
    forget_pointers(generator);
}

void call_with_line(Generator *generator, const char *routine)
{
    call(generator, routine);
    CODE(generator, "DW %d", generator->line);
}

void branch(Generator *generator, const char *mnemonic, const char *label)
{
    select_x(generator, R_STACK);
    CODE(generator, "%s %s", mnemonic, label);
}

void make_label(Generator *generator, char label[LABEL_SIZE])
{
    snprintf(label, LABEL_SIZE, "L%d_%u", generator->line, ++generator->label_count);
}

void put_label(Generator *generator, const char *label)
{
    select_x(generator, R_STACK);
    assembler_add(generator->assembler, "%s:", label);
    forget_pointers(generator);
    generator->is_reachable = true;
}
