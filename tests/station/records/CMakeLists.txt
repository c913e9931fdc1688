lcdqc_tests(records lcdqc_station)
