#pragma once

#include <functional>
#include <string>
#include <vector>

#include "specs/checking/problem.hpp"
#include "specs/part.hpp"

namespace specs {

/// Collects a part's problems for check_part(). Checks that are joined with && stop at the first that fails.
class Checker {
public:
    /// Notes an error unless `holds`, and returns `holds`.
    bool require(bool holds, const std::string& key, const Text& message);

    /// Notes an error, and returns false, when `work` throws one.
    bool attempt(const std::string& key, const std::function<void()>& work);

    /// One line of UTF-8 within the length limit.
    bool require_text(const std::string& text, const std::string& key, bool may_be_empty);

    void warn(const std::string& key, const Text& message);

    const std::vector<Problem>& problems() const { return problems_; }

private:
    std::vector<Problem> problems_;
};

void check_geometry_and_wiring(const Part& part, Checker& checker);
void check_controller(const Part& part, bool geometry_is_sound, Checker& checker);
void check_criteria(const Part& part, Checker& checker);
void check_translations(const Part& part, Checker& checker);

}  // namespace specs
