lcdqc_library(lcdqc_optics)
lcdqc_optimise(lcdqc_optics)
target_link_libraries(lcdqc_optics PUBLIC lcdqc_specs opencv::core opencv::imgproc)
