# Everything here is found by name, so a new test needs no line in this file.
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
set(skipped_status 77)

function(add_timed_test name)
    add_test(NAME ${name} COMMAND ${ARGN})
    set_tests_properties(${name} PROPERTIES TIMEOUT 600 SKIP_RETURN_CODE ${skipped_status})
endfunction()

# Stands in for a test that cannot be built here, as test_skip does for one that cannot be run.
function(add_skipped_test name reason)
    add_timed_test(${name} sh -c "echo 'Skipped: ${reason}' && test -z \"$CI\" && exit ${skipped_status}")
endfunction()

# routines/NAME.c becomes TSBASIC_MODULES "/NAME.so". It sees only the installed header.
add_custom_target(test_modules)
function(add_module name source header_folder)
    add_library(module_${name} MODULE ${source})
    set_target_properties(module_${name} PROPERTIES
        PREFIX "" OUTPUT_NAME ${name}
        LIBRARY_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/modules
        INCLUDE_DIRECTORIES ${PROJECT_SOURCE_DIR}/${header_folder})
    add_dependencies(test_modules module_${name})
endfunction()
file(GLOB sources CONFIGURE_DEPENDS routines/*.c)
foreach(source ${sources})
    get_filename_component(name ${source} NAME_WE)
    add_module(${name} ${source} interp/routines)
endforeach()
add_module(probe_version_1 routines/probe.c tests/routines/version_1)
target_link_libraries(module_faulty_disk PRIVATE PkgConfig::SQLITE)

# Built for another processor, the program is started through a script that runs the emulator.
set(program ${PROJECT_BINARY_DIR}/tsbasic)
if(CMAKE_CROSSCOMPILING_EMULATOR)
    list(JOIN CMAKE_CROSSCOMPILING_EMULATOR "' '" emulator)
    set(program ${CMAKE_CURRENT_BINARY_DIR}/emulated_tsbasic)
    file(WRITE ${program} "#!/bin/sh\nexec '${emulator}' '${PROJECT_BINARY_DIR}/tsbasic' \"$@\"\n")
    execute_process(COMMAND chmod +x ${program})
endif()

file(GLOB sources CONFIGURE_DEPENDS support/*.c)
add_library(test_support STATIC ${sources})
target_link_libraries(test_support
    PUBLIC server PkgConfig::CMOCKA PkgConfig::OPENSSL PkgConfig::SQLITE util)
target_compile_definitions(test_support PUBLIC
    TSBASIC_BINARY="${program}"
    TSBASIC_SOURCE="${PROJECT_SOURCE_DIR}"
    TSBASIC_BUILD="${PROJECT_BINARY_DIR}"
    TSBASIC_MODULES="${CMAKE_CURRENT_BINARY_DIR}/modules"
    TSBASIC_SKIPPED_STATUS=${skipped_status}
    TSBASIC_SANITIZED=$<BOOL:${TSBASIC_SANITIZE}>)

function(add_test_program name source)
    add_executable(${name} ${source})
    target_link_libraries(${name} PRIVATE test_support)
    add_dependencies(${name} tsbasic test_modules)
endfunction()

# KIND/NAME.c is the program and the test KIND_NAME.
foreach(kind unit system)
    file(GLOB sources CONFIGURE_DEPENDS ${kind}/*.c)
    foreach(source ${sources})
        get_filename_component(name ${source} NAME_WE)
        add_test_program(${kind}_${name} ${source})
        add_timed_test(${kind}_${name} ${kind}_${name})
    endforeach()
endforeach()

# dialects/NAME/ is the test dialect_NAME.
add_test_program(cases dialects/cases.c)
file(GLOB folders CONFIGURE_DEPENDS LIST_DIRECTORIES true dialects/*)
foreach(folder ${folders})
    if(IS_DIRECTORY ${folder})
        get_filename_component(name ${folder} NAME)
        add_timed_test(dialect_${name} cases ${name})
    endif()
endforeach()

# The label `quick` is for those that take under 20 seconds together, one after another.
get_property(quick DIRECTORY PROPERTY TESTS)
list(FILTER quick INCLUDE REGEX
    "^(unit_|dialect_|system_(commands|editor|login|run|telnet|version_1|.*_terminal)$)")
list(REMOVE_ITEM quick system_web_terminal unit_store_batches)
set_tests_properties(${quick} PROPERTIES LABELS quick)

# It has the longest waits, so it starts early.
set_tests_properties(system_xmodem PROPERTIES COST 100)

foreach(folder browser processors fuzz bench)
    add_subdirectory(${folder})
endforeach()
