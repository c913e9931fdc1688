#pragma once

#include "db/lots/status.hpp"
#include "station/cli/command.hpp"

namespace station::cli {

class CommandBench;

/// Where a lot stands, as every command on a lot answers.
Answer status_answer(db::Database& database, const db::LotStatus& status);

/// The ways in which a lot in conflict was finished, numbered for `lot settle`.
std::string rivals_text(const db::Lot& lot);

/// As status_answer(), for a lot that the command has closed or changed. A closed lot is also handed to the ERP outbox,
/// if the settings name one. If that fails it only warns, since the lot itself is recorded.
Answer changed_lot_answer(CommandBench& station, const db::LotStatus& status);

}  // namespace station::cli
