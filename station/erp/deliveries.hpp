// Expected deliveries, from a spreadsheet that purchasing or an ERP system keeps. docs/erp.md has the columns.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

#include "db/database.hpp"
#include "specs/language/text.hpp"

namespace station {

/// One row. It has a part and a quantity; whatever else the sheet does not give is empty.
struct Delivery {
    int line = 0;  ///< the row's number as a spreadsheet shows it
    std::string part;
    std::int64_t quantity = 0;
    std::string supplier;
    std::string order_number;
    std::string date_code;
    std::string due;  ///< "2026-03-01"
    std::string lot_name;

    bool operator==(const Delivery&) const = default;
};

struct DeliveryProblem {
    int line = 0;           ///< 0 for the file as a whole
    Text message;           ///< without the line
    bool left_out = false;  ///< the row is not among the deliveries; otherwise this is only a warning
};

Text describe(const DeliveryProblem& problem);  ///< "Line 7: ..."

struct Deliveries {
    std::vector<Delivery> rows;  ///< in the file's order
    std::vector<DeliveryProblem> problems;
    std::vector<std::string> unread_columns;  ///< their headings
};

/// From .xlsx, or from CSV or TSV in any usual encoding. Throws specs::Error when the file cannot be read, has no
/// header with a part and a quantity, or has two columns that could be the same thing.
Deliveries read_deliveries(const std::filesystem::path& file);

/// For each row, the name of the lot that was opened for it; empty while there is none. A lot stands for one row at
/// most. Cancelled lots and resubmissions do not count, and only simulated or only real ones do.
std::vector<std::string> lots_of_deliveries(db::Database& database, const std::vector<Delivery>& rows, bool simulated);

/// The rows that have no lot yet.
std::vector<Delivery> awaited_deliveries(db::Database& database, const std::vector<Delivery>& rows, bool simulated);

}  // namespace station
