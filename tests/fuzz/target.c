#include "tests/fuzz/target.h"

#include <string.h>

bool dialect_leads_kin(const Dialect *dialect)
{
    size_t first = 0;
    while (!dialect_is_kin(dialect_at(first), dialect))
        first++;
    return dialect_at(first) == dialect;
}

bool target_at(size_t index, FuzzTarget *target)
{
    static const FuzzTarget *const others[] = {
        &telnet_target,      &editor_target,      &reader_target,    &settings_target,
        &disk_target,        &cdp1802_target,     &z80_target,       &mc6800_target,
        &compiler_target,    &web_target,         &messages_target,  &xmodem_receive_target,
        &xmodem_send_target, &altair_disk_target, &microsoft_target, &emulation_target};
    for (size_t i = 0; dialect_at(i) != NULL; i++) {
        if (dialect_leads_kin(dialect_at(i)) && index-- == 0) {
            *target = dialect_target(dialect_at(i));
            return true;
        }
    }
    if (index >= sizeof others / sizeof(const FuzzTarget *))
        return false;
    *target = *others[index];
    return true;
}

FuzzTarget target_named(const char *name)
{
    FuzzTarget target;
    for (size_t i = 0; target_at(i, &target); i++) {
        if (strcmp(target.name, name) == 0)
            return target;
    }
    fprintf(stderr, "There is no fuzz target '%s'.\n", name);
    exit(EXIT_FAILURE);
}
