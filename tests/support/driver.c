#include "tests/support/driver.h"

#include <string.h>

enum {
    USUAL_BUDGET = 4000,
    USUAL_WORK_AREA = 8 << 20,
    OUTPUT_MAX = 64 << 20
};

static void have_no_files(Driver *driver, const FileRequest *request)
{
    (void)request;
    basic_file_done(driver->basic, &(FileReply){FILE_MISSING, "There is no such file."});
}

static void free_basic(void *thing)
{
    const Driver *driver = thing;
    basic_free(driver->basic);
}

Driver *driver_new(const char *dialect, const BasicOptions *options)
{
    const BasicOptions usual = {.work_area = USUAL_WORK_AREA, .modules = basic_standard_modules()};
    if (dialect_find(dialect) == NULL)
        test_fail("There is no dialect %s", dialect);
    Driver *driver = test_memory(sizeof *driver);
    driver->basic = basic_new(dialect_find(dialect), options != NULL ? options : &usual);
    assert_non_null(driver->basic);
    test_defer(free_basic, driver);
    driver->budget = USUAL_BUDGET;
    driver->serve_file = have_no_files;
    driver_settle(driver);
    driver_take(driver);
    return driver;
}

BasicStop driver_step(Driver *driver)
{
    driver->stop = basic_run(driver->basic, driver->budget);
    driver->runs++;
    size_t length = 0;
    const char *output = basic_take_output(driver->basic, &length);
    capture_add(&driver->output, output, length);
    if (driver->stop == BASIC_WANTS_FILE)
        driver->serve_file(driver, basic_file_request(driver->basic));
    else if (driver->stop == BASIC_FINISHED && basic_outcome(driver->basic) == OUTCOME_ERROR)
        driver->errors++;
    return driver->stop;
}

void driver_settle(Driver *driver)
{
    const int64_t deadline = test_now() + PATIENCE_MS;
    while (driver_step(driver) != BASIC_WANTS_LINE && driver->stop != BASIC_WANTS_KEY) {
        if (test_now() > deadline || driver->output.length > OUTPUT_MAX)
            test_fail("The run did not end. It printed:\n%s",
                      test_visible(driver->output.bytes, driver->output.length));
    }
}

const char *driver_take(Driver *driver)
{
    const Capture *output = &driver->output;
    char *text = test_memory(output->length + 1);
    size_t length = 0;
    for (size_t i = 0; i < output->length; i++) {
        if (output->bytes[i] != '\r' || output->bytes[i + 1] != '\n')
            text[length++] = output->bytes[i];
    }
    driver->output.length = 0;
    return text;
}

const char *driver_type(Driver *driver, const char *lines)
{
    do {
        size_t used = 1;
        if (driver->stop == BASIC_WANTS_KEY) {
            basic_give_key(driver->basic,
                           *lines == '\n' || *lines == '\0' ? '\r' : (uint8_t)*lines);
        } else {
            const size_t length = strcspn(lines, "\n");
            basic_give_line(driver->basic, lines, length);
            used += length;
        }
        lines += strnlen(lines, used);
        driver_settle(driver);
    } while (*lines != '\0');
    return driver_take(driver);
}
