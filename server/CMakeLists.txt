# The public library's programs and texts, deploy/library/DIALECT/NAME.bas and NAME.txt, as rows for
# public_library.c.
set(library ${PROJECT_SOURCE_DIR}/deploy/library)
file(GLOB paths CONFIGURE_DEPENDS ${library}/*/*.bas ${library}/*/*.txt)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${paths})
set(type_of_bas FILE_TYPE_PROGRAM)
set(type_of_txt FILE_TYPE_TEXT)
set(rows "")
foreach(path ${paths})
    string(REGEX MATCH "([^/]+)/([^/]+)\\.(bas|txt)$" ignored ${path})
    string(TOUPPER ${CMAKE_MATCH_2} name)
    string(APPEND rows "{\"${CMAKE_MATCH_1}\", \"${name}\", ${type_of_${CMAKE_MATCH_3}}, ")
    file(SIZE ${path} size)
    file(READ ${path} bytes HEX)
    string(REGEX REPLACE "(..)" "0x\\1," bytes ${bytes})
    string(APPEND rows "(const unsigned char[]){${bytes}}, ${size}},\n")
endforeach()
file(CONFIGURE OUTPUT library_files.inc CONTENT "${rows}")

# All but main, so that tests can link it.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
list(FILTER sources EXCLUDE REGEX "/main\\.c$")
add_library(server STATIC ${sources})
target_include_directories(server PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_compile_definitions(server PUBLIC TSBASIC_VERSION="${PROJECT_VERSION}")
target_link_libraries(server
    PUBLIC interp terminals storage config tsbasic_page PkgConfig::SODIUM PkgConfig::JANSSON
    PRIVATE PkgConfig::EDIT PkgConfig::UTF8PROC PkgConfig::ZIP ${CMAKE_DL_LIBS})

add_executable(tsbasic main.c)
target_link_libraries(tsbasic PRIVATE server)
install(TARGETS tsbasic)
