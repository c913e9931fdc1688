lcdqc_tests(gui lcdqc_station)
add_dependencies(gui_tests lcdqc)
