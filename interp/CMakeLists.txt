# Every source under this folder is part of it, so a new dialect needs no line here.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.c)
add_library(interp STATIC ${sources})
target_link_libraries(interp PUBLIC m)

# The standard routines see only the installed header, and are linked in under their own names.
foreach(module arithmetic display)
    set_source_files_properties(routines/standard/${module}.c PROPERTIES
        COMPILE_DEFINITIONS TSB_MODULE=${module}_module
        INCLUDE_DIRECTORIES ${CMAKE_CURRENT_SOURCE_DIR}/routines)
endforeach()

# Left to itself GCC merges the opcodes' jumps into one, which the processor then cannot predict.
if(CMAKE_C_COMPILER_ID STREQUAL GNU)
    set_source_files_properties(vm/execute.c PROPERTIES
        COMPILE_OPTIONS "-fno-gcse;-fno-crossjumping;-fno-tree-vectorize")
endif()

install(FILES routines/tsbasic_routine.h TYPE INCLUDE)
