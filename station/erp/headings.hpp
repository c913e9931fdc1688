// Which column of a deliveries sheet holds what, by the words that head it.
#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "specs/language/text.hpp"
#include "station/erp/sheet.hpp"

namespace station::erp {

enum class Column { part, quantity, supplier, order_number, date_code, due, lot_name, unit };

struct Header {
    std::map<Column, std::size_t> places;
    std::vector<std::string> unread;  ///< the other headings
    std::vector<Text> warnings;
};

/// Whether it heads both a part and a quantity.
bool is_header(const Row& row);

/// Throws specs::Error when two columns could hold the same thing, or the quantity does not count pieces.
Header read_header(const Row& row);

/// Whether a unit of quantity is something other than one module: "K", "carton", "箱".
bool is_bulk_unit(std::string_view unit);

bool is_total_word(std::string_view cell);  ///< "Total", "Subtotal:", "合计"

}  // namespace station::erp
