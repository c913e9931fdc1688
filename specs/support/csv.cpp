#include "specs/support/csv.hpp"

#include <csv.h>

namespace specs {

std::string csv_quoted(std::string_view text) {
    std::string cell(2 * text.size() + 2, '\0');
    cell.resize(csv_write(cell.data(), cell.size(), text.data(), text.size()));
    return cell;
}

}  // namespace specs
