#pragma once

#include <filesystem>
#include <functional>
#include <string>

#include "specs/language/text.hpp"

namespace reports {

/// Who the reports come from. Either may be empty.
struct Letterhead {
    std::string buyer;
    std::filesystem::path logo;  ///< a PNG or JPEG file
};

/// Where a report goes, and in what language. The ending of `file` picks the format.
struct Destination {
    using Warn = std::function<void(const Text&)>;

    Destination(std::filesystem::path to, Letterhead from = {}, Warn on_warning = {})
        : file(std::move(to)), letterhead(std::move(from)), warn(std::move(on_warning)) {}

    std::filesystem::path file;
    Letterhead letterhead;
    Warn warn;  ///< told of what the report had to do without; may be empty

    specs::Language language = specs::Language::en;  ///< of a PDF or a workbook; JSON is always English
    bool bilingual = false;       ///< Chinese with English beside it; zh-CN when `language` is English
    bool translates_csv = false;  ///< scripts read CSV, so it stays English unless this is set
};

}  // namespace reports
