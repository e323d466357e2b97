/* The limits of control groups, read from a folder that stands for the root. */
#include "server/base/machine_memory.h"
#include "tests/support/folder.h"
#include "tests/support/process.h"

static void put(const char *root, const char *folder, const char *name, const char *text)
{
    const char *path = test_format("%s/%s", root, folder);
    assert_status(run_command(NULL, 0, WORDS("mkdir", "-p", path)), 0);
    folder_write(path, name, text);
}

static void version_2_takes_the_least_of_the_group_and_its_ancestors(void **state)
{
    (void)state;
    const char *root = folder_new();
    const size_t whole = machine_memory(root);
    put(root, "proc/self", "cgroup", "0::/a.slice/b.service\n");
    put(root, "sys/fs/cgroup/a.slice/b.service", "memory.max", "max\n");
    assert_int_equal(machine_memory(root), whole);
    put(root, "sys/fs/cgroup/a.slice", "memory.max", "50000000\n");
    assert_int_equal(machine_memory(root), 50000000);
    put(root, "sys/fs/cgroup/a.slice/b.service", "memory.max", "40000000\n");
    assert_int_equal(machine_memory(root), 40000000);
}

static void memory_high_is_a_limit_too(void **state)
{
    (void)state;
    const char *root = folder_new();
    put(root, "proc/self", "cgroup", "0::/a.slice/b.service\n");
    put(root, "sys/fs/cgroup/a.slice", "memory.max", "50000000\n");
    put(root, "sys/fs/cgroup/a.slice/b.service", "memory.high", "max\n");
    assert_int_equal(machine_memory(root), 50000000);
    put(root, "sys/fs/cgroup/a.slice/b.service", "memory.high", "40000000\n");
    assert_int_equal(machine_memory(root), 40000000);
    put(root, "sys/fs/cgroup/a.slice", "memory.high", "30000000\n");
    assert_int_equal(machine_memory(root), 30000000);
}

static void version_1_is_found_beside_other_controllers_and_in_a_container(void **state)
{
    (void)state;
    const char *root = folder_new();
    const size_t whole = machine_memory(root);
    put(root, "proc/self", "cgroup", "5:cpu,cpuacct:/other\nnonsense\n4:memory:/box/one\n0::/\n");
    put(root, "sys/fs/cgroup/memory/other", "memory.limit_in_bytes", "1000\n");
    put(root, "sys/fs/cgroup/memory", "memory.limit_in_bytes", "9223372036854771712\n");
    assert_int_equal(machine_memory(root), whole);
    put(root, "sys/fs/cgroup/memory", "memory.limit_in_bytes", "60000000\n");
    assert_int_equal(machine_memory(root), 60000000);
    put(root, "sys/fs/cgroup/memory/box/one", "memory.limit_in_bytes", "30000000\n");
    assert_int_equal(machine_memory(root), 30000000);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest tests[] = {
        TEST(version_2_takes_the_least_of_the_group_and_its_ancestors),
        TEST(memory_high_is_a_limit_too),
        TEST(version_1_is_found_beside_other_controllers_and_in_a_container),
    };
    return RUN_TESTS(tests, argc, argv);
}
