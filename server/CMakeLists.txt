# The public library's programs, deploy/library/DIALECT/NAME.bas, as rows for public_library.c.
file(GLOB programs CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/deploy/library/*/*.bas)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${programs})
set(rows "")
foreach(program ${programs})
    string(REGEX MATCH "([^/]+)/([^/]+)\\.bas$" ignored ${program})
    set(dialect ${CMAKE_MATCH_1})
    string(TOUPPER ${CMAKE_MATCH_2} name)
    file(READ ${program} bytes HEX)
    string(REGEX REPLACE "(..)" "0x\\1," bytes ${bytes})
    string(APPEND rows "{\"${dialect}\", \"${name}\", (const unsigned char[]){${bytes}0}},\n")
endforeach()
file(CONFIGURE OUTPUT library_programs.inc CONTENT "${rows}")

# All but main, so that tests can link it.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
list(FILTER sources EXCLUDE REGEX "/main\\.c$")
add_library(server STATIC ${sources})
target_include_directories(server PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_compile_definitions(server PUBLIC TSBASIC_VERSION="${PROJECT_VERSION}")
target_link_libraries(server
    PUBLIC interp terminals storage config tsbasic_page PkgConfig::SODIUM PkgConfig::JANSSON
    PRIVATE PkgConfig::EDIT PkgConfig::UTF8PROC ${CMAKE_DL_LIBS})

add_executable(tsbasic main.c)
target_link_libraries(tsbasic PRIVATE server)
install(TARGETS tsbasic)
