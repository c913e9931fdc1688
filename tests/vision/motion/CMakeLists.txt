lcdqc_tests(motion lcdqc_vision)
