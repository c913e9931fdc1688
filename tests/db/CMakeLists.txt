pkg_check_modules(SQLITE REQUIRED IMPORTED_TARGET sqlite3)
lcdqc_tests(db lcdqc_db PkgConfig::SQLITE)
