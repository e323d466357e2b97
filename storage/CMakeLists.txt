add_library(storage STATIC accounts.c database.c files.c holds.c schema.c store.c upkeep.c workspaces.c)
target_link_libraries(storage PUBLIC PkgConfig::UV PRIVATE PkgConfig::SQLITE)
