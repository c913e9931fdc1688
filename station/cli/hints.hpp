// The station's messages name a job, since the window shows them too. These are the commands that do those jobs.
#pragma once

#include <string>

#include "specs/language/text.hpp"

namespace station::cli {

/// The English, and then a sentence for each command or option that it calls for.
std::string with_hints(const Text& message);

}  // namespace station::cli
