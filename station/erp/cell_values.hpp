// What a cell of a deliveries sheet says. Each function throws specs::Error for one that is wrong or could be misread.
#pragma once

#include <cstdint>
#include <string>

#include "station/erp/sheet.hpp"

namespace station::erp {

/// Empty for "-", "N/A" and the like.
std::string words_in(const Cell& cell);

/// A part, order or lot number, with its leading zeros.
std::string code_in(const Cell& cell);

/// `decimal_commas` says that the file may come from where "5,000" means five.
std::int64_t quantity_in(const Cell& cell, bool decimal_commas);

/// What the dates of a column show of their order: 25/03/2026 can only have its day first.
struct DateOrder {
    bool day_first = false;
    bool month_first = false;

    void learn_from(const Cell& cell);
};

/// "2026-03-01", or empty.
std::string date_in(const Cell& cell, DateOrder order);

}  // namespace station::erp
