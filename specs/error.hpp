#pragma once

#include <stdexcept>
#include <string>
#include <string_view>

namespace specs {

/// Bad input or a fault of the station, never a fault of the module. The text names the cause and the remedy.
class Error : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// Runs `work`, and puts `place`, such as a file's or a field's name, before the text of any Error that it throws.
template <typename Work>
auto naming_errors(std::string_view place, Work work) {
    try {
        return work();
    } catch (const Error& error) {
        throw Error(std::string(place) + ": " + error.what());
    }
}

}  // namespace specs
