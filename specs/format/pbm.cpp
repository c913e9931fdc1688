#include "specs/format/pbm.hpp"

#include <fmt/core.h>

#include <charconv>

#include "specs/support/error.hpp"
#include "specs/support/file.hpp"
#include "specs/support/strings.hpp"

namespace specs {
namespace {

constexpr int max_side = 4096;
constexpr std::size_t max_file_bytes = 8 * mebibyte;
constexpr std::string_view blanks = " \t\r\n\v\f";

void skip_comment(std::string_view& rest) {
    if (rest.starts_with('#')) {
        rest.remove_prefix(std::min(rest.size(), rest.find_first_of("\r\n")));
    }
}

void skip_blanks_and_comments(std::string_view& rest) {
    while (!rest.empty() && (rest[0] == '#' || blanks.find(rest[0]) != std::string_view::npos)) {
        skip_comment(rest);
        rest.remove_prefix(rest.empty() ? 0 : 1);
    }
}

int take_side(std::string_view& rest) {
    skip_blanks_and_comments(rest);
    int side = 0;
    const auto [end, status] = std::from_chars(rest.data(), rest.data() + rest.size(), side);
    if (status != std::errc() || side < 1 || side > max_side) {
        throw Error(tr("Its width and height must be from 1 to {}.", max_side));
    }
    rest.remove_prefix(end - rest.data());
    return side;
}

void read_plain_dots(std::string_view rest, Pattern& pattern) {
    const std::size_t count = static_cast<std::size_t>(pattern.columns) * pattern.rows;
    for (skip_blanks_and_comments(rest); !rest.empty(); skip_blanks_and_comments(rest)) {
        if (rest[0] != '0' && rest[0] != '1') {
            throw Error(tr("It has {} where a dot, 0 or 1, should be.", in_quotes(rest.substr(0, 1))));
        }
        pattern.dots.push_back(rest[0] == '1' ? 1 : 0);
        rest.remove_prefix(1);
    }
    if (pattern.dots.size() != count) {
        throw Error(tr("It has {} dots where its header promises {}.", pattern.dots.size(), count));
    }
}

void read_raw_dots(std::string_view rest, Pattern& pattern) {
    const std::size_t row_bytes = (pattern.columns + 7) / 8;
    const std::size_t count = row_bytes * pattern.rows;
    skip_comment(rest);
    // One blank ends the header. A header written on Windows has two, which only the length can tell from a dot byte.
    const std::size_t header_end = rest.starts_with("\r\n") && rest.size() == count + 2 ? 2 : 1;
    if (rest.size() < header_end + count || blanks.find(rest[0]) == std::string_view::npos) {
        throw Error(tr("It is cut off. Copy or save it again."));
    }
    rest.remove_prefix(header_end);
    if (rest.find_first_not_of(blanks, count) != std::string_view::npos) {
        throw Error(tr("It has more dots than its header promises."));
    }
    for (int row = 0; row < pattern.rows; ++row) {
        for (int column = 0; column < pattern.columns; ++column) {
            const auto byte = static_cast<unsigned char>(rest[row * row_bytes + column / 8]);
            pattern.dots.push_back((byte >> (7 - column % 8)) & 1U);
        }
    }
}

}  // namespace

Pattern parse_pbm(std::string_view bytes, const std::string& name) {
    const bool raw = bytes.starts_with("P4");
    const std::string text = raw ? std::string() : trim(decode_text(bytes));
    std::string_view rest = raw ? bytes : text;
    if (!raw && !rest.starts_with("P1")) {
        throw Error(tr("It is not a PBM bitmap. Save it as P1 or P4, with one pixel a dot."));
    }
    rest.remove_prefix(2);
    Pattern pattern{.name = name};
    pattern.columns = take_side(rest);
    pattern.rows = take_side(rest);
    (raw ? read_raw_dots : read_plain_dots)(rest, pattern);
    return pattern;
}

Pattern read_pbm(const std::filesystem::path& file, const Geometry& geometry) {
    const std::string bytes = read_file(file, max_file_bytes);
    return naming_errors(file.string(), [&] {
        Pattern pattern = parse_pbm(bytes, file.stem().string());
        if (pattern.columns != geometry.columns || pattern.rows != geometry.rows) {
            throw Error(tr("It has {} x {} pixels, and the part has {} x {} dots. Draw one pixel a dot.",
                           pattern.columns, pattern.rows, geometry.columns, geometry.rows));
        }
        return pattern;
    });
}

std::string pbm_text(const Pattern& pattern) {
    std::string text = fmt::format("P1\n{} {}\n", pattern.columns, pattern.rows);
    for (int row = 0; row < pattern.rows; ++row) {
        for (int column = 0; column < pattern.columns; ++column) {
            text += pattern.on(column, row) ? '1' : '0';
        }
        text += '\n';
    }
    return text;
}

void write_pbm(const std::filesystem::path& file, const Pattern& pattern) {
    write_file(file, pbm_text(pattern));
}

}  // namespace specs
