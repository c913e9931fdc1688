#pragma once

#include <string>

#include "station/cli/command.hpp"
#include "station/testing/unit_test.hpp"

namespace station::cli {

/// "PASS", "FAIL (major)".
std::string verdict_words(const db::ResultSummary& result);

/// Writes overview.jpg, finding-N.jpg and, where they were kept, frames/PATTERN.jpg. Throws specs::Error.
void save_evidence(const std::filesystem::path& folder, const db::Result& result);

/// The answer of `test` and `inspect`.
Answer answer_of(const TestReport& report);

}  // namespace station::cli
