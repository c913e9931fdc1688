find_package(Catch2 REQUIRED)

lcdqc_library(lcdqc_test_support EXCEPT specs drivers vision db reports station gui system bench hardware)
target_link_libraries(lcdqc_test_support PUBLIC Catch2::Catch2 lcdqc_support PRIVATE lcdqc_db)
target_compile_options(lcdqc_test_support PUBLIC -O0)
set_source_files_properties(support/main.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON) # on Debian 12 it is all of Catch2

# One test program, NAME_tests, of the sources in the current folder (not its subfolders), linked to the libraries given.
function(lcdqc_tests name)
    file(GLOB sources CONFIGURE_DEPENDS *.cpp)
    add_executable(${name}_tests ${sources})
    target_link_libraries(${name}_tests PRIVATE lcdqc_test_support ${ARGN})
    lcdqc_group_by_folder(${name}_tests)
    if(name STREQUAL gui)
        # Together they would take longer than all others, so each file is a test of its own: gui/lot, gui/editor.
        list(FILTER sources INCLUDE REGEX "_test.cpp$")
        list(TRANSFORM sources REPLACE ".*/(.*)_test.cpp" "\\1")
        foreach(file ${sources})
            add_test(NAME gui/${file} COMMAND gui_tests --filenames-as-tags "[#${file}_test]"
                WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
            set_tests_properties(gui/${file} PROPERTIES FAIL_REGULAR_EXPRESSION "No tests ran")
        endforeach()
        return()
    endif()
    add_test(NAME ${name} COMMAND ${name}_tests WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
    if(name MATCHES "^(system|testing|vision)$")
        set_tests_properties(${name} PROPERTIES COST 1) # the longest start first
    endif()
endfunction()

foreach(folder specs drivers vision vision/stages vision/files vision/motion vision/evidence db reports station station/testing gui system bench hardware)
    add_subdirectory(${folder})
endforeach()

if(NOT LCDQC_SANITIZE AND NOT CMAKE_CROSSCOMPILING)
    add_test(NAME circuit COMMAND /usr/bin/python3 -B -m unittest WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/circuit)
    add_test(NAME catalogues COMMAND /usr/bin/python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/language/catalogues.py)
endif()
