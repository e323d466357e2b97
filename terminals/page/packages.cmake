# Installs the npm packages of package-lock.json in the build's folder, unless they are there.
# Sets `result` to whether they are.
function(install_npm_packages result)
    set(lock ${CMAKE_CURRENT_SOURCE_DIR}/package-lock.json)
    set(installed_lock ${CMAKE_CURRENT_BINARY_DIR}/node_modules/installed-lock.json)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${lock})
    execute_process(COMMAND ${CMAKE_COMMAND} -E compare_files ${lock} ${installed_lock}
                    RESULT_VARIABLE is_missing OUTPUT_QUIET ERROR_QUIET)
    if(is_missing AND NPM)
        message(STATUS "Installing the page's packages with npm")
        foreach(name package.json package-lock.json .npmrc)
            configure_file(${name} ${name} COPYONLY)
        endforeach()
        execute_process(COMMAND ${NPM} ci --include=dev --prefer-offline --no-audit --no-fund
                                --fetch-retries=1 --loglevel=error
                        WORKING_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}
                        RESULT_VARIABLE is_missing OUTPUT_QUIET)
        if(NOT is_missing)
            configure_file(${lock} ${installed_lock} COPYONLY)
        endif()
    endif()
    if(is_missing)
        set(${result} FALSE PARENT_SCOPE)
    else()
        set(${result} TRUE PARENT_SCOPE)
    endif()
endfunction()

# Whoever is given the page is given the terms of what is in it.
function(write_licences path)
    set(text "This page includes the Hack typeface and the packages below.\n")
    if(EXISTS /usr/share/doc/fonts-hack/copyright)
        file(READ /usr/share/doc/fonts-hack/copyright terms)
        string(APPEND text "\n== Hack\n\n${terms}")
    endif()
    set(modules ${CMAKE_CURRENT_BINARY_DIR}/node_modules)
    file(GLOB licences RELATIVE ${modules} ${modules}/*/LICENSE ${modules}/@*/*/LICENSE)
    list(REMOVE_ITEM licences axe-core/LICENSE) # which only the tests use
    foreach(licence ${licences})
        get_filename_component(package ${licence} DIRECTORY)
        file(READ ${modules}/${licence} terms)
        string(APPEND text "\n== ${package}\n\n${terms}")
    endforeach()
    file(WRITE ${path}.new "${text}")
    configure_file(${path}.new ${path} COPYONLY)
endfunction()
