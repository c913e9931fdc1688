pkg_check_modules(GUI REQUIRED IMPORTED_TARGET imgui glfw3 gl freetype2 fontconfig)

lcdqc_library(lcdqc_gui)
target_link_libraries(lcdqc_gui PUBLIC lcdqc_station PRIVATE PkgConfig::GUI)
