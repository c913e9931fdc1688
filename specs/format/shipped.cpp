#include "specs/format/shipped.hpp"

#include <fmt/core.h>

#include "specs/error.hpp"
#include "specs/format/embedded.hpp"
#include "specs/format/part_file.hpp"
#include "specs/input/text.hpp"

namespace specs {

const std::vector<Part>& shipped_parts() {
    static const std::vector<Part> parts = [] {
        std::vector<Part> all;
        for (const EmbeddedFile& file : embedded_parts()) {
            all.push_back(read_part(file.text, fmt::format("{}.toml", file.name)));
        }
        return all;
    }();
    return parts;
}

const Part& shipped_part(std::string_view number) {
    std::vector<std::string> numbers;
    for (const Part& part : shipped_parts()) {
        if (same_name(part.number, number)) {
            return part;
        }
        numbers.push_back(part.number);
    }
    throw Error(fmt::format("There is no part {}. The shipped parts are {}.", in_quotes(number), join_words(numbers)));
}

}  // namespace specs
