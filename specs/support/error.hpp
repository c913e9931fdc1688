#pragma once

#include <stdexcept>
#include <utility>

#include "specs/language/text.hpp"

namespace specs {

/// Bad input or a fault of the station, never a fault of the module. The text names the cause and the remedy.
class Error : public std::runtime_error {
public:
    explicit Error(Text text) : std::runtime_error(text.english()), text_(std::move(text)) {}

    /// For what only the command line says, which is in English.
    explicit Error(const char* english) : Error(verbatim(english)) {}

    const Text& text() const { return text_; }

private:
    Text text_;
};

/// The text of an Error, or the English of any other exception.
inline Text text_of(const std::exception& exception) {
    const auto* const error = dynamic_cast<const Error*>(&exception);
    return error == nullptr ? verbatim(exception.what()) : error->text();
}

/// Runs `work`, and puts `place`, such as a file's or a field's name, before the text of any Error that it throws.
template <typename Work>
auto naming_errors(const Text& place, Work work) {
    try {
        return work();
    } catch (const Error& error) {
        throw Error(tr("{}: {}", place, error.text()));
    }
}

}  // namespace specs
