find_package(tomlplusplus REQUIRED)
find_package(nlohmann_json REQUIRED)
find_library(CSV_LIBRARY csv REQUIRED)
pkg_check_modules(GLIB REQUIRED IMPORTED_TARGET GLOBAL glib-2.0)

# Sets `variable` to initialisers of EmbeddedFile for the TOML files in a folder.
function(embed_toml variable folder)
    file(GLOB files CONFIGURE_DEPENDS ${folder}/*.toml)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${files})
    set(entries "")
    foreach(path ${files})
        get_filename_component(name ${path} NAME_WLE)
        file(READ ${path} text)
        string(APPEND entries "{\"${name}\", R\"spec(${text})spec\"},\n")
    endforeach()
    set(${variable} "${entries}" PARENT_SCOPE)
endfunction()

embed_toml(parts parts)
embed_toml(shared parts/shared)
configure_file(format/embedded.cpp.in embedded.cpp @ONLY)

# What every folder needs and that knows nothing of modules: languages, errors, strings, numbers and files.
file(GLOB catalogues CONFIGURE_DEPENDS language/*.po)
set(compiled ${CMAKE_CURRENT_BINARY_DIR}/catalogues.cpp)
add_custom_command(OUTPUT ${compiled} DEPENDS ${catalogues} language/compile.cmake
    COMMAND ${CMAKE_COMMAND} -DSOURCE=${CMAKE_CURRENT_SOURCE_DIR}/language -DOUTPUT=${compiled}
        -P ${CMAKE_CURRENT_SOURCE_DIR}/language/compile.cmake)
file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp language/*.cpp)
add_library(lcdqc_support STATIC ${support_sources})
lcdqc_group_by_folder(lcdqc_support)
target_sources(lcdqc_support PRIVATE ${compiled})
set_source_files_properties(${compiled} PROPERTIES COMPILE_OPTIONS -Wno-overlength-strings)
target_include_directories(lcdqc_support PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(lcdqc_support PUBLIC fmt::fmt nlohmann_json::nlohmann_json PRIVATE PkgConfig::GLIB ${CSV_LIBRARY})

lcdqc_library(lcdqc_specs EXCEPT support language)
target_sources(lcdqc_specs PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/embedded.cpp)
target_link_libraries(lcdqc_specs PUBLIC lcdqc_support PRIVATE tomlplusplus::tomlplusplus PkgConfig::GLIB ${CSV_LIBRARY})
