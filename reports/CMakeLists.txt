pkg_check_modules(REPORT_LIBRARIES REQUIRED IMPORTED_TARGET pangocairo cairo-pdf cairo-ft libqrencode)
find_library(XLSXWRITER_LIBRARY xlsxwriter REQUIRED)
find_package(nlohmann_json REQUIRED)

lcdqc_library(lcdqc_reports)
target_link_libraries(lcdqc_reports PUBLIC lcdqc_db
    PRIVATE PkgConfig::REPORT_LIBRARIES ${XLSXWRITER_LIBRARY} nlohmann_json::nlohmann_json)
