#pragma once

#include <stdexcept>

namespace specs {

/// Bad input or a fault of the station, never a fault of the module. The text names the cause and the remedy.
class Error : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

}  // namespace specs
