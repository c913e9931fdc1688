#pragma once

#include <string_view>
#include <vector>

namespace specs {

/// A file of specs/parts, built into the program.
struct EmbeddedFile {
    std::string_view name;  ///< without its folder and ending
    std::string_view text;
};

const std::vector<EmbeddedFile>& embedded_parts();
const std::vector<EmbeddedFile>& embedded_shared_files();

}  // namespace specs
