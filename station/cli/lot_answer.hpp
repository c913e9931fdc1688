#pragma once

#include "db/lots/status.hpp"
#include "station/cli/command.hpp"

namespace station::cli {

/// Where a lot stands, as every command on a lot answers.
Answer status_answer(db::Database& database, const db::LotStatus& status);

/// The ways in which a lot in conflict was finished, numbered for `lot settle`.
std::string rivals_text(const db::Lot& lot);

}  // namespace station::cli
