add_subdirectory(sim/optics)

lcdqc_library(lcdqc_drivers EXCEPT sim/optics)
target_link_libraries(lcdqc_drivers PUBLIC lcdqc_optics lcdqc_specs opencv::core opencv::imgproc)
