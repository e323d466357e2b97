# The terminal in the browser. Its libraries come from npm, and its font from the distribution.
include(packages.cmake)
option(TSBASIC_PAGE "Build the page into the program, if its packages are there" ON)
find_program(ESBUILD esbuild)
find_program(NPM npm)
find_file(PAGE_FONT hack-regular-subset.woff2 PATHS /usr/share/fonts-hack/woff2 NO_DEFAULT_PATH)

set(built ${CMAKE_CURRENT_BINARY_DIR})
set(files "")
set(has_packages FALSE)
if(TSBASIC_PAGE AND ESBUILD AND PAGE_FONT)
    install_npm_packages(has_packages)
endif()

if(NOT has_packages)
    message(WARNING "Building without the page for browsers. It needs TSBASIC_PAGE=ON, the "
                    "packages npm, esbuild and fonts-hack, and npm's registry within reach.")
else()
    configure_file(${PAGE_FONT} hack.woff2 COPYONLY)
    write_licences(${built}/licences.txt)
    install(FILES ${built}/licences.txt TYPE DOC RENAME page-licences.txt)

    # All that main.js imports becomes page.js and page.css. Its exports are the global `page`.
    file(GLOB sources CONFIGURE_DEPENDS script/*.js style/*.css)
    add_custom_command(OUTPUT page.js page.css DEPENDS ${sources} package-lock.json VERBATIM
        COMMAND ${CMAKE_COMMAND} -E env NODE_PATH=${built}/node_modules
                ${ESBUILD} ${CMAKE_CURRENT_SOURCE_DIR}/script/main.js --bundle --minify
                --external:*.woff2 --log-level=error --global-name=page --outfile=page.js)

    file(GLOB files CONFIGURE_DEPENDS *.html *.svg)
    foreach(name page.js page.css hack.woff2 licences.txt)
        list(APPEND files ${built}/${name})
    endforeach()
endif()

add_custom_command(OUTPUT page_files.c DEPENDS embed.cmake ${files} VERBATIM
    COMMAND ${CMAKE_COMMAND} -DOUTPUT=page_files.c "-DFILES=${files}"
            -P ${CMAKE_CURRENT_SOURCE_DIR}/embed.cmake)

add_library(tsbasic_page STATIC files.c page_files.c)
set_target_properties(tsbasic_page PROPERTIES PAGE_FILES "${files}"
                                              NODE_MODULES ${built}/node_modules)
