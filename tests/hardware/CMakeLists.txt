# Runs only in the test machine that ./run test-hardware boots, so CTest does not know it.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(hardware_tests EXCLUDE_FROM_ALL ${sources})
target_link_libraries(hardware_tests PRIVATE lcdqc_test_support lcdqc_station)
lcdqc_group_by_folder(hardware_tests)
add_dependencies(hardware_tests lcdqc)
