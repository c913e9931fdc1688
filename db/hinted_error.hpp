#pragma once

#include <stdexcept>
#include <string>

#include "specs/support/error.hpp"

namespace db {

/// An error whose remedy is a button in the window and a command or option on the command line. The window shows
/// text(), which names no command. The command line prints what(), which ends with the hint.
class HintedError : public specs::Error {
public:
    HintedError(const Text& text, const std::string& hint) : Error(text), whole_(text.english() + " " + hint) {}

    const char* what() const noexcept override { return whole_.what(); }

private:
    std::runtime_error whole_;  ///< unlike a string, it can be copied without throwing
};

}  // namespace db
