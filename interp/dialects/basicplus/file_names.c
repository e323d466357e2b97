/* The names of files. */
#include "interp/dialects/basicplus/basicplus.h"

Step basicplus_name_file(Machine *machine, Text name, FileRequest *request)
{
    return host_name_file(runtime_of(machine), request, name.start, name.length);
}
