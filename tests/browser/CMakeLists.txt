# The page, in headless Chromium. Selenium is a package of the system's own Python, and another on
# the PATH may lack it.
find_program(CHROMEDRIVER chromedriver)
execute_process(COMMAND /usr/bin/python3 -c "import selenium" RESULT_VARIABLE lacks_selenium
                ERROR_QUIET)

add_test(NAME browser_page COMMAND /usr/bin/python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/test_page.py)
set_tests_properties(browser_page PROPERTIES
    TIMEOUT ${seconds_for_each_test} ENVIRONMENT TSBASIC_BINARY=${PROJECT_BINARY_DIR}/tsbasic)
get_target_property(page_files tsbasic_page PAGE_FILES)
if(NOT page_files OR NOT CHROMEDRIVER OR lacks_selenium)
    message(WARNING "The page will not be tested. Run: deploy/need page browser")
    set_tests_properties(browser_page PROPERTIES DISABLED ON)
endif()
