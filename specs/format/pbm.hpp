#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "specs/pattern.hpp"

namespace specs {

/// A plain (P1) or raw (P4) bitmap of one pixel a dot; 1 is on. Throws Error.
Pattern parse_pbm(std::string_view bytes, const std::string& name);

/// Named after the file's stem. Throws Error, also when it has not the geometry's columns and rows.
Pattern read_pbm(const std::filesystem::path& file, const Geometry& geometry);

/// A plain bitmap, which a person can read too.
std::string pbm_text(const Pattern& pattern);

/// Throws Error.
void write_pbm(const std::filesystem::path& file, const Pattern& pattern);

}  // namespace specs
