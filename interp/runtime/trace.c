#include "interp/runtime/trace.h"

#include <stdio.h>

#include "interp/runtime/runtime.h"

/* Some dialects never end a line by themselves, and a printing terminal would not either. */
static uint32_t margin_of(const Runtime *runtime)
{
    enum {
        TELETYPE_WIDTH = 72
    };
    const uint32_t window = runtime->terminal.width != 0 ? runtime->terminal.width : TELETYPE_WIDTH;
    const uint32_t own = print_width(runtime);
    return own != 0 && own < window ? own : window;
}

Step trace_line(Machine *machine, unsigned line)
{
    Runtime *runtime = runtime_of(machine);
    TRY(print_terminal_ready(runtime));
    const OutputMode output = machine->output;
    machine->output.head = HEAD_TERMINAL;
    char mark[sizeof "[4294967295]"];
    const size_t length = (size_t)snprintf(mark, sizeof mark, "[%u]", line);
    if (print_head(runtime)->column + length >= margin_of(runtime))
        print_fresh_line(runtime);
    print_source(runtime, mark);
    machine->output = output;
    return STEP_NEXT;
}
