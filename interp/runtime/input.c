#include "interp/runtime/input.h"

#include <string.h>

#include "interp/runtime/runtime.h"
#include "interp/text/characters.h"

/* Ends an exchange with the host if the answer has come. */
static bool take_answer(Input *input)
{
    if (!input->arrived)
        return false;
    input->asked = input->arrived = false;
    input->looks = 0;
    return true;
}

static Step check_in_time(Runtime *runtime)
{
    return runtime->input.timed_out ? fail(&runtime->machine, FAULT_TIMED_OUT) : STEP_NEXT;
}

Step input_line(Runtime *runtime, const char *prompt)
{
    Input *input = &runtime->input;
    if (take_answer(input))
        return check_in_time(runtime);
    if (!input->asked && prompt != NULL) {
        TRY(print_ready(runtime));
        print_words(runtime, prompt);
    }
    input->asked = true;
    return wait_for(&runtime->machine, BASIC_WANTS_LINE);
}

Step input_reply(Runtime *runtime, const char *prompt, unsigned longest)
{
    TRY(input_line(runtime, prompt));
    if (input_length(runtime) > longest)
        return fail_because(&runtime->machine, FAULT_LINE_TOO_LONG,
                            "A reply may have at most %u characters.", longest);
    return STEP_NEXT;
}

Step input_key(Runtime *runtime, uint8_t *key)
{
    Input *input = &runtime->input;
    if (take_answer(input)) {
        *key = input->key;
        return check_in_time(runtime);
    }
    input->asked = true;
    return wait_for(&runtime->machine, BASIC_WANTS_KEY);
}

void input_echo_key(Runtime *runtime, uint8_t key)
{
    if (!runtime->terminal.shows_own_keys)
        print_raw(runtime, (const char *)&key, 1);
}

Step input_record(Runtime *runtime, uint32_t channel)
{
    Input *input = &runtime->input;
    TRY(channel_read_line(runtime, channel, input->line, sizeof input->line));
    input->at = 0;
    input->overflowed = false;
    return STEP_NEXT;
}

void input_abandon(Runtime *runtime)
{
    Input *input = &runtime->input;
    input->asked = input->arrived = input->holds_line = input->timed_out = false;
}

size_t input_length(const Runtime *runtime)
{
    return runtime->input.overflowed ? SIZE_MAX : character_count(runtime->input.line);
}

Scanner input_scanner(const Runtime *runtime)
{
    return (Scanner){runtime->input.line, runtime->input.at, runtime->scan};
}

void input_advance(Runtime *runtime, const Scanner *scanner)
{
    runtime->input.at = scanner->at;
}

bool input_is_spent(const Runtime *runtime)
{
    Scanner scanner = input_scanner(runtime);
    return scan_peek(&scanner) == '\0';
}

Step input_begin(Machine *machine, const Instruction *instruction)
{
    (void)instruction;
    Input *input = &runtime_of(machine)->input;
    input->line[0] = '\0';
    input->at = 0;
    input->restart = machine->pc;
    runtime_of(machine)->print.is_muted = false;
    return STEP_NEXT;
}
