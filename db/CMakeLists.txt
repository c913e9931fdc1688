pkg_check_modules(DB_LIBRARIES REQUIRED IMPORTED_TARGET sqlite3 libsodium libpq glib-2.0)
find_package(nlohmann_json REQUIRED)

lcdqc_library(lcdqc_db)
target_link_libraries(lcdqc_db PUBLIC lcdqc_specs PRIVATE PkgConfig::DB_LIBRARIES nlohmann_json::nlohmann_json)
set_source_files_properties(origin.cpp PROPERTIES COMPILE_DEFINITIONS LCDQC_VERSION="${PROJECT_VERSION}")
