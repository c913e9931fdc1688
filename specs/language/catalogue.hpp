// The gettext catalogues, compiled into the program. The C library's gettext() is not used to read them: it has one
// language for the whole process, and needs that locale to be installed.
#pragma once

#include <optional>
#include <string_view>

#include "specs/language/language.hpp"

namespace specs {

std::optional<std::string_view> look_up(Language language, std::string_view context, std::string_view id);

/// The bytes of the language's .mo file, little-endian. The build writes this function.
std::string_view compiled_catalogue(Language language);

}  // namespace specs
