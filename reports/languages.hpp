// The one place where a report's texts are put into its language, or into two.
#pragma once

#include <functional>
#include <string>

#include "specs/language/text.hpp"

namespace reports {

class Languages {
public:
    using Fits = std::function<bool(const std::string& line)>;

    Languages() = default;

    /// Bilingual is always Chinese first and then English. With English, that Chinese is the Simplified.
    Languages(specs::Language language, bool bilingual);

    specs::Language first() const { return first_; }
    bool doubles(const Text& words) const;  ///< whether it shows in two languages

    /// In two languages, a line reads "中文 / English" if that `fits`, and otherwise has the English below it. What is
    /// alike in both, such as a name or a number, shows once.
    std::string shown(const Text& words, const Fits& fits) const;
    std::string side_by_side(const Text& words) const;

private:
    specs::Language first_ = specs::Language::en;
    bool bilingual_ = false;
};

}  // namespace reports
