// What the commands on lots and records share.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "db/lots/status.hpp"
#include "db/records/results.hpp"
#include "station/cli/command.hpp"

namespace station::cli {

/// For a command that writes: the records, under the station's name. It needs with_settings_option().
db::Database station_database(const Arguments& arguments);

/// For a command that does not: the file stays as it is.
db::Database records_to_read(const Arguments& arguments);

Option operator_option();
std::string operator_in(const Arguments& arguments);

/// `options` with --date, --from, --to, --sim, --real and --limit, which selection_in() reads.
std::vector<Option> with_selection_options(std::vector<Option> options);

struct Selection {
    std::optional<db::Time> from;
    std::optional<db::Time> before;
    std::optional<bool> simulated;
    int limit = 0;
};

Selection selection_in(const Arguments& arguments);

/// The selection's options and those that choose among results, which filter_in() reads.
std::vector<Option> with_filter_options(std::vector<Option> options);
db::ResultFilter filter_in(db::Database& database, const Arguments& arguments, const Selection& selection);

/// "failed (minor)", "passed".
std::string state_words(const db::Outcome& outcome);

/// The unit's state, the reasons for it and what it still owes, a line each.
std::string unit_text(const db::Unit& unit);

}  // namespace station::cli
