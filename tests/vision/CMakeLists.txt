lcdqc_tests(vision lcdqc_vision lcdqc_optics opencv::imgcodecs)
