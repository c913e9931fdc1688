lcdqc_tests(reports lcdqc_station)
add_dependencies(reports_tests lcdqc)
