lcdqc_tests(evidence lcdqc_vision)
