#pragma once

#include <nlohmann/json.hpp>
#include <string>

#include "specs/verdict.hpp"
#include "station/cli/command.hpp"

namespace station::cli {

/// What a command has to say. One of the two forms goes to standard output.
struct Answer {
    std::string text;
    nlohmann::json json = nlohmann::json::object();  ///< unless the status is pass, "verdict" is added if missing
    specs::Verdict status = specs::Verdict::pass;
};

}  // namespace station::cli
