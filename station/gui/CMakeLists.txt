pkg_check_modules(GUI REQUIRED IMPORTED_TARGET imgui glfw3 gl freetype2 fontconfig x11 alsa glib-2.0)

lcdqc_library(lcdqc_gui)
target_link_libraries(lcdqc_gui PUBLIC lcdqc_station PRIVATE PkgConfig::GUI)
