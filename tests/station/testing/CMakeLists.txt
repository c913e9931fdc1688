lcdqc_tests(testing lcdqc_station)
