// For commands that write a document beside their own work.
#pragma once

#include <filesystem>
#include <vector>

#include "reports/destination.hpp"
#include "station/cli/command.hpp"

namespace station::cli {

/// `options` with --language and --bilingual. They must have --settings, which gives the default.
std::vector<Option> with_language_options(std::vector<Option> options);

reports::Destination in_chosen_language(const std::filesystem::path& file, const Arguments& arguments);

}  // namespace station::cli
