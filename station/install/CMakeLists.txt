# What `cmake --install` and the Debian package hold. The program finds its plug-in at ../lib/lcdqc from its own folder.
install(TARGETS lcdqc RUNTIME DESTINATION bin)
install(TARGETS lcdqc_cameras LIBRARY DESTINATION lib/lcdqc)
install(FILES 70-lcdqc.rules DESTINATION lib/udev/rules.d)
install(PROGRAMS bind-meters DESTINATION lib/lcdqc)
install(FILES lcdqc-meters.service DESTINATION lib/systemd/system)
install(DIRECTORY supplies DESTINATION share/doc/lcdqc/examples)
install(FILES lcdqc.desktop DESTINATION share/applications)
install(FILES lcdqc.svg DESTINATION share/icons/hicolor/scalable/apps)
install(FILES station.toml DESTINATION share/doc/lcdqc/examples)
install(FILES ${PROJECT_SOURCE_DIR}/README.md DESTINATION share/doc/lcdqc OPTIONAL)
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs DESTINATION share/doc/lcdqc)

# The program writes its own man page and completion, from its table of commands.
set(written ${CMAKE_CURRENT_BINARY_DIR})
install(CODE "
    set(ENV{XDG_STATE_HOME} \"${written}\")
    execute_process(COMMAND ${CMAKE_CROSSCOMPILING_EMULATOR} \"$<TARGET_FILE:lcdqc>\" manual COMMAND gzip -9n
        OUTPUT_FILE \"${written}/lcdqc.1.gz\" COMMAND_ERROR_IS_FATAL ANY)
    execute_process(COMMAND ${CMAKE_CROSSCOMPILING_EMULATOR} \"$<TARGET_FILE:lcdqc>\" completion
        OUTPUT_FILE \"${written}/lcdqc.bash\" COMMAND_ERROR_IS_FATAL ANY)")
install(FILES ${written}/lcdqc.1.gz DESTINATION share/man/man1)
install(FILES ${written}/lcdqc.bash DESTINATION share/bash-completion/completions RENAME lcdqc)

set(CPACK_GENERATOR DEB)
set(CPACK_SOURCE_GENERATOR "")
set(CPACK_STRIP_FILES ON)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
    OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
set(CPACK_PACKAGE_CONTACT "The lcdqc project")
set(CPACK_PACKAGE_DESCRIPTION "\
Drives character and graphic LCD modules, photographs them, measures
defects in millimetres, judges them by the part's tables, records each result
and decides lots by AQL sampling. A simulator stands in for the fixture.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION electronics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# What is loaded by name at run time, and so is not found by dpkg-shlibdeps.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "adduser, fonts-inter, fonts-noto-cjk, gstreamer1.0-plugins-base, i2c-tools, libgl1-mesa-dri")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libasound2-plugins, xdg-utils")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "aravis-tools-cli, gstreamer1.0-libcamera, v4l-utils")
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${CMAKE_CURRENT_SOURCE_DIR}/postinst ${CMAKE_CURRENT_SOURCE_DIR}/prerm)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
include(CPack)
