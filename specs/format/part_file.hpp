// A part as TOML, which docs/spec-format.md describes.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "specs/checking/problem.hpp"
#include "specs/part.hpp"

namespace specs {

/// Raised when a spec can say something that an older release would not understand.
constexpr int spec_format = 3;

/// A spec that says nothing newer is written in this format, so that its revision keeps its id and older releases read
/// it.
constexpr int usual_spec_format = 2;

constexpr std::size_t max_spec_bytes = 512 * std::size_t{1024};

struct PartReading {
    std::optional<Part> part;       ///< absent when any problem is an error
    std::vector<Problem> problems;  ///< every mistake and warning, with its file, line and key
};

/// Reads and checks UTF-8 text without throwing. `file` is what messages call it.
PartReading try_read_part(std::string_view toml, const std::string& file);

/// Throws Error, listing the mistakes, when the text is not a usable part.
Part read_part(std::string_view toml, const std::string& file = "spec");

/// From a file in any encoding that decode_text() knows. The result has a part or errors; what throws Error is a file
/// that cannot be read as text. Messages call it `name`, if one is given.
PartReading try_read_part_file(const std::filesystem::path& file, const std::string& name = "");

/// The result has a part, and any warnings. Throws Error otherwise.
PartReading read_part_file(const std::filesystem::path& file, const std::string& name = "");

/// Whether what was given as a part is the name of a .toml file.
bool names_spec_file(std::string_view part);

/// Self-contained and canonical: equal parts give equal text, and read_part() gives the part back.
std::string write_part(const Part& part);

}  // namespace specs
