// The label that goes on a closed lot's cartons.
#pragma once

#include <string>
#include <vector>

#include "db/lots/status.hpp"
#include "reports/languages.hpp"

namespace reports {

struct LotLabel {
    std::string pdf;
    std::vector<Text> not_in_code;                ///< the names of fields that were too long for the 2D code
    std::vector<std::string> missing_characters;  ///< those that no font has
};

/// One page of 100 x 60 mm, in black only. Throws specs::Error for a lot that is open or in conflict.
LotLabel lot_label(const db::LotStatus& status, Languages languages);

}  // namespace reports
