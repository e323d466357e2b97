#include "interp/rca_compiler/survey.h"

#include "interp/rca_compiler/statements.h"

static void mark(Survey *survey, int32_t number, unsigned bits)
{
    if (number > 0 && number <= INT16_MAX)
        survey->lines[number] |= (uint8_t)bits;
}

static void survey_instruction(Survey *survey, const LineParser *parser,
                               const Instruction *instruction)
{
    if (instruction->opcode == OP_NATIVE)
        survey->uses |= native_uses(parser_native_name(parser, instruction));
    else if (instruction->opcode == OP_RETURN)
        survey->uses |= USES_RETURN;
    else if (instruction->opcode == OP_GOSUB)
        mark(survey, instruction->c, LINE_IS_CALLED);
    else if (parser_is_jump(instruction))
        mark(survey, instruction->c, LINE_IS_JUMPED_TO);
}

void survey_line(Survey *survey, const LineParser *parser, const ParsedLine *line)
{
    if (line->kind == LINE_TABLE) {
        survey->uses |= USES_TABLE;
        survey->last_table_line = line->entry.number;
        for (uint32_t i = 0; i < line->table_count; i++)
            mark(survey, line->table[i], LINE_IS_IN_TABLE);
        return;
    }
    mark(survey, line->entry.number, LINE_EXISTS);
    for (uint32_t i = 0; i < line->count; i++)
        survey_instruction(survey, parser, &line->instructions[i]);
}

bool survey_has_line(const Survey *survey, int32_t number)
{
    return number > 0 && number <= INT16_MAX && (survey->lines[number] & LINE_EXISTS) != 0;
}

bool survey_is_tabled(const Survey *survey, int32_t number)
{
    return (survey->uses & USES_COMPUTED_JUMP) != 0 && survey_has_line(survey, number) &&
           ((survey->uses & USES_TABLE) == 0 || (survey->lines[number] & LINE_IS_IN_TABLE) != 0);
}

bool survey_is_entered(const Survey *survey, int32_t number)
{
    return (survey->uses & USES_ASSEMBLY) != 0 || survey_is_tabled(survey, number) ||
           (survey->lines[number] & (LINE_IS_JUMPED_TO | LINE_IS_CALLED)) != 0;
}
