#pragma once

#include <filesystem>

#include "vision/inspection.hpp"

namespace station {

/// Writes each stage's picture, `candidates.json` and `times.json`. Throws specs::Error.
void save_explanation(const std::filesystem::path& folder, const vision::Explanation& explanation);

}  // namespace station
