#include "tests/support/operator.h"

#include <stdlib.h>
#include <string.h>

static const char *const *split(const char *line, const char *separator)
{
    const char **words = (const char **)test_memory((strlen(line) + 2) * sizeof *words);
    char *rest = test_format("%s", line);
    for (size_t count = 0; rest != NULL; count++)
        words[count] = strsep(&rest, separator);
    return words;
}

Ran operator_tries(const TestServer *server, const char *line)
{
    return test_server_admin(server, NULL, split(line, " "));
}

const char *operator_does(const TestServer *server, const char *line)
{
    const Ran ran = operator_tries(server, line);
    assert_status(ran, 0);
    return ran.out;
}

const char *operator_fails(const TestServer *server, int status, const char *line)
{
    const Ran ran = operator_tries(server, line);
    assert_status(ran, status);
    return ran.err;
}

void operator_enrols(const TestServer *server, const char *name_and_options)
{
    const char *line = test_format("user add %s --password-stdin", name_and_options);
    assert_status(test_server_admin(server, USUAL_PASSWORD "\n", split(line, " ")), 0);
}

double json_number_of(const char *json, const char *key)
{
    const char *label = test_format("\"%s\": ", key);
    const char *found = strstr(json, label);
    if (found == NULL)
        test_fail("There is no %s in %s", key, json);
    return strtod(found + strlen(label), NULL);
}

bool operator_sees(const TestServer *server, const char *state)
{
    return strstr(operator_does(server, "--json who"), test_format("\"state\": \"%s\"", state)) !=
           NULL;
}

Client *user_calls(const TestServer *server, const char *name)
{
    Client *client = client_connect(server, CLIENT_CHARACTER);
    client_log_in(client, name, strcmp(name, "GUEST") == 0 ? NULL : USUAL_PASSWORD);
    return client;
}

Client *user_arrives(const TestServer *server, const char *name)
{
    Client *client = user_calls(server, name);
    client_expect(client, "Type HELP");
    return client;
}

const char *user_types(Client *client, const char *lines)
{
    for (const char *const *line = split(lines, "\n"); *line != NULL; line++)
        client_type(client, *line);
    /* Not every dialect prompts after every line, but all of them answer this alike. */
    client_type(client, "/?");
    return client_expect(client, "That is not a system command.");
}

void user_loses_line(const TestServer *server, Client *client)
{
    const size_t before = count_in(operator_does(server, "who"), " dropped ");
    client_close(client);
    WAIT_UNTIL(count_in(operator_does(server, "who"), " dropped ") > before);
}

void user_leaves(Client *client)
{
    client_type(client, "/BYE");
    assert_contains(client_expect_close(client), "Goodbye.");
}
