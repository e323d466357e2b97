# The page, in headless browsers: test_NAME.py is the test browser_NAME. Selenium is a package of the
# system's own Python, and another on the PATH may lack it.
find_program(CHROMEDRIVER chromedriver)
find_program(FIREFOX NAMES firefox-esr firefox)
execute_process(COMMAND /usr/bin/python3 -c "import selenium, websocket" RESULT_VARIABLE lacks_selenium
                ERROR_QUIET)

get_target_property(page_files tsbasic_page PAGE_FILES)
get_target_property(node_modules tsbasic_page NODE_MODULES)
file(GLOB sources CONFIGURE_DEPENDS test_*.py)
set(lane 0)
foreach(source ${sources})
    get_filename_component(module ${source} NAME_WE)
    string(REGEX REPLACE "^test_" browser_ name ${module})
    set(program ${CHROMEDRIVER})
    if(name STREQUAL browser_firefox)
        set(program ${FIREFOX})
    endif()
    if(NOT page_files OR NOT program OR lacks_selenium)
        add_skipped_test(${name} "packages are missing: see deploy/need page browser")
    else()
        add_timed_test(${name} /usr/bin/python3 -B -m unittest --verbose ${module})
        # A browser keeps a processor busy, so these go two at a time, and from the start.
        math(EXPR lane "1 - ${lane}")
        set_tests_properties(${name} PROPERTIES WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}
            RESOURCE_LOCK browser_${lane} COST 1000
            ENVIRONMENT "TSBASIC_BINARY=${PROJECT_BINARY_DIR}/tsbasic;NODE_MODULES=${node_modules}")
    endif()
endforeach()
