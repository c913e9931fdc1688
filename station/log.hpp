// The station's log: for finding out afterwards what went wrong. It is no record, and takes no passwords.
#pragma once

#include <filesystem>
#include <string_view>

namespace station {

/// Until this is called, messages go nowhere. A file that cannot be written stops no test.
void start_log(const std::filesystem::path& file, bool also_to_standard_error);

void log_info(std::string_view message);
void log_warning(std::string_view message);
void log_error(std::string_view message);

}  // namespace station
