add_library(terminals STATIC
    attach.c bytes.c columns.c editor.c editor_screen.c input.c link.c old_line.c output.c serial.c
    serial_options.c sockets.c standard.c telnet.c types.c)
target_link_libraries(terminals PUBLIC PkgConfig::UV PRIVATE PkgConfig::TELNET)
