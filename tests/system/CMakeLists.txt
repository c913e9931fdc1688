lcdqc_tests(system lcdqc_station opencv::imgcodecs)
add_dependencies(system_tests lcdqc)
