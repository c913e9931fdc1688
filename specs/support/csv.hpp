#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace specs {

/// What Excel needs at the start of a file to take it for UTF-8.
constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";

/// The text as one cell, in quotes.
std::string csv_quoted(std::string_view text);

struct CsvRecords {
    std::vector<std::vector<std::string>> records;  ///< a blank line is a record without cells
    bool ends_in_quotes = false;                    ///< the record after the last opens a quotation that never closes
};

/// `text` has LF line ends. A quotation mark inside a cell, as in 2.4" LCD, is kept.
CsvRecords split_csv(std::string_view text, char separator);

}  // namespace specs
