lcdqc_tests(reports lcdqc_station opencv::imgcodecs)
add_dependencies(reports_tests lcdqc)
