file(GLOB sources CONFIGURE_DEPENDS *.c)
add_library(storage STATIC ${sources})
target_link_libraries(storage PUBLIC PkgConfig::UV PRIVATE PkgConfig::SQLITE)
