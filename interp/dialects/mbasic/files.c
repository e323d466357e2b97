#include "interp/dialects/mbasic/mbasic.h"

Step mbasic_name_file(Machine *machine, Text name, FileRequest *request)
{
    return host_name_file(runtime_of(machine), request, name.start, name.length);
}

Step mbasic_close_files(Machine *machine)
{
    return channels_close_from(runtime_of(machine), 0);
}
