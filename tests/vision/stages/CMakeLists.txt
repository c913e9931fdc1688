lcdqc_tests(stages lcdqc_vision)
