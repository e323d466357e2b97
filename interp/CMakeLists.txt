# Every source under this folder is part of it, so a new dialect needs no line here.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
add_library(interp STATIC ${sources})
target_link_libraries(interp PUBLIC m PRIVATE PkgConfig::UTF8PROC)

# The compiler's run-time library, as the bytes of one text for rca_compiler/linker.c.
file(GLOB parts CONFIGURE_DEPENDS rca_compiler/library/*.asm)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${parts})
set(library "")
foreach(part ${parts})
    file(READ ${part} bytes HEX)
    string(REGEX REPLACE "(..)" "0x\\1," bytes ${bytes})
    string(APPEND library "${bytes}\n")
endforeach()
file(CONFIGURE OUTPUT rca_library.inc CONTENT "${library}")
set_source_files_properties(rca_compiler/linker.c PROPERTIES
    INCLUDE_DIRECTORIES ${CMAKE_CURRENT_BINARY_DIR})

# The standard routines see only the installed header, and are linked in under their own names.
foreach(module arithmetic display)
    set_source_files_properties(routines/standard/${module}.c PROPERTIES
        COMPILE_DEFINITIONS TSB_MODULE=${module}_module
        INCLUDE_DIRECTORIES ${CMAKE_CURRENT_SOURCE_DIR}/routines)
endforeach()

# Left to itself GCC merges the opcodes' jumps into one, which the processor then cannot predict.
if(CMAKE_C_COMPILER_ID STREQUAL GNU)
    set_source_files_properties(vm/execute.c PROPERTIES
        COMPILE_OPTIONS "-fno-gcse;-fno-crossjumping;-fno-tree-vectorize;-fno-math-errno")
endif()

install(FILES routines/tsbasic_routine.h TYPE INCLUDE)
