#pragma once

#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

#include "specs/language/text.hpp"

namespace specs {

/// The numbers, words and signs of a table's cell, in plain lower case, to be taken from the front.
class Tokens {
public:
    /// Throws Error on a cell beyond the length limit.
    explicit Tokens(std::string_view typed);

    bool done() const { return next_ == tokens_.size(); }
    std::string_view peek(std::size_t ahead = 0) const;  ///< empty past the end
    bool at_number(std::size_t ahead = 0) const;
    std::string take();
    bool take_if(std::initializer_list<std::string_view> choices);

    /// Throws Error: "Expected a number, but found "x"."
    [[noreturn]] void expected(const Text& what) const;

private:
    std::vector<std::string> tokens_;
    std::size_t next_ = 0;
};

}  // namespace specs
