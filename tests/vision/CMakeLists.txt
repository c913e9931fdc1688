lcdqc_tests(vision lcdqc_vision lcdqc_optics opencv::imgcodecs)
# The sanitizers are slow, so they sweep only along the bezel.
if(LCDQC_SANITIZE)
    target_compile_definitions(vision_tests PRIVATE FIRST_SWEEP_SEED=1)
else()
    target_compile_definitions(vision_tests PRIVATE FIRST_SWEEP_SEED=0)
endif()
