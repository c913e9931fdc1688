lcdqc_tests(reports lcdqc_station)
