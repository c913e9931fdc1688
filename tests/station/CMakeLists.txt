add_subdirectory(calibration)
add_subdirectory(records)
