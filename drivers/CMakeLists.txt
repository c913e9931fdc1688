pkg_check_modules(gpiod REQUIRED IMPORTED_TARGET libgpiod>=1.6)

add_subdirectory(sim/optics)
add_subdirectory(cameras/plugin)

lcdqc_library(lcdqc_drivers EXCEPT sim/optics cameras/plugin)
target_link_libraries(lcdqc_drivers
    PUBLIC lcdqc_optics lcdqc_specs opencv::core opencv::imgproc
    PRIVATE PkgConfig::gpiod ${CMAKE_DL_LIBS})
add_dependencies(lcdqc_drivers lcdqc_cameras)
target_link_options(lcdqc_drivers INTERFACE
    LINKER:--dynamic-list=${CMAKE_CURRENT_SOURCE_DIR}/cameras/plugin/program_exports.txt)

string(REGEX MATCH "^[0-9]+" gpiod_major ${gpiod_VERSION})
set_source_files_properties(hardware/gpio_lines_v1.cpp hardware/gpio_lines_v2.cpp PROPERTIES
    COMPILE_DEFINITIONS LCDQC_GPIOD_MAJOR=${gpiod_major})
