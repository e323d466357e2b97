#include "server/admin/allocation.h"

#include <string.h>
#include <strings.h>

static const struct {
    const char *key;
    size_t offset;
    Unit unit;
    int64_t least, most;
} limits[] = {
    {"quota", offsetof(Account, disk_quota), UNIT_BYTES, 0, DISK_QUOTA_MAX},
    {"work-area", offsetof(Account, work_area), UNIT_BYTES, WORK_AREA_MIN, WORK_AREA_MAX},
    {"terminals", offsetof(Account, terminals), UNIT_COUNT, 1, TERMINALS_MAX},
    {"cpu-limit", offsetof(Account, cpu_limit), UNIT_SECONDS, 0, SECONDS_MAX},
};

bool allocation_has(const char *key)
{
    return text_list_has("dialect,dialects,group,librarian,no-librarian,locked,quota,work-area,"
                         "terminals,cpu-limit",
                         key);
}

static bool means_none(const char *value)
{
    return value[0] == '\0' || text_list_has("none,default,all", value);
}

static bool set_dialects(Account *account, const char *value, char why[SETTINGS_WHY_MAX])
{
    account->dialects[0] = '\0';
    if (value[0] == '\0' || text_list_has("all,default", value))
        return true;
    for (value += strspn(value, ",; "); *value != '\0'; value += strspn(value, ",; ")) {
        char name[STORED_NAME_MAX + 1];
        const size_t length = strcspn(value, ",; ");
        snprintf(name, sizeof name, "%.*s", (int)length, value);
        value += length;
        if (!server_setting_checks.dialect(name, why))
            return false;
        const size_t used = strlen(account->dialects);
        if (!text_list_has(account->dialects, name))
            snprintf(account->dialects + used, sizeof account->dialects - used, "%s%s",
                     used > 0 ? "," : "", dialect_name(dialect_find(name)));
    }
    return true;
}

static bool set_switch(Account *account, const char *key, const char *value,
                       char why[SETTINGS_WHY_MAX])
{
    bool on = false;
    snprintf(why, SETTINGS_WHY_MAX, "%s must be yes or no, not '%.40s'", key, value);
    if (!value_read_switch(value, &on))
        return false;
    if (strcmp(key, "locked") == 0)
        account->locked = on;
    else
        account->librarian = on == (strcmp(key, "librarian") == 0);
    return true;
}

static bool set_login_program(Account *account, const char *value, char why[SETTINGS_WHY_MAX])
{
    const bool is_none = strcasecmp(value, "none") == 0;
    TEXT_COPY(account->login_program, is_none ? "" : value);
    text_upper_case(account->login_program);
    snprintf(why, SETTINGS_WHY_MAX,
             "run: '%.40s' is not a program's name; give none, or one such as '$MENU'", value);
    return is_none || text_is_file_name(value + (value[0] == '$' || value[0] == '*'));
}

bool allocation_set(Account *account, const char *key, const char *value,
                    char why[SETTINGS_WHY_MAX])
{
    for (size_t i = 0; i < COUNT_OF(limits); i++) {
        if (strcmp(key, limits[i].key) != 0)
            continue;
        char cause[SETTINGS_WHY_MAX] = "";
        int64_t number = ACCOUNT_DEFAULT;
        const bool good = strcasecmp(value, "default") == 0 ||
                          value_read_number(value, limits[i].unit, limits[i].least, limits[i].most,
                                            &number, cause);
        snprintf(why, SETTINGS_WHY_MAX, "%s: %s", key, cause);
        memcpy((char *)account + limits[i].offset, &number, sizeof number);
        return good;
    }
    if (strcmp(key, "dialects") == 0)
        return set_dialects(account, value, why);
    if (strcmp(key, "dialect") == 0) {
        const Dialect *dialect = dialect_find(value);
        TEXT_COPY(account->dialect, dialect != NULL ? dialect_name(dialect) : "");
        return means_none(value) || server_setting_checks.dialect(value, why);
    }
    if (strcmp(key, "group") == 0) {
        const bool is_none = value[0] == '\0' || strcasecmp(value, "none") == 0;
        TEXT_COPY(account->group, is_none ? "" : value);
        snprintf(why, SETTINGS_WHY_MAX,
                 "'%.40s' will not do for a group: use up to %d letters, digits and . _ -, "
                 "starting with a letter or a digit",
                 value, STORED_NAME_MAX);
        return is_none || text_is_account_name(value);
    }
    return set_switch(account, key, value, why);
}

static bool set_teaches(Account *account, const char *value, char why[SETTINGS_WHY_MAX])
{
    account->teaches[0] = '\0';
    if (strcasecmp(value, "none") == 0)
        return true;
    snprintf(why, SETTINGS_WHY_MAX,
             "--teacher takes none, or groups with commas between, of %d characters in all",
             NAME_LIST_SIZE - 1);
    do {
        char name[STORED_NAME_MAX + 2];
        value += strspn(value, ",* ");
        const size_t length = strcspn(value, ", ");
        snprintf(name, sizeof name, "%.*s", (int)length, value);
        value += length;
        if (!text_is_account_name(name) ||
            !text_list_add(account->teaches, sizeof account->teaches, name))
            return false;
    } while (*value != '\0');
    return true;
}

/* These are never a class list's columns, where one headed "teacher" means something else. */
static bool set_option_only(Account *account, const TaskOption *option, char why[SETTINGS_WHY_MAX])
{
    if (strcmp(option->name, "run") == 0)
        return set_login_program(account, option->value, why);
    if (strcmp(option->name, "real-name") == 0)
        TEXT_COPY(account->real_name, option->value);
    else if (text_list_has("operator,no-operator", option->name))
        account->is_operator = strcmp(option->name, "operator") == 0;
    return strcmp(option->name, "teacher") != 0 || set_teaches(account, option->value, why);
}

bool allocation_apply_options(Account *account, const AdminRequest *request,
                              char why[SETTINGS_WHY_MAX])
{
    for (int i = 0; i < request->option_count; i++) {
        const TaskOption *option = &request->options[i];
        if (allocation_has(option->name)
                ? !allocation_set(account, option->name, option->value, why)
                : !set_option_only(account, option, why))
            return false;
    }
    return true;
}

bool allocation_check(const Account *account, char why[SETTINGS_WHY_MAX])
{
    snprintf(why, SETTINGS_WHY_MAX, "the starting dialect, %s, is not among those allowed: %s",
             account->dialect, account->dialects);
    return account->dialect[0] == '\0' || account->dialects[0] == '\0' ||
           text_list_has(account->dialects, account->dialect);
}
