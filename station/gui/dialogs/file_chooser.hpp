#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "station/gui/context.hpp"

namespace station::gui {

struct FileRequest {
    Text title;
    std::vector<std::string> endings;  ///< in lower case: {".csv", ".txt"}. A name to save without one gets the first.
    std::string suggested_name;        ///< makes it a file to save; any text, without an ending
};

/// Lets the user pick a file, or type or paste its path. It asks before a file is replaced.
void choose_file(Context& context, FileRequest request, std::function<void(const std::filesystem::path&)> then);

/// ~/Documents if there is one, or the home folder.
std::filesystem::path documents_folder();

}  // namespace station::gui
