/* The table of commands, and reading one. */
#include <assert.h>
#include <string.h>
#include <strings.h>

#include "server/admin/allocation.h"
#include "server/admin/handlers.h"
#include "server/admin/import.h"
#include "server/admin/permission.h"
#include "server/admin/roll.h"

#define ALLOCATION_OPTIONS                                                                   \
    " dialect= dialects= group= librarian no-librarian locked quota= work-area= terminals= " \
    "cpu-limit= run= real-name= teacher= operator no-operator"

const AdminCommand admin_commands[] = {
    {"user add", "NAME [--password-stdin | --no-password] [ALLOCATION]... | --csv PATH",
     "Adds a user, or a spreadsheet of them. It can make up their passwords.", 0, 1,
     ALLOCATION_OPTIONS " password-stdin no-password csv=",
     IS_FOR_TEACHERS | WRITES | TAKES_PASSWORD | SENDS_LIST, user_add_prepare, user_add_store,
     user_add_finish},
    {"user list", "[--group GROUP] [--unseen TIME]",
     "Lists the users, with what each has used and when they were last seen.", 0, 0,
     " group= unseen=", IS_FOR_TEACHERS | IS_QUIET, NULL, user_list_store, user_list_finish},
    {"user show", "NAME", "Shows all about one user.", 1, 1, "", IS_FOR_TEACHERS | IS_QUIET, NULL,
     roll_select_user, user_show_finish},
    {"user set", "NAME|*GROUP ALLOCATION...",
     "Changes a user's allocation, or each member's, at once.", 1, 1, ALLOCATION_OPTIONS,
     IS_FOR_TEACHERS | WRITES, NULL, user_change_store, user_change_finish},
    {"user passwd", "NAME [--password-stdin | --no-password]", "Sets a user's password.", 1, 1,
     " password-stdin no-password", IS_FOR_TEACHERS | WRITES | TAKES_PASSWORD, user_passwd_prepare,
     user_passwd_store, user_passwd_finish},
    {"user lock", "NAME|*GROUP", "Shuts a user out, and hangs up on them. Their work is kept.", 1,
     1, "", IS_FOR_TEACHERS | WRITES, NULL, user_change_store, user_change_finish},
    {"user unlock", "NAME|*GROUP", "Lets a user in again.", 1, 1, "", IS_FOR_TEACHERS | WRITES,
     NULL, user_change_store, user_change_finish},
    {"user remove", "NAME", "Removes a user, with all their files.", 1, 1, "",
     IS_FOR_TEACHERS | WRITES, NULL, user_remove_store, user_remove_finish},

    {"group list", "", "Lists the groups, with their members and libraries.", 0, 0, "",
     IS_FOR_TEACHERS | IS_QUIET, NULL, group_list_store},
    {"group export", "GROUP FOLDER",
     "Writes the files of a group's members and library to a folder.", 2, 2, "", RECEIVES_FOLDER,
     NULL, group_export_store},
    {"group remove", "GROUP", "Removes a group's members, with all their files, and its library.",
     1, 1, "", IS_FOR_TEACHERS | WRITES, NULL, group_remove_store, group_remove_finish},
    {"group quiet", "on|off [GROUP]",
     "Stops a group's TELL, MAIL and sharing, or allows them again.", 1, 2, "",
     IS_FOR_TEACHERS | WRITES, NULL, group_quiet_store, group_quiet_finish},

    {"ban add", "ADDRESS[/BITS] [--for TIME]",
     "Hangs up on an address or a network, and refuses its calls.", 1, 1, " for=", WRITES, NULL,
     ban_add_store, ban_add_finish},
    {"ban list", "", "Lists the bans.", 0, 0, "", IS_QUIET, NULL, ban_list_store},
    {"ban remove", "ADDRESS[/BITS]", "Lifts a ban.", 1, 1, "", WRITES, NULL, ban_remove_store,
     ban_remove_finish},

    {"file list", "OWNER", "Lists files. OWNER is a user, $ for the public library, or *GROUP.", 1,
     1, "", IS_FOR_TEACHERS | IS_QUIET, NULL, file_list_store},
    {"file import",
     "OWNER PATH... [--name NAME] [--dialect NAME|auto] [--kind program|text|data] [--type N] "
     "[--drive N]",
     "Stores files, or all those on a DISK.nsi or an Altair DISK.dsk, replacing any of the same "
     "name.",
     2, TASK_WORDS_MAX, " name= dialect= kind= type= drive=", IS_FOR_TEACHERS | WRITES | SENDS_FILE,
     file_import_prepare, file_import_store},
    {"file export", "OWNER NAME [PATH]", "Writes a file to PATH, or to standard output.", 2, 3, "",
     IS_FOR_TEACHERS | RECEIVES_FILE, NULL, file_export_store},
    {"file remove", "OWNER NAME", "Deletes a file.", 2, 2, "", IS_FOR_TEACHERS | WRITES, NULL,
     file_remove_store, file_change_finish},
    {"file clear", "OWNER NAME",
     "Empties a data or text file, such as a score table. It stays shared.", 2, 2, "",
     IS_FOR_TEACHERS | WRITES, NULL, file_clear_store, file_change_finish},
    {"file share", "OWNER NAME read|write|programs|off [--group]",
     "Changes how a file is shared, as SHARE does.", 3, 3, " group", IS_FOR_TEACHERS | WRITES, NULL,
     file_share_store, file_change_finish},
    {"file versions", "OWNER [NAME]",
     "Lists the files that were replaced or deleted, and are still kept.", 1, 2, "",
     IS_FOR_TEACHERS | IS_QUIET, NULL, file_versions_store},
    {"file recover", "OWNER NAME [NUMBER]",
     "Brings back the newest version of a file, or that one.", 2, 3, "", IS_FOR_TEACHERS | WRITES,
     NULL, file_recover_store},
    {"mail", "[--clear]",
     "Shows the mail that users have left; with --clear, deletes what has been shown.", 0, 0,
     " clear", WRITES | IS_QUIET, NULL, mail_store},

    {"dialect list", "", "Lists the dialects.", 0, 0, "", IS_FOR_TEACHERS | IS_QUIET,
     .finish = dialect_list_finish},
    {"dialect enable", "NAME", "Offers a dialect again.", 1, 1, "", WRITES, NULL,
     dialect_choose_store, choose_finish},
    {"dialect disable", "NAME", "Stops anyone from changing to a dialect.", 1, 1, "", WRITES, NULL,
     dialect_choose_store, choose_finish},
    {"dialect default", "NAME", "Sets the dialect that users start in.", 1, 1, "", WRITES, NULL,
     dialect_choose_store, choose_finish},

    {"line list", "", "Lists the serial lines.", 0, 0, "", NEEDS_SERVER | IS_QUIET,
     .finish = line_list_finish},
    {"line enable", "DEVICE|NUMBER", "Turns a serial line on.", 1, 1, "",
     NEEDS_SERVER | WRITES | NAMES_LINE, NULL, line_choose_store, choose_finish},
    {"line disable", "DEVICE|NUMBER", "Turns a serial line off, and keeps its user's work.", 1, 1,
     "", NEEDS_SERVER | WRITES | NAMES_LINE, NULL, line_choose_store, choose_finish},
    {"line reset", "DEVICE|NUMBER", "Ends the session on a serial line. An exhibit starts afresh.",
     1, 1, "", NEEDS_SERVER | NAMES_LINE, .finish = line_reset_finish},

    {"who", "[--watch]", "Lists the sessions; with --watch, every second until a key is pressed.",
     0, 0, " watch", IS_FOR_TEACHERS | NEEDS_SERVER | IS_QUIET, .finish = who_finish},
    {"kill", "USER|*GROUP|SESSION", "Ends sessions. An account's unsaved program is kept.", 1, 1,
     "", IS_FOR_TEACHERS | NEEDS_SERVER, NULL, addressees_store, kill_finish},
    {"tell", "USER|*GROUP|SESSION TEXT...", "Sends a message.", 2, ANY_NUMBER, "",
     IS_FOR_TEACHERS | NEEDS_SERVER | TAKES_ANY_TEXT, NULL, addressees_store, tell_finish},
    {"broadcast", "TEXT...", "Sends a message to everyone.", 1, ANY_NUMBER, "",
     NEEDS_SERVER | TAKES_ANY_TEXT, .finish = broadcast_finish},
    {"stats", "", "Shows what the server has done since it started.", 0, 0, "",
     NEEDS_SERVER | IS_QUIET, .finish = stats_finish},
    {"backup", "PATH", "Writes a consistent copy of the database to a new file.", 1, 1, "",
     NAMES_PATH, backup_prepare},
    {"check", "", "Checks the database.", 0, 0, "", 0, check_prepare},
    {"reload", "", "Reads the settings file again.", 0, 0, "", IS_FOR_HOST | NEEDS_SERVER,
     .finish = reload_finish},
    {"shutdown", "[--in SECONDS | --cancel]",
     "Warns the users, and stops the server. Their work is kept.", 0, 0, " in= cancel",
     IS_FOR_HOST | NEEDS_SERVER, .finish = shutdown_finish},
    {NULL},
};

static const char allocation_help[] =
    "\nALLOCATION is any of:\n"
    "  --dialect NAME       to start in           --dialects A,B|all   allowed\n"
    "  --group NAME|none    whose * library       --librarian, --no-librarian\n"
    "  --quota SIZE         of disk, as 2M        --work-area SIZE     of memory\n"
    "  --terminals N        at once               --cpu-limit SECONDS  for one run\n"
    "  --run PROGRAM|none   at each login         --locked\n"
    "  --real-name TEXT     for CLASS\n"
    "  --teacher GROUP[,GROUP]|none               --operator, --no-operator\n"
    "A limit of `default` follows the settings. A CPU limit of 0 is none.\n";

bool admin_explain(FILE *out, const char *topic, Role role)
{
    bool found = false;
    bool allocates = false;
    for (const AdminCommand *command = admin_commands; command->name != NULL; command++) {
        if (strncasecmp(command->name, topic, strlen(topic)) != 0 ||
            !permission_has_command(role, command))
            continue;
        fprintf(out, "  %s%s%s\n      %s\n", command->name, command->form[0] != '\0' ? " " : "",
                command->form, command->help);
        found = true;
        allocates |= strstr(command->form, "ALLOCATION") != NULL;
    }
    if (allocates)
        fputs(allocation_help, out);
    return found;
}

void admin_list_commands(FILE *out)
{
    admin_explain(out, "", ROLE_CONSOLE);
}

/* If `subject` is the first word of some commands, says what their second words are. */
static void list_verbs(const char *subject, char why[SETTINGS_WHY_MAX])
{
    const size_t length = strlen(subject);
    char verbs[128] = "";
    for (const AdminCommand *command = admin_commands; command->name != NULL; command++) {
        const size_t used = strlen(verbs);
        if (strncmp(command->name, subject, length) == 0 && command->name[length] == ' ')
            snprintf(verbs + used, sizeof verbs - used, "%s%s", used > 0 ? "," : "",
                     command->name + length);
    }
    if (verbs[0] != '\0')
        snprintf(why, SETTINGS_WHY_MAX, "after '%s' comes one of:%s", subject, verbs);
}

/* Returns how many of the arguments are the command's name, or 0. */
static int find_command(char *const *arguments, int count, AdminRequest *request,
                        char why[SETTINGS_WHY_MAX])
{
    char pair[64];
    snprintf(pair, sizeof pair, "%s %s", arguments[0], count > 1 ? arguments[1] : "");
    const AdminCommand *nearest = admin_commands;
    size_t least = SIZE_MAX;
    for (const AdminCommand *command = admin_commands; command->name != NULL; command++) {
        const bool has_two_words = strchr(command->name, ' ') != NULL;
        const size_t distance = value_distance(has_two_words ? pair : arguments[0], command->name);
        nearest = distance < least ? command : nearest;
        least = distance < least ? distance : least;
    }
    assert(nearest->name != NULL);
    request->command = nearest;
    snprintf(why, SETTINGS_WHY_MAX, "unknown command '%s'; did you mean '%s'? 'help' lists them",
             strchr(nearest->name, ' ') != NULL ? pair : arguments[0], nearest->name);
    if (least > NEAR_MISS || count == 1)
        list_verbs(arguments[0], why);
    return least > 0 ? 0 : 1 + (strchr(nearest->name, ' ') != NULL);
}

static bool has_option(const AdminCommand *command, const char *name, const char *after)
{
    char list[512];
    char wanted[64];
    snprintf(list, sizeof list, "%s ", command->options);
    snprintf(wanted, sizeof wanted, " %s%s", name, after);
    return strstr(list, wanted) != NULL;
}

/* Returns how many arguments it took, or 0. */
static int take_option(char *const *arguments, int count, AdminRequest *request)
{
    TaskOption *option = &request->options[request->option_count++];
    const char *name = arguments[0] + 2;
    const char *equals = strchr(name, '=');
    snprintf(option->name, sizeof option->name, "%.*s", (int)strcspn(name, "= "), name);
    option->value = equals != NULL ? equals + 1 : "yes";
    if (name[strcspn(name, "= ")] == ' ')
        return 0;
    /* Of the switches, only those of an allocation can be given a yes or no. */
    if (!has_option(request->command, option->name, "="))
        return has_option(request->command, option->name, " ") &&
               (strcmp(option->value, "yes") == 0 || allocation_has(option->name));
    if (equals != NULL)
        return 1;
    option->value = count > 1 ? arguments[1] : NULL;
    return count > 1 ? 2 : 0;
}

/* Whether there are two options of which one would have to be ignored. */
static bool has_rival_options(const AdminRequest *request, char why[SETTINGS_WHY_MAX])
{
    static const char *const rivals[][2] = {
        {"password-stdin", "csv"},
        {"password-stdin", "no-password"},
        {"in", "cancel"},
    };
    for (size_t i = 0; i < COUNT_OF(rivals); i++) {
        if (request_option(request, rivals[i][0]) != NULL &&
            request_option(request, rivals[i][1]) != NULL) {
            snprintf(why, SETTINGS_WHY_MAX, "--%s does not go with --%s; usage: %s %s",
                     rivals[i][0], rivals[i][1], request->command->name, request->command->form);
            return true;
        }
    }
    return false;
}

bool request_parse(char *const *arguments, int count, AdminRequest *request,
                   char why[SETTINGS_WHY_MAX])
{
    request->word_count = request->option_count = 0;
    snprintf(why, SETTINGS_WHY_MAX, "a command has from 1 to %d words", TASK_WORDS_MAX);
    int at =
        count > 0 && count <= TASK_WORDS_MAX ? find_command(arguments, count, request, why) : 0;
    if (at == 0)
        return false;
    const AdminCommand *command = request->command;
    const bool takes_options = (command->flags & TAKES_ANY_TEXT) == 0;
    for (bool is_past_dashes = false; at < count;) {
        int taken = 1;
        if (!is_past_dashes && strcmp(arguments[at], "--") == 0)
            is_past_dashes = true;
        else if (takes_options && !is_past_dashes && strncmp(arguments[at], "--", 2) == 0)
            taken = take_option(arguments + at, count - at, request);
        else
            request->words[request->word_count++] = arguments[at];
        if (taken == 0) {
            snprintf(why, SETTINGS_WHY_MAX,
                     "%s is unknown here, or lacks its value, or takes none; usage: %s %s",
                     arguments[at], command->name, command->form);
            return false;
        }
        at += taken;
    }
    snprintf(why, SETTINGS_WHY_MAX, "usage: %s %s", command->name, command->form);
    const bool has_list = request_option(request, "csv") != NULL;
    if ((command->flags & SENDS_LIST) != 0 && request->word_count != !has_list)
        return false;
    if (has_rival_options(request, why))
        return false;
    if ((command->flags & SENDS_FILE) != 0 && request->word_count == 2 &&
        import_is_of_disk(request, request->words[1]))
        request->command = &disk_import_command;
    if (request->word_count > command->most_words)
        snprintf(why, SETTINGS_WHY_MAX, "too many words; usage: %s %s", command->name,
                 command->form);
    return request->word_count >= command->least_words &&
           request->word_count <= command->most_words;
}

const char *request_option(const AdminRequest *request, const char *name)
{
    for (int i = request->option_count - 1; i >= 0; i--) {
        if (strcmp(request->options[i].name, name) == 0)
            return request->options[i].value;
    }
    return NULL;
}
