#include "specs/format/shipped.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <mutex>

#include "specs/format/embedded.hpp"
#include "specs/format/part_file.hpp"
#include "specs/support/error.hpp"
#include "specs/support/strings.hpp"

namespace specs {

std::vector<std::string> shipped_numbers() {
    std::vector<std::string> numbers;
    for (const EmbeddedFile& file : embedded_parts()) {
        numbers.emplace_back(file.name);
    }
    std::ranges::sort(numbers);
    return numbers;
}

const std::vector<Part>& shipped_parts() {
    static const std::vector<Part> parts = [] {
        std::vector<Part> all;
        std::ranges::transform(shipped_numbers(), std::back_inserter(all), shipped_part);
        return all;
    }();
    return parts;
}

const Part* find_shipped_part(std::string_view number) {
    // Most commands need one part, and reading them all would slow every start.
    static std::mutex mutex;
    static std::map<std::string_view, Part> read;
    for (const EmbeddedFile& file : embedded_parts()) {
        if (same_name(file.name, number)) {
            const std::lock_guard lock(mutex);
            if (!read.contains(file.name)) {
                read.emplace(file.name, read_part(file.text, fmt::format("{}.toml", file.name)));
            }
            return &read.at(file.name);
        }
    }
    return nullptr;
}

const Part& shipped_part(std::string_view number) {
    if (const Part* part = find_shipped_part(number)) {
        return *part;
    }
    throw Error(
        tr("There is no part {}. The shipped parts are {}.", in_quotes(number), list_and(verbatim(shipped_numbers()))));
}

}  // namespace specs
