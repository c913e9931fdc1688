# Run as a script: compiles the catalogues in SOURCE into the C++ file OUTPUT.
set(cases "")
foreach(language zh_CN zh_TW)
    # A sentence that the program no longer says may still be in a record, so obsolete entries are compiled too.
    execute_process(
        COMMAND msgattrib --clear-obsolete --force-po ${SOURCE}/${language}.po
        COMMAND msgcat --use-first --force-po - ${SOURCE}/parts.${language}.po
        COMMAND msgfmt --no-hash --endianness=little --output-file ${OUTPUT}.mo -
        COMMAND_ERROR_IS_FATAL ANY)
    file(READ ${OUTPUT}.mo bytes HEX)
    string(REGEX REPLACE "(..)" "\\\\x\\1" bytes "${bytes}")
    string(TOLOWER ${language} name)
    string(APPEND cases "    if (language == Language::${name}) {\n        return \"${bytes}\"sv;\n    }\n")
endforeach()
file(WRITE ${OUTPUT} "#include \"specs/language/catalogue.hpp\"
using namespace std::string_view_literals;
std::string_view specs::compiled_catalogue(Language language) {\n${cases}    return {};\n}\n")
