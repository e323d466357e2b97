cmake_minimum_required(VERSION 3.18)
project(tsbasic VERSION 2.0.0 LANGUAGES C DESCRIPTION "Time-sharing BASIC server")

if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Optimised CACHE STRING "Build type" FORCE)
endif()
# Assertions stay in: none is on a hot path.
set(CMAKE_C_FLAGS_OPTIMISED "-O2 -g")

option(TSBASIC_WERROR "Treat warnings as errors" OFF)
option(TSBASIC_SANITIZE "Build with ASan and UBSan" OFF)
option(TSBASIC_COVERAGE "Count the lines that are run, for gcovr" OFF)

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

include(GNUInstallDirs)
include_directories(${PROJECT_SOURCE_DIR})
add_compile_definitions(_GNU_SOURCE)
# The width of time_t is left to the distribution, as its libraries take that type.
if(CMAKE_SIZEOF_VOID_P EQUAL 4)
    add_compile_definitions(_FILE_OFFSET_BITS=64)
endif()
add_compile_options(
    -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wstrict-prototypes -Wmissing-prototypes
    -Wcast-qual -Wwrite-strings -Wvla -Wformat=2 -Wundef
    # Tables leave out the members that are zero, and messages are cut to fit on purpose.
    -Wno-missing-field-initializers $<$<C_COMPILER_ID:GNU>:-Wno-format-truncation>
    -ffile-prefix-map=${PROJECT_SOURCE_DIR}=.)
if(TSBASIC_WERROR)
    add_compile_options(-Werror)
endif()
if(TSBASIC_SANITIZE)
    add_compile_options(-fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all
                        -fno-omit-frame-pointer)
    add_link_options(-fsanitize=address,undefined)
endif()

if(TSBASIC_COVERAGE)
    add_compile_options(--coverage -fprofile-update=atomic)
    add_link_options(--coverage)
endif()

find_package(PkgConfig REQUIRED)
pkg_check_modules(UV REQUIRED IMPORTED_TARGET libuv)
pkg_check_modules(TELNET REQUIRED IMPORTED_TARGET libtelnet)
pkg_check_modules(SQLITE REQUIRED IMPORTED_TARGET sqlite3)
pkg_check_modules(SODIUM REQUIRED IMPORTED_TARGET libsodium)
pkg_check_modules(INIH REQUIRED IMPORTED_TARGET inih)
pkg_check_modules(EDIT REQUIRED IMPORTED_TARGET libedit)
pkg_check_modules(OPENSSL REQUIRED IMPORTED_TARGET openssl>=3)
pkg_check_modules(JANSSON REQUIRED IMPORTED_TARGET jansson)
pkg_check_modules(UTF8PROC REQUIRED IMPORTED_TARGET libutf8proc)
pkg_check_modules(ZIP REQUIRED IMPORTED_TARGET libzip)
# These two come with no file for pkg-config.
find_library(WSLAY_LIBRARY wslay REQUIRED)
find_library(HTTP_PARSER_LIBRARY http_parser REQUIRED)

# Only server/ links the other four, so none of them can call another.
add_subdirectory(interp)
add_subdirectory(terminals)
add_subdirectory(storage)
add_subdirectory(config)
add_subdirectory(server)
add_subdirectory(deploy)

pkg_check_modules(CMOCKA IMPORTED_TARGET cmocka)
option(TSBASIC_TESTS "Build the tests, if cmocka is there" ON)
if(TSBASIC_TESTS AND CMOCKA_FOUND)
    enable_testing()
    add_subdirectory(tests)
endif()
