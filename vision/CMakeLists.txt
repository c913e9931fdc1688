lcdqc_library(lcdqc_vision)
lcdqc_optimise(lcdqc_vision)
target_link_libraries(lcdqc_vision PUBLIC lcdqc_specs opencv::core opencv::imgproc opencv::imgcodecs)
