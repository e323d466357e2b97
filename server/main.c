/* The command line, and what the process needs before any of its modes starts. */
#include <fcntl.h>
#include <getopt.h>
#include <malloc.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <sodium.h>

#include "server/base/log.h"
#include "server/console/client.h"
#include "server/modes.h"

static const char usage[] =
    "Usage: tsbasic serve [--config FILE] [--data DIR] [--listen HOST:PORT]...\n"
    "                     [--web HOST:PORT]... [--web-tls HOST:PORT]...\n"
    "                     [--listen-tls HOST:PORT]... [--certificate FILE --key FILE]\n"
    "                     [--serial DEVICE[,SETTING...]]... [--max-sessions N]\n"
    "                     [--routines FILE]... [--set SECTION.KEY=VALUE]...\n"
    "       tsbasic run [--dialect NAME|auto] [--seed N] [--data DIR --user NAME]\n"
    "                   [--dump] [--routines FILE]... [--set SECTION.KEY=VALUE]... [FILE]\n"
    "       tsbasic compile FILE [--target NAME[,SETTING...]] [--origin ADDRESS]\n"
    "                       [--vars ADDRESS] [--stack ADDRESS] [-o PATH]...\n"
    "       tsbasic admin [--config FILE] [--data DIR] [--json] [COMMAND...]\n"
    "       tsbasic attach [--config FILE] [--data DIR]\n"
    "       tsbasic --help | --version\n"
    "\n"
    "serve   time-shares BASIC by telnet, browser and serial port; by default on 127.0.0.1:2323\n"
    "run     runs one program, or with no FILE is one user's terminal, with no server\n"
    "compile turns an rca program into CDP1802 code, as .asm, .lst, .hex or .bin; the targets\n"
    "        are uart, ut71, membership, elfbios and elfos\n"
    "admin   gives one command to the server, or with none, is the operator's console\n"
    "attach  connects this terminal to the server on this machine\n";

typedef enum {
    SERVE = 1,
    RUN = 2,
    ADMIN = 4,
    ATTACH = 8,
    COMPILE = 16
} Mode;

static const struct {
    const char *name;
    Mode mode;
    int (*start)(const Options *options);
} modes[] = {
    {"serve", SERVE, serve_main},       {"run", RUN, run_main},
    {"compile", COMPILE, compile_main}, {"admin", ADMIN, admin_main},
    {"attach", ATTACH, attach_main},
};

typedef struct {
    const char *name;
    unsigned modes;
    const char *setting; /* what its value is an assignment to, or NULL */
    size_t offset;       /* if not, where in the Options it goes */
    bool is_switch;      /* it has no value, and sets a bool */
} Flag;

static const Flag flags[] = {
    {"config", SERVE | RUN | ADMIN | ATTACH, NULL, offsetof(Options, source.path)},
    {"data", SERVE | RUN | ADMIN | ATTACH, "server.data="},
    {"listen", SERVE, "server.listen="},
    {"listen-tls", SERVE, "server.listen_tls="},
    {"web", SERVE, "server.web="},
    {"web-tls", SERVE, "server.web_tls="},
    {"certificate", SERVE, "server.certificate="},
    {"key", SERVE, "server.key="},
    {"serial", SERVE, "serial.port="},
    {"max-sessions", SERVE, "limits.max_sessions="},
    {"routines", SERVE | RUN, "server.routines="},
    {"set", SERVE | RUN | ADMIN, ""},
    {"json", ADMIN, NULL, offsetof(Options, json), .is_switch = true},
    {"dump", RUN, NULL, offsetof(Options, dump), .is_switch = true},
    {"dialect", RUN, NULL, offsetof(Options, dialect)},
    {"seed", RUN, NULL, offsetof(Options, seed)},
    {"user", RUN, NULL, offsetof(Options, user)},
    {"target", COMPILE, NULL, offsetof(Options, target)},
    {"origin", COMPILE, NULL, offsetof(Options, origin)},
    {"vars", COMPILE, NULL, offsetof(Options, vars)},
    {"stack", COMPILE, NULL, offsetof(Options, stack)},
};

/* What getopt_long gives. */
enum {
    PLAIN_WORD = 1,
    FIRST_FLAG = 0x100
};

static int show_help(void)
{
    const Dialect *dialect;
    fputs(usage, stdout);
    puts("\nDialects:");
    for (size_t i = 0; (dialect = dialect_at(i)) != NULL; i++)
        printf("  %-10s %s\n", dialect_name(dialect), dialect_title(dialect));
    puts("\nAdmin commands:");
    admin_list_commands(stdout);
    return EXIT_DONE;
}

static void take_flag(const Flag *flag, const char *value, Options *options, char **assignments)
{
    char *member = (char *)options + flag->offset;
    if (flag->is_switch)
        *(bool *)member = true;
    else if (flag->setting == NULL)
        memcpy(member, &value, sizeof value);
    else if (asprintf(&assignments[options->source.assignment_count++], "%s%s", flag->setting,
                      value) < 0)
        abort();
    options->has_data |= strcmp(flag->name, "data") == 0;
}

static void list_flags(Mode mode, struct option known[COUNT_OF(flags) + 1])
{
    for (int i = 0; i < (int)COUNT_OF(flags); i++) {
        if ((flags[i].modes & mode) != 0)
            *known++ =
                (struct option){flags[i].name, flags[i].is_switch ? no_argument : required_argument,
                                NULL, FIRST_FLAG + i};
    }
    *known = (struct option){NULL};
}

/* `assignments` and the options' two lists each have room for every argument. An admin command has
 * options of its own, so from its first word on, what is not known here is left to it. */
static int parse(int count, char **arguments, Mode mode, Options *options, char **assignments)
{
    struct option known[COUNT_OF(flags) + 1];
    list_flags(mode, known);
    const char *letters = mode == COMPILE ? "-:o:" : "-:";
    int at = 1;
    for (int found; (found = getopt_long(count, arguments, letters, known, NULL)) != -1;
         at = optind) {
        char *word = arguments[at];
        const Flag *flag = found >= FIRST_FLAG ? &flags[found - FIRST_FLAG] : NULL;
        /* An abbreviation would stop working when another flag was added. */
        if (flag != NULL && strcspn(word + 2, "=") == strlen(flag->name))
            take_flag(flag, optarg, options, assignments);
        else if (found == 'o')
            options->outputs[options->output_count++] = word[2] == '=' ? word + 3 : optarg;
        else if (found == ':')
            return complain(EXIT_USAGE, "%s needs a value", word);
        else if (found != PLAIN_WORD && (mode != ADMIN || options->word_count == 0))
            return complain(EXIT_USAGE, "unknown option %s; try tsbasic --help", word);
        else
            while (at < optind)
                options->words[options->word_count++] = arguments[at++];
    }
    /* The same goes for the two dashes that end the options. */
    for (at = mode == ADMIN && options->word_count > 0 ? at : optind; at < count; at++)
        options->words[options->word_count++] = arguments[at];

    const int most_words = mode == ADMIN ? options->word_count : (mode & (RUN | COMPILE)) != 0;
    if (options->word_count > most_words)
        return complain(EXIT_USAGE, "unexpected argument %s; try tsbasic --help",
                        options->words[most_words]);
    return EXIT_DONE;
}

static void prepare_process(void)
{
    enum {
        LARGE_BLOCK = 256 * 1024
    };
    /* A closed standard descriptor would be given to the first file that we open. */
    for (int fd = 0; fd <= STDERR_FILENO; fd++) {
        if (fcntl(fd, F_GETFD) < 0 && open("/dev/null", O_RDWR) < 0)
            exit(EXIT_FAILED);
    }
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    /* Left to adapt, this rises until a huge array has to be cleared by hand, on the loop. */
    mallopt(M_MMAP_THRESHOLD, LARGE_BLOCK);
    if (sodium_init() < 0)
        exit(complain(EXIT_FAILED, "libsodium cannot start"));
}

static int start(size_t which, int count, char **arguments)
{
    char **assignments = calloc((size_t)count + 1, sizeof *assignments);
    char **words = calloc((size_t)count + 1, sizeof *words);
    const char **outputs = calloc((size_t)count + 1, sizeof *outputs);
    if (assignments == NULL || words == NULL || outputs == NULL)
        abort();
    Options options = {.source = {.assignments = (const char *const *)assignments,
                                  .checks = server_setting_checks},
                       .outputs = outputs,
                       .words = words};
    int status = parse(count, arguments, modes[which].mode, &options, assignments);
    if (status == EXIT_DONE)
        status = modes[which].start(&options);
    for (size_t i = 0; i < options.source.assignment_count; i++)
        free(assignments[i]);
    free(assignments);
    free(words);
    free(outputs);
    return status;
}

int main(int argc, char **argv)
{
    prepare_process();
    for (int i = 1; i < argc && strcmp(argv[i], "--") != 0; i++) {
        if (strcmp(argv[i], "--help") == 0 || strcmp(argv[i], "-h") == 0)
            return show_help();
    }
    if (argc == 2 && strcmp(argv[1], "--version") == 0)
        return puts("tsbasic " TSBASIC_VERSION) < 0;
    for (size_t i = 0; argc > 1 && i < COUNT_OF(modes); i++) {
        if (strcmp(argv[1], modes[i].name) == 0)
            return start(i, argc - 1, argv + 1);
    }
    if (argc > 1)
        complain(EXIT_USAGE, "unknown command %s", argv[1]);
    fputs(usage, stderr);
    return EXIT_USAGE;
}
