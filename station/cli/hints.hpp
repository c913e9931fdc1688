// The station's messages name a job, since the window shows them too. These are the commands that do those jobs.
#pragma once

#include <exception>
#include <string>

#include "specs/language/text.hpp"

namespace station::cli {

/// The English, and then a sentence for each command or option that it calls for.
std::string with_hints(const Text& message);

/// The same. The what() of a db::HintedError has its hint already.
std::string with_hints(const std::exception& problem);

}  // namespace station::cli
