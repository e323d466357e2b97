# The page, in headless Chromium. Selenium is a package of the system's own Python, and another on
# the PATH may lack it.
find_program(CHROMEDRIVER chromedriver)
execute_process(COMMAND /usr/bin/python3 -c "import selenium" RESULT_VARIABLE lacks_selenium
                ERROR_QUIET)

get_target_property(page_files tsbasic_page PAGE_FILES)
if(NOT page_files OR NOT CHROMEDRIVER OR lacks_selenium)
    add_skipped_test(browser_page "packages are missing: see deploy/need page browser")
else()
    add_timed_test(browser_page /usr/bin/python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/test_page.py)
    set_tests_properties(browser_page PROPERTIES
        ENVIRONMENT TSBASIC_BINARY=${PROJECT_BINARY_DIR}/tsbasic)
endif()
