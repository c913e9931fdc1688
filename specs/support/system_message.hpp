#pragma once

#include "specs/language/text.hpp"

namespace specs {

/// What strerror() says of an errno. The usual ones can be translated, and the rest stay English.
Text system_message(int error_number);

}  // namespace specs
