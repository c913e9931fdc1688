add_subdirectory(calibration)
add_subdirectory(records)
add_subdirectory(bench)
add_subdirectory(erp)
