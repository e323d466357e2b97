# The benchmarks are built with the tests, so that they stay sound, and are run by ./run.
add_library(bench_support STATIC measure.c)
target_compile_definitions(bench_support PUBLIC
    TSBASIC_BINARY="${PROJECT_BINARY_DIR}/tsbasic"
    BENCH_PROGRAMS="${CMAKE_CURRENT_SOURCE_DIR}/programs")
target_link_libraries(bench_support PUBLIC m)

add_executable(bench_interpreter interpreter.c)
target_link_libraries(bench_interpreter PRIVATE bench_support)
add_dependencies(bench_interpreter tsbasic)

find_package(Threads REQUIRED)
add_library(bench_host STATIC host.c users.c)
target_link_libraries(bench_host PUBLIC bench_support Threads::Threads)
add_dependencies(bench_host tsbasic)

add_executable(bench_load load.c latency.c throughput.c tls.c)
target_link_libraries(bench_load PRIVATE bench_host PkgConfig::OPENSSL)

add_executable(bench_greedy greedy.c greedy_callers.c greedy_crowds.c)
target_link_libraries(bench_greedy PRIVATE bench_host)

add_executable(bench_sharing sharing.c)
target_link_libraries(bench_sharing PRIVATE bench_host)

add_executable(bench_wall wall.c)
target_link_libraries(bench_wall PRIVATE bench_host)

add_executable(bench_overheads overheads.c)
target_link_libraries(bench_overheads PRIVATE bench_support)
add_dependencies(bench_overheads tsbasic)

if(Z80EX)
    add_executable(bench_processors processors.c)
    target_link_libraries(bench_processors PRIVATE bench_support interp ${Z80EX})
endif()
