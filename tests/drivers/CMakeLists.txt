lcdqc_tests(drivers lcdqc_drivers)
