#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "db/database.hpp"

namespace db {

struct CheckReport {
    std::vector<Text> problems;  ///< the first `most_problems`, in English only; empty when all is sound
    std::int64_t results = 0;
    std::int64_t lots = 0;
    std::int64_t pictures = 0;
    std::int64_t picture_bytes = 0;
    std::int64_t file_bytes = 0;
};

constexpr std::size_t most_problems = 100;

/// Reads everything, and holds up no test: the file's structure, the triggers that guard it, each row's checksum, that
/// no row or picture is missing, and that each closed lot's counts follow from its results.
CheckReport check_records(Database& database);

}  // namespace db
