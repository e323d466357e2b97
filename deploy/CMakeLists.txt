# What `cmake --install` puts in place beside the program, and the Debian package.
install(FILES ${PROJECT_SOURCE_DIR}/README.md ${PROJECT_SOURCE_DIR}/CONTRIBUTING.md
    ${PROJECT_SOURCE_DIR}/SECURITY.md TYPE DOC OPTIONAL)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs TYPE DOC)
install(FILES ${PROJECT_SOURCE_DIR}/config/tsbasic.conf DESTINATION ${CMAKE_INSTALL_DOCDIR}/examples)
# And where the guides' links lead.
install(FILES ${PROJECT_SOURCE_DIR}/config/tsbasic.conf DESTINATION ${CMAKE_INSTALL_DOCDIR}/config)
# systemd looks in lib/, whatever the system calls its folder of libraries.
install(FILES service/sysusers.conf DESTINATION lib/sysusers.d RENAME tsbasic.conf)

configure_file(install_with_paths.cmake.in install_with_paths.cmake @ONLY)
install(SCRIPT ${CMAKE_CURRENT_BINARY_DIR}/install_with_paths.cmake)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "tsbasic maintainers <root@localhost>"
    CACHE STRING "The Maintainer field of the Debian package")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "time-sharing BASIC server")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
"Serves BASICs of the 1970s and 1980s to many users at once, over telnet, SSH
and serial ports, with accounts, stored programs and a public library.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION interpreters)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "passwd, init-system-helpers (>= 1.52)")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "telnet, openssh-server")
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA conffiles postinst prerm postrm)
list(TRANSFORM CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA PREPEND ${CMAKE_CURRENT_SOURCE_DIR}/debian/)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
set(CPACK_STRIP_FILES ON)
# So that the files which name paths see /usr as their prefix, and not CPack's staging folder.
set(CPACK_SET_DESTDIR ON)
set(CPACK_INSTALL_PREFIX /usr)
set(CPACK_VERBATIM_VARIABLES ON)
include(CPack)
