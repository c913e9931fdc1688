#pragma once

#include <filesystem>
#include <functional>
#include <string>

namespace reports {

/// Who the reports come from. Either may be empty.
struct Letterhead {
    std::string buyer;
    std::filesystem::path logo;  ///< a PNG or JPEG file
};

/// Where a report goes. The ending of `file` picks the format.
struct Destination {
    using Warn = std::function<void(const std::string&)>;

    Destination(std::filesystem::path to, Letterhead from = {}, Warn on_warning = {})
        : file(std::move(to)), letterhead(std::move(from)), warn(std::move(on_warning)) {}

    std::filesystem::path file;
    Letterhead letterhead;
    Warn warn;  ///< told of what the report had to do without; may be empty
};

}  // namespace reports
