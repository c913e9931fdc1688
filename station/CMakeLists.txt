find_package(spdlog REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(CLI11 REQUIRED)

lcdqc_library(lcdqc_station EXCEPT cli gui)
target_link_libraries(lcdqc_station PUBLIC lcdqc_specs lcdqc_vision nlohmann_json::nlohmann_json
    PRIVATE spdlog::spdlog)
foreach(library lcdqc_drivers lcdqc_db lcdqc_reports)
    target_link_libraries(lcdqc_station PUBLIC $<TARGET_NAME_IF_EXISTS:${library}>)
endforeach()

if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/gui/CMakeLists.txt)
    add_subdirectory(gui)
endif()

file(GLOB_RECURSE cli_sources CONFIGURE_DEPENDS cli/*.cpp)
add_executable(lcdqc ${cli_sources})
target_link_libraries(lcdqc PRIVATE lcdqc_station $<TARGET_NAME_IF_EXISTS:lcdqc_gui> CLI11::CLI11)
# The commands only pass values along, and build in half the time unoptimised.
target_compile_options(lcdqc PRIVATE -O0)

add_subdirectory(install)
