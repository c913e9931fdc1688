#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

namespace specs {

constexpr std::size_t kibibyte = 1024;
constexpr std::size_t mebibyte = 1024 * kibibyte;

/// A file's bytes. Throws Error, naming the file and the cause, when it cannot be read or exceeds `max_bytes`.
std::string read_file(const std::filesystem::path& file, std::size_t max_bytes);

/// read_file() and then decode_text().
std::string read_text_file(const std::filesystem::path& file, std::size_t max_bytes);

/// Replaces the file whole or not at all. Throws Error.
void write_file(const std::filesystem::path& file, std::string_view bytes);

}  // namespace specs
