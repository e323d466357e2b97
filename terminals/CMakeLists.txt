find_package(Threads REQUIRED)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.c)
list(FILTER sources EXCLUDE REGEX "^page/")
add_library(terminals STATIC ${sources})
target_link_libraries(terminals
    PUBLIC PkgConfig::UV
    PRIVATE PkgConfig::TELNET PkgConfig::OPENSSL PkgConfig::UTF8PROC ${WSLAY_LIBRARY}
            ${HTTP_PARSER_LIBRARY} Threads::Threads)

add_subdirectory(page)
