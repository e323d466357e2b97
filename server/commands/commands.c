#include "server/commands/commands.h"

#include <strings.h>

#include "server/activities/confirm_discard.h"
#include "server/activities/explanation.h"
#include "server/activities/interpreter.h"
#include "server/activities/password_change.h"
#include "server/activities/system_prompt.h"
#include "server/base/log.h"
#include "server/commands/transfer.h"

static void command_why(Session *session, const char *arguments)
{
    (void)arguments;
    if (basic_why(session->basic)[0] == '\0')
        session_say(session, "There has been no error.");
    else
        explain_last_error(session);
    session_prompt(session);
}

static void list_group(Session *session, DialectGroup group)
{
    const Dialect *dialect;
    bool has_heading = false;
    for (size_t i = 0; (dialect = dialect_at(i)) != NULL; i++) {
        const bool is_current = dialect == basic_dialect(session->basic);
        if (dialect_group(dialect) != group || !(is_current || session_may_use(session, dialect)))
            continue;
        if (!has_heading)
            session_say(session, "%s", dialect_group_heading(group));
        has_heading = true;
        session_say(session, "  %-10s %s%s", dialect_name(dialect), dialect_title(dialect),
                    is_current ? " (in use)" : "");
    }
}

static void list_dialects(Session *session)
{
    for (DialectGroup group = 0; group < GROUP_COUNT; group++)
        list_group(session, group);
    session_reply(session, "To change, type DIALECT and a name.");
}

/* Says why not, if the user cannot change to it. */
static bool may_change_to(Session *session, const Dialect *dialect)
{
    if (dialect == NULL)
        session_reply(session, "There is no such dialect. DIALECT alone lists them.");
    else if (dialect == basic_dialect(session->basic))
        session_reply(session, "Your dialect is %s already.", dialect_name(dialect));
    else if (!session_may_use(session, dialect))
        session_reply(session, "The operator has not allowed you %s.", dialect_name(dialect));
    else
        return true;
    return false;
}

static void change_dialect(Session *session, const char *name)
{
    const Dialect *dialect = dialect_find(name);
    if (may_change_to(session, dialect) && !interpreter_start(session, dialect))
        session_reply(session, SHORT_OF_MEMORY ". Please try again later.");
}

static void command_dialect(Session *session, const char *arguments)
{
    if (arguments[0] == '\0')
        list_dialects(session);
    else if (may_change_to(session, dialect_find(arguments)))
        confirm_discard(session, change_dialect, arguments);
}

static void command_password(Session *session, const char *arguments)
{
    (void)arguments;
    if (session->user.is_guest)
        session_reply(session, "A guest has no password.");
    else
        password_change_begin(session);
}

static bool starts_a_run(const char *line)
{
    return strncasecmp(line, "RUN", 3) == 0 || strncasecmp(line, "CONT", 4) == 0 ||
           strncasecmp(line, "GO", 2) == 0;
}

static void command_detach(Session *session, const char *arguments)
{
    if (!session_may_detach(session)) {
        session_reply(session, "Only a user with an account on a server can detach.");
        return;
    }
    if (arguments[0] != '\0') {
        /* A slip would otherwise come to light only at the next login. */
        if (system_prompt_is_current(session) || !starts_a_run(arguments)) {
            session_reply(session, "Type DETACH alone, or at BASIC's prompt, DETACH RUN.");
            return;
        }
        interpreter_give_line(session, arguments);
    }
    session_detach(session);
}

/* While a program runs, the terminal finds this word in the type-ahead. */
static void command_stop(Session *session, const char *arguments)
{
    (void)arguments;
    session_reply(session, "No program is running.");
}

static void log_out(Session *session, const char *arguments)
{
    (void)arguments;

    session_say(session, "Goodbye.");
    log_limited(LOG_VISITS, "session %u: logout by %s", session->number,
                session->user.account.name);
    session->checkpoint.discards_work = true;
    session_end(session);
}

static void command_bye(Session *session, const char *arguments)
{
    (void)arguments;
    confirm_leaving(session, log_out);
}

const Command system_commands[] = {
    {"HELP", command_help, "HELP [topic]",
     "Lists the statements and commands, or explains one. HELP ERRORS lists the errors."},
    {"WHY", command_why, "WHY", "Explains the last error."},
    {"DIALECT", command_dialect, "DIALECT [name]",
     "Lists the BASICs, or changes to one, with an empty workspace."},
    {"NEW", command_new, "NEW", "Erases the program, to start another."},
    {"EDIT", command_edit, "EDIT line",
     "Puts a line in the editor. Change it and press Enter, or press Control-C to leave it."},
    {"RENUMBER", command_renumber, "RENUMBER [first][,step]",
     "Renumbers the lines, from 10 by 10 unless you say, and every reference to them."},
    {"FIND", command_find, "FIND text", "Lists the lines that have the text, in either case."},
    {"CHANGE", command_change, "CHANGE /old/new/",
     "Puts the new text wherever FIND would find the old, even inside a word. Another mark may "
     "stand for the slashes. UNDO takes it all back."},
    {"UNDO", command_undo, "UNDO",
     "Takes back the last change to the program: a line typed or deleted, NEW, LOAD and the like. "
     "Type it again to go further back."},
    {"TRACE", command_trace, "TRACE ON|OFF",
     "While it is on, a run prints the number of each line that it comes to."},
    {"VARIABLES", command_variables, "VARIABLES",
     "Shows the variables and arrays, as the last run left them when it stopped."},
    {"CLS", command_cls, "CLS", "Clears the screen."},
    {"CATALOG", command_catalog, "CATALOG [$|*|user|/]",
     "Lists your files; with $, the public library's; with *, your group's; with a user's name, "
     "what "
     "they share with you; with /, every shared program."},
    {"DIR", command_catalog, "DIR [$|*|user|/]", "Is CATALOG."},
    {"SAVE", command_save_file, "SAVE [name]",
     "Stores the program, under its last name if you give none."},
    {"LOAD", command_load_file, "LOAD name",
     "Fetches a program. $NAME is in the public library, *NAME in your group's, and ann/NAME is "
     "one "
     "that ann shares."},
    {"RUN", command_run_file, "RUN name", "Fetches a program and runs it, as in RUN $TOUR.",
     command_run_claims},
    {"UNSAVE", command_unsave, "UNSAVE name", "Deletes a file. RECOVER can bring it back."},
    {"VERSIONS", command_versions, "VERSIONS [name]",
     "Lists the files that you have replaced or deleted, and that are still kept."},
    {"RECOVER", command_recover, "RECOVER name [number]",
     "Brings back a file as it was before it was last replaced or deleted, or the version of that "
     "number."},
    {"SHARE", command_share, "SHARE [name READ|WRITE|PROGRAMS|OFF [GROUP]]",
     "Lets others use a file, as yourname/NAME. With READ they may load, run, copy and read it. "
     "With "
     "WRITE they may also write in it. With PROGRAMS only your own programs may, whoever runs "
     "them. "
     "GROUP limits it to your group. SHARE alone lists what you share."},
    {"RENAME", command_rename, "RENAME old new", "Gives a file another name."},
    {"COPY", command_copy, "COPY from to", "Copies a file."},
    {"SHOW", command_show, "SHOW name",
     "Prints a file, or the items of a data file. SHOW PRINTER shows what was sent to the "
     "printer."},
    {"SEND", command_send, "SEND name [CRLF]",
     "Sends a stored file to your machine by XMODEM. CRLF ends each line with CR LF."},
    {"RECEIVE", command_receive, "RECEIVE name [PROGRAM|TEXT|DATA] [CHECKSUM]",
     "Stores a file that your machine sends by XMODEM, in place of any of that name. CHECKSUM is "
     "for a sender that has no CRC."},
    {"MOUNT", command_mount, "MOUNT [name|TTY]",
     "Says which file is the paper tape. TTY is your terminal's own reader and punch."},
    {"COMPILE", command_compile, "COMPILE [name]",
     "In rca, compiles the program to 1802 code, and stores NAME.ASM and NAME.HEX."},
    {"GO", command_go, "GO name",
     "In rca, runs an Intel HEX file on your own 1802, with this terminal as its UART."},
    {"SET", command_set,
     "SET [WIDTH n|TERMINAL type|EMULATE ADM3A|H19|OFF|BAUD n|ECHO ON|OFF|EXPLAIN ON|OFF|TELL "
     "ON|OFF]",
     "Shows or changes your settings. The types are ANSI, VT52, ADM3A, DUMB, TELETYPE and PETSCII. "
     "EMULATE is for programs that draw with one of those terminals' codes. "
     "BAUD slows the output; 0 is full speed. ECHO ON shows your keys, if your terminal does not."},
    {"STOP", command_stop, "STOP",
     "Typed with its / while a program runs, stops it. It is for when Control-C cannot be sent."},
    {"WHO", command_who, "WHO", "Lists who is logged in."},
    {"TELL", command_tell, "TELL user text",
     "Sends a line to a user, or to a session by its number. SET TELL OFF refuses them."},
    {"MAIL", command_mail, "MAIL [user text|CLEAR]",
     "Leaves a line for a user, or for the operator: MAIL operator text. MAIL alone shows yours, "
     "and "
     "MAIL CLEAR deletes it."},
    {"IGNORE", command_ignore, "IGNORE [user [OFF]]",
     "Refuses a user's TELL and MAIL, or with GUEST, all guests'. IGNORE alone lists whom you "
     "ignore."},
    {"HAND", command_hand, "HAND [OFF]",
     "Asks your teacher for help, if you are in a class. HAND OFF takes your hand down."},
    {"PASSWORD", command_password, "PASSWORD", "Changes your password."},
    {"REGISTER", command_register, "REGISTER name",
     "Makes an account for a guest, with the files and the program of this visit, if the operator "
     "allows that."},
    {"DETACH", command_detach, "DETACH [RUN]",
     "Hangs up, and keeps your workspace for your next login. A program goes on until it needs the "
     "terminal: start it with "
     "DETACH RUN, or type DETACH while it runs."},
    {"RESUME", command_resume, "RESUME [number]",
     "Takes over another session of your own, such as one whose line has hung."},
    {"BYE", command_bye, "BYE", "Logs out."},
    {"QUIT", command_bye, "QUIT", "Logs out, as BYE does."},
    {"EXIT", command_bye, "EXIT", "Logs out, as BYE does."},
    {"LOGOUT", command_bye, "LOGOUT", "Logs out, as BYE does."},

    {"ADMIN", command_admin, "ADMIN [command]",
     "Gives one of the console's commands, as in ADMIN user passwd ann. ADMIN alone lists yours.",
     .role = ROLE_TEACHER},
    {"CLASS", command_class, "CLASS [group]",
     "Lists your pupils, with those who have a hand up or an error first.", .role = ROLE_TEACHER},
    {"WATCH", command_watch, "WATCH user",
     "Shows a pupil's terminal until you press Enter or Control-C. The pupil is told.",
     .role = ROLE_TEACHER},
    {"DEMO", command_demo, "DEMO [OFF|group]",
     "Shows your terminal to your class. DEMO OFF gives each pupil's own back.",
     .role = ROLE_TEACHER},
    {"QUIET", command_quiet, "QUIET ON|OFF [group]",
     "Stops your class's TELL, MAIL and sharing, as for a test, or allows them again.",
     .role = ROLE_TEACHER},
    {"COLLECT", command_collect, "COLLECT [name [*group] [LIST|DELETE]]",
     "Freezes a copy of each pupil's file of that name, and names those with none. Ann's copy of "
     "HW1 is +HW1/ann, and her unsaved program is ann/. COLLECT alone lists the collections.",
     .role = ROLE_TEACHER},
    {"TRY", command_try, "TRY name [*group] [replies]",
     "Runs each copy that COLLECT made, on the same replies, as in TRY HW1 3 4 \"ANN LEE\". A "
     "copy can change nothing, and is stopped if it runs or prints for too long.",
     .role = ROLE_TEACHER},
    {NULL},
};
