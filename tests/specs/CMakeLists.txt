lcdqc_tests(specs lcdqc_specs)
