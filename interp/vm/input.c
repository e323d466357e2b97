#include "interp/vm/input.h"

#include <string.h>

#include "interp/text/characters.h"
#include "interp/vm/machine.h"

/* Ends an exchange with the host if the answer has come. */
static bool take_answer(Input *input)
{
    if (!input->arrived)
        return false;
    input->asked = input->arrived = false;
    return true;
}

Step input_line(Basic *basic, const char *prompt)
{
    Input *input = &basic->input;
    if (take_answer(input))
        return STEP_NEXT;
    if (!input->asked && prompt != NULL) {
        TRY(print_ready(basic));
        print_words(basic, prompt);
    }
    input->asked = true;
    return wait_for(basic, BASIC_WANTS_LINE);
}

Step input_key(Basic *basic, uint8_t *key)
{
    Input *input = &basic->input;
    if (take_answer(input)) {
        *key = input->key;
        return STEP_NEXT;
    }
    input->asked = true;
    return wait_for(basic, BASIC_WANTS_KEY);
}

Step input_record(Basic *basic, uint32_t channel)
{
    Input *input = &basic->input;
    TRY(channel_read_line(basic, channel, input->line, sizeof input->line));
    input->at = 0;
    input->overflowed = false;
    return STEP_NEXT;
}

size_t input_length(const Basic *basic)
{
    return basic->input.overflowed ? SIZE_MAX : character_count(basic->input.line);
}

Scanner input_scanner(const Basic *basic)
{
    return (Scanner){basic->input.line, basic->input.at, &basic->dialect->syntax.scan};
}

void input_advance(Basic *basic, const Scanner *scanner)
{
    basic->input.at = scanner->at;
}

bool input_is_spent(const Basic *basic)
{
    Scanner scanner = input_scanner(basic);
    return scan_peek(&scanner) == '\0';
}

Step input_begin(Basic *basic, const Instruction *instruction)
{
    (void)instruction;
    Input *input = &basic->input;
    input->line[0] = '\0';
    input->at = 0;
    input->restart = basic->pc;
    return STEP_NEXT;
}
