# The terminal in the browser. xterm.js and the font come from the distribution's packages.
option(TSBASIC_PAGE "Build the page into the program, if its packages are there" ON)
find_program(ESBUILD esbuild)
find_path(XTERM_FOLDER lib/xterm.js PATHS /usr/share/nodejs/xterm /usr/share/nodejs/@xterm/xterm
          NO_DEFAULT_PATH)
find_file(PAGE_FONT hack-regular-subset.woff2 PATHS /usr/share/fonts-hack/woff2 NO_DEFAULT_PATH)

set(built ${CMAKE_CURRENT_BINARY_DIR})
set(files "")
set(xterm_major 0)

if(NOT TSBASIC_PAGE OR NOT ESBUILD OR NOT XTERM_FOLDER OR NOT PAGE_FONT)
    message(WARNING "Building without the page for browsers. It needs TSBASIC_PAGE=ON and the "
                    "packages esbuild, node-xterm and fonts-hack.")
else()
    file(STRINGS ${XTERM_FOLDER}/package.json version REGEX "\"version\" *:" LIMIT_COUNT 1)
    string(REGEX MATCH "[0-9]+" xterm_major "${version}")
    file(GLOB xterm_styles ${XTERM_FOLDER}/css/xterm.css ${XTERM_FOLDER}/lib/xterm.css)
    list(GET xterm_styles 0 xterm_style)
    configure_file(${xterm_style} xterm.css COPYONLY)
    configure_file(${PAGE_FONT} hack.woff2 COPYONLY)

    # Whoever is given the page is given the terms of what is in it.
    set(licences "This page includes xterm.js and the Hack typeface.\n")
    foreach(package node-xterm fonts-hack)
        if(EXISTS /usr/share/doc/${package}/copyright)
            file(READ /usr/share/doc/${package}/copyright terms)
            string(APPEND licences "\n== ${package}\n\n${terms}")
        endif()
    endforeach()
    file(WRITE ${built}/licences.new "${licences}")
    configure_file(${built}/licences.new licences.txt COPYONLY)
    install(FILES ${built}/licences.txt TYPE DOC RENAME page-licences.txt)

    # Bundles a script and what it imports as NAME.js, whose exports are the global NAME.
    function(bundle name entry)
        add_custom_command(OUTPUT ${name}.js DEPENDS ${entry} ${ARGN} VERBATIM
            COMMAND ${ESBUILD} ${entry} --bundle --minify --log-level=error --global-name=${name}
                    --outfile=${name}.js)
    endfunction()
    file(GLOB scripts CONFIGURE_DEPENDS script/*.js)
    bundle(xterm ${XTERM_FOLDER}/lib/xterm.js)
    bundle(page ${CMAKE_CURRENT_SOURCE_DIR}/script/main.js ${scripts})

    file(GLOB files CONFIGURE_DEPENDS *.html *.css *.svg)
    foreach(name xterm.js xterm.css page.js hack.woff2 licences.txt)
        list(APPEND files ${built}/${name})
    endforeach()
endif()

add_custom_command(OUTPUT page_files.c DEPENDS embed.cmake ${files} VERBATIM
    COMMAND ${CMAKE_COMMAND} -DOUTPUT=page_files.c "-DFILES=${files}"
            -P ${CMAKE_CURRENT_SOURCE_DIR}/embed.cmake)

add_library(tsbasic_page STATIC files.c page_files.c)
set_target_properties(tsbasic_page PROPERTIES PAGE_FILES "${files}")
target_compile_definitions(tsbasic_page PRIVATE XTERM_MAJOR=${xterm_major})
