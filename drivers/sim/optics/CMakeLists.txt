lcdqc_library(lcdqc_optics)
lcdqc_optimise(lcdqc_optics)
target_link_libraries(lcdqc_optics PUBLIC lcdqc_specs opencv::core opencv::imgproc)
if(LCDQC_SANITIZE)
    # Drawing frames would take half the time of every test. The drivers' tests have a checked copy of these sources.
    target_compile_options(lcdqc_optics PRIVATE -fno-sanitize=all -O3 -fno-math-errno -fno-trapping-math)
endif()
