find_package(Catch2 REQUIRED)

lcdqc_library(lcdqc_test_support EXCEPT specs drivers vision db reports station gui system bench hardware)
target_link_libraries(lcdqc_test_support PUBLIC Catch2::Catch2)
target_compile_options(lcdqc_test_support PUBLIC -O0)

# One test program, NAME_tests, of the sources in the current folder (not its subfolders), linked to the libraries given.
function(lcdqc_tests name)
    file(GLOB sources CONFIGURE_DEPENDS *.cpp)
    add_executable(${name}_tests ${sources})
    target_link_libraries(${name}_tests PRIVATE lcdqc_test_support ${ARGN})
    add_test(NAME ${name} COMMAND ${name}_tests WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
endfunction()

foreach(folder specs drivers vision vision/files vision/motion vision/evidence db reports station station/testing gui system bench hardware)
    if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/${folder}/CMakeLists.txt)
        add_subdirectory(${folder})
    endif()
endforeach()
