add_library(fuzz_targets STATIC
    compiler.c dialect.c disk.c editor.c messages.c mutate.c processors.c reader.c rig.c samples.c
    settings.c target.c telnet.c visit.c web.c xmodem.c
    emulation.c microsoft.c ../support/small_disk.c ../support/typist.c)
target_link_libraries(fuzz_targets PUBLIC server)
target_compile_definitions(fuzz_targets PRIVATE TSBASIC_SOURCE="${PROJECT_SOURCE_DIR}")

add_executable(fuzz_replay replay.c)
target_link_libraries(fuzz_replay PRIVATE fuzz_targets)
add_timed_test(fuzz_replay fuzz_replay)

# It links only in the build that the script `run` configures, with Clang and coverage counters.
add_executable(fuzzer EXCLUDE_FROM_ALL fuzzer.c)
target_link_libraries(fuzzer PRIVATE fuzz_targets)
target_link_options(fuzzer PRIVATE -fsanitize=fuzzer)
