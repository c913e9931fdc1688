lcdqc_library(lcdqc_drivers)
target_link_libraries(lcdqc_drivers PUBLIC lcdqc_specs opencv::core opencv::imgproc)
