// How commands ask for an engineer. A password is never an argument, where other users and the shell's history see it.
#pragma once

#include <string>
#include <vector>

#include "station/access/engineer.hpp"
#include "station/cli/command.hpp"

namespace station::cli {

/// `options` with --engineer and --password-file, for a command that calls sign_in().
std::vector<Option> with_engineer_options(std::vector<Option> options);

/// Takes the password from --password-file, or the terminal, or a line of standard input. In a database with no
/// engineer yet, it makes the first account. Throws specs::Error.
Engineer sign_in(db::Database& database, const Arguments& arguments);

/// A password to set: from `file` if that is not empty, or twice from the terminal, or a line of standard input.
std::string new_password(const std::string& name, const std::filesystem::path& file);

}  // namespace station::cli
