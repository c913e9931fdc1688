#include "station/cli/answer.hpp"
#include "station/cli/bench_options.hpp"
#include "station/cli/commands.hpp"
#include "station/cli/lot_answer.hpp"
#include "station/cli/password.hpp"
#include "station/cli/record_options.hpp"
#include "station/lots/changes.hpp"

namespace station::cli {
namespace {

/// No password is asked for where an operator may do it.
Actor actor_in(db::Database& database, const Arguments& arguments, bool needs_engineer) {
    return needs_engineer ? Actor(sign_in(database, arguments)) : Actor(operator_in(arguments));
}

Answer run_correct_lot(const Arguments& arguments) {
    const auto given = [&](const char* option) {
        return arguments.has(option) ? std::optional(arguments.text(option)) : std::nullopt;
    };
    LotCorrection correction{given("--supplier"), std::nullopt, given("--order"), given("--date-code"),
                             arguments.has("--new-supplier")};
    if (arguments.has("--quantity")) {
        correction.quantity = arguments.integer("--quantity", 1, specs::max_lot_size);
    }
    CommandBench station(arguments);
    db::Database& database = station.database();
    const db::LotStatus status = db::lot_status(database, arguments.text("LOT"));
    const Actor by = actor_in(database, arguments, correction_needs_engineer(status, correction));
    return changed_lot_answer(station,
                              correct_lot(database, status.lot.id, correction, by, arguments.text("--reason")));
}

Answer run_change_disposition(const Arguments& arguments) {
    const db::Disposition disposition = db::parse_disposition(arguments.text("--disposition"));
    CommandBench station(arguments);
    db::Database& database = station.database();
    const db::Lot lot = db::load_lot(database, arguments.text("LOT"));
    return changed_lot_answer(station, change_disposition(database, lot.id, disposition, sign_in(database, arguments),
                                                          arguments.text("--reason")));
}

Answer run_sorted(const Arguments& arguments) {
    const db::SortedQuantities quantities{arguments.integer("--accepted", 0, specs::max_lot_size),
                                          arguments.integer("--returned", 0, specs::max_lot_size)};
    CommandBench station(arguments);
    db::Database& database = station.database();
    const db::Lot lot = db::load_lot(database, arguments.text("LOT"));
    const bool again = lot.closure && lot.closure->sorted && arguments.has("--reason");
    return changed_lot_answer(station, record_sort(database, lot.id, quantities,
                                                   actor_in(database, arguments, again || arguments.has("--engineer")),
                                                   arguments.text("--reason")));
}

Answer run_settle(const Arguments& arguments) {
    const auto rival = static_cast<std::size_t>(arguments.integer("--keep", 1, 1000) - 1);
    CommandBench station(arguments);
    db::Database& database = station.database();
    const db::Lot lot = db::load_lot(database, arguments.text("LOT"));
    return changed_lot_answer(
        station, settle_conflict(database, lot.id, rival, sign_in(database, arguments), arguments.text("--reason")));
}

std::vector<Option> about_a_lot(std::vector<Option> options) {
    options.insert(options.begin(), {"LOT", "LOT", "The lot's name or id", true});
    return with_engineer_options(with_settings_option(std::move(options)));
}

}  // namespace

std::vector<Command> change_commands() {
    const Option reason{"--reason", "TEXT", "Why", true};
    return {
        {"lot sorted", "Record the quantities that a sort accepted and returned",
         about_a_lot({{"--accepted", "N", "The units that are kept", true},
                      {"--returned", "N", "The units that go back", true},
                      {"--reason", "TEXT", "Why they replace the quantities on record; that takes an engineer"},
                      operator_option()}),
         run_sorted},
        {"lot correct", "Correct a lot's details; after a failure, another supplier or quantity takes an engineer",
         about_a_lot({{"--supplier", "NAME", "The right supplier"},
                      {"--new-supplier", "", "It is not the known supplier whose name is like it"},
                      {"--quantity", "N", "The right quantity, of an open lot"},
                      {"--order", "TEXT", "The right order number"},
                      {"--date-code", "TEXT", "The right date code"},
                      reason,
                      operator_option()}),
         run_correct_lot},
        {"lot change-disposition", "As an engineer, change what becomes of a closed lot",
         about_a_lot({{"--disposition", "WHAT", "accept, return, sort, concession or cancel", true}, reason}),
         run_change_disposition},
        {"lot settle", "As an engineer, settle a lot that was finished in more than one way",
         about_a_lot({{"--keep", "N", "The one that holds, as `lot show` numbers them", true}, reason}), run_settle},
    };
}

}  // namespace station::cli
