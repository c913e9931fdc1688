#pragma once

#include <string>

namespace station {

/// The program's version, as every result names it: "1.0.0".
std::string program_version();

}  // namespace station
