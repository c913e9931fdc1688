#pragma once

#include <string>

#include "station/cli/command.hpp"
#include "station/testing/tester.hpp"

namespace station::cli {

/// "PASS", "FAIL (major)".
std::string verdict_words(const db::ResultSummary& result);

/// Writes overview.jpg and finding-N.jpg, and where there are any, wipe-N-went.jpg, wipe-N-stayed.jpg,
/// photograph-N.jpg and frames/PATTERN.jpg. Throws specs::Error.
void save_evidence(const std::filesystem::path& folder, const db::Result& result);

/// The answer of `test`, `inspect` and `eye`.
Answer answer_of(db::Database& database, const TestReport& report);

}  // namespace station::cli
