#include "station/erp/lot_message.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <optional>

#include "db/origin.hpp"

namespace station::erp {
namespace {

using Message = nlohmann::ordered_json;

Message text_or_null(const std::string& text) {
    return text.empty() ? Message() : Message(text);
}

/// How many go into stock and how many go back. A sort has no figures until it is recorded.
std::optional<db::SortedQuantities> booked_quantities(const db::Lot& lot, const db::Closure& closure) {
    switch (closure.disposition) {
        case db::Disposition::accept:
        case db::Disposition::concession:
            return db::SortedQuantities{lot.quantity, 0};
        case db::Disposition::return_to_supplier:
            return db::SortedQuantities{0, lot.quantity};
        case db::Disposition::sort:
            return closure.sorted;
        case db::Disposition::cancel:
            break;
    }
    return db::SortedQuantities{};
}

std::string safe_in_file_name(std::string text) {
    std::ranges::replace_if(
        text, [](char c) { return (c < '0' || c > '9') && (c < 'A' || c > 'Z') && (c < 'a' || c > 'z'); }, '-');
    return text;
}

}  // namespace

int sequence_of(const db::Lot& lot) {
    return 1 + static_cast<int>(lot.changes.size());
}

std::string message_file_name(const db::Lot& lot) {
    constexpr std::size_t most_of_name = 40;
    return fmt::format("{}_{}_{}_{:03}.json", lot.simulated ? "simulated" : "lot",
                       safe_in_file_name(lot.name.substr(0, most_of_name)), safe_in_file_name(lot.id),
                       sequence_of(lot));
}

std::string message_json(const db::Lot& lot) {
    const db::Closure& closure = lot.closure.value();
    const auto booked = lot.rivals.empty() ? booked_quantities(lot, closure) : std::nullopt;
    Message message{{"format", lot.simulated ? "lcdqc-simulated-lot" : "lcdqc-lot"},
                    {"version", 1},
                    {"simulated", lot.simulated},
                    {"lot_id", lot.id},
                    {"sequence", sequence_of(lot)},
                    {"lot", lot.name},
                    {"part", lot.part},
                    {"supplier", lot.supplier},
                    {"order_number", text_or_null(lot.order_number)},
                    {"date_code", text_or_null(lot.date_code)},
                    {"quantity", lot.quantity},
                    {"resubmission_of", text_or_null(lot.first_submission)},
                    {"decision", name_of(closure.tally.decision)},
                    {"disposition", name_of(closure.disposition)},
                    {"in_conflict", !lot.rivals.empty()},
                    {"accepted_quantity", booked ? Message(booked->accepted) : Message()},
                    {"returned_quantity", booked ? Message(booked->returned) : Message()},
                    {"units_tested", closure.units_tested},
                    {"defectives",
                     {{"critical", closure.tally.critical_defectives},
                      {"major", closure.tally.major.defectives},
                      {"minor", closure.tally.minor.defectives}}},
                    {"reason", text_or_null(closure.reason.english())},
                    {"opened_by", text_or_null(lot.opened_by)},
                    {"opened_at", db::iso_text(lot.time)},
                    {"closed_by", closure.who},
                    {"closed_at", db::iso_text(closure.time)},
                    {"station", closure.station},
                    {"changes", Message::array()},
                    {"program_version", db::program_version()}};
    for (const db::LotChange& change : lot.changes) {
        message["changes"].push_back({{"kind", name_of(change.kind)},
                                      {"what", change.what},
                                      {"who", change.who},
                                      {"reason", change.reason},
                                      {"time", db::iso_text(change.time)}});
    }
    return message.dump(2, ' ', false, Message::error_handler_t::replace) + "\n";
}

}  // namespace station::erp
