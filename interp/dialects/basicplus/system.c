/* SYS, whose string starts with the number of a service. */
#include <string.h>

#include "interp/dialects/basicplus/basicplus.h"

typedef enum {
    CANCEL_CONTROL_O = 0,
    ECHO_ON = 2,
    ECHO_OFF = 3,
    READ_ONE_KEY = 4,
    END_QUIETLY = 5,
    MONITOR_CALL = 6,
    GET_COMMON = 7,
    PUT_COMMON = 8,
    END_AND_ERASE = 9,
    DROP_TYPE_AHEAD = 11
} Service;

/* The second character of a MONITOR_CALL. */
enum {
    GET_MESSAGE = 9,
    TRAP_CONTROL_C = UINT8_MAX + 1 - 7
};

static uint8_t byte_at(Text text, size_t index)
{
    return index < text.length ? (uint8_t)text.start[index] : 0;
}

static Step call_monitor(Machine *machine)
{
    enum {
        ANSWER_SIZE = 30,
        MESSAGE_START = 2
    };
    const Text call = string_pop(machine);
    char answer[ANSWER_SIZE] = {0};
    if (byte_at(call, 1) == GET_MESSAGE) {
        const char *message = basicplus_errors[byte_at(call, 2) % BASICPLUS_ERROR_COUNT].name;
        memcpy(answer + MESSAGE_START, message, strnlen(message, ANSWER_SIZE - MESSAGE_START));
    } else if (byte_at(call, 1) == TRAP_CONTROL_C) {
        ((BasicPlus *)machine->own)->traps_control_c = true;
    } else {
        return fail(machine, BASICPLUS_SYS);
    }
    return string_push(machine, answer, sizeof answer);
}

static void put_common(BasicPlus *own, Text call)
{
    const Text text = text_left((Text){call.start + 1, call.length - 1}, sizeof own->common);
    memcpy(own->common, text.start, text.length);
    own->common_length = (uint8_t)text.length;
}

/* Unless a service has an answer, its argument stays on the stack as the result. */
Step basicplus_system_call(Machine *machine, const Instruction *instruction)
{
    Runtime *runtime = runtime_of(machine);
    BasicPlus *own = machine->own;
    const Text call = string_peek(machine, 0);
    switch (byte_at(call, 0)) {
    case CANCEL_CONTROL_O:
        runtime->print.is_muted = false;
        return STEP_NEXT;
    case ECHO_ON:
    case ECHO_OFF:
        runtime->input.is_hidden = byte_at(call, 0) == ECHO_OFF;
        return STEP_NEXT;
    case READ_ONE_KEY:
        own->wants_key = true;
        return STEP_NEXT;
    case END_QUIETLY:
        own->hides_prompt = true;
        return machine_end(machine, ENDING_END);
    case MONITOR_CALL:
        return call_monitor(machine);
    case GET_COMMON:
        string_pop(machine);
        return string_push(machine, own->common, own->common_length);
    case PUT_COMMON:
        put_common(own, call);
        return STEP_NEXT;
    case END_AND_ERASE:
        TRY(channels_close_from(runtime, 0));
        return command_scratch(machine, instruction);
    case DROP_TYPE_AHEAD:
        runtime->input.drops_type_ahead = true;
        return STEP_NEXT;
    default:
        return fail(machine, BASICPLUS_SYS);
    }
}
