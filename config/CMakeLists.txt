add_library(config STATIC keys.c settings.c text_file.c values.c)
target_link_libraries(config PRIVATE PkgConfig::INIH)
