pkg_check_modules(MINIZIP REQUIRED IMPORTED_TARGET minizip)
lcdqc_tests(erp lcdqc_station PkgConfig::MINIZIP)
