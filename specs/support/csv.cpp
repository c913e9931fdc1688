#include "specs/support/csv.hpp"

#include <csv.h>

#include "specs/support/c_handle.hpp"

namespace specs {

std::string csv_quoted(std::string_view text) {
    std::string cell(2 * text.size() + 2, '\0');
    cell.resize(csv_write(cell.data(), cell.size(), text.data(), text.size()));
    return cell;
}

CsvRecords split_csv(std::string_view text, char separator) {
    csv_parser parser{};
    csv_init(&parser, CSV_REPALL_NL);
    const CHandle<csv_parser, csv_free> release(&parser);
    csv_set_delim(&parser, separator);
    const auto add_cell = [](void* bytes, std::size_t size, void* to) {
        static_cast<CsvRecords*>(to)->records.back().emplace_back(size == 0 ? "" : static_cast<const char*>(bytes),
                                                                  size);
    };
    const auto end_record = [](int, void* to) { static_cast<CsvRecords*>(to)->records.emplace_back(); };
    CsvRecords split;
    split.records.emplace_back();
    csv_parse(&parser, text.data(), text.size(), add_cell, end_record, &split);
    if (!text.ends_with('\n')) {
        csv_parse(&parser, "\n", 1, add_cell, end_record, &split);
    }
    // After a line end, only an open quotation leaves a cell unfinished.
    csv_fini(&parser, add_cell, nullptr, &split);
    split.ends_in_quotes = !split.records.back().empty();
    split.records.pop_back();
    return split;
}

}  // namespace specs
