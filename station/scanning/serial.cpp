#include "station/scanning/serial.hpp"

#include <algorithm>

#include "db/names.hpp"
#include "db/records/revisions.hpp"
#include "specs/format/shipped.hpp"
#include "specs/support/error.hpp"
#include "specs/support/strings.hpp"
#include "station/scanning/label.hpp"

namespace station {
namespace {

bool is_among(const std::string& code, const std::vector<std::string>& codes) {
    return std::ranges::any_of(codes, [&](const std::string& one) { return specs::same_name(one, code); });
}

}  // namespace

std::string serial_in_scan(db::Database& database, std::string_view scanned, const std::string& part,
                           const db::Lot* lot) {
    const Label label = read_label(scanned);
    const auto is_part = [edited = db::edited_parts(database)](const std::string& code) {
        return is_among(code, edited) || is_among(code, specs::shipped_numbers());
    };
    if (label.serial.empty() || (!label.quantity.empty() && label.quantity != "1")) {
        throw specs::Error(tr("That label has no single module's serial. Scan the one on the module."));
    }
    if (const auto other = std::ranges::find_if(label.parts, is_part);
        other != label.parts.end() && !is_among(part, label.parts)) {
        throw specs::Error(tr("The label is of the part {}, not {}.", *other, part));
    }
    const auto refuse_if = [&](bool is_so, const Phrase& why) {
        if (is_so) {
            throw specs::Error(why.with(specs::in_quotes(label.serial)));
        }
    };
    refuse_if(is_part(label.serial), phrase("{} is a part number, not a serial."));
    refuse_if(lot != nullptr && specs::same_name(label.serial, lot->name),
              phrase("{} is the lot's name, not a serial."));
    refuse_if(lot != nullptr && specs::same_name(label.serial, lot->order_number),
              phrase("{} is the lot's order number, not a serial."));
    return db::required_code(label.serial, tr("The serial"));
}

}  // namespace station
