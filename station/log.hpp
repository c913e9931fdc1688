// The station's log: for finding out afterwards what went wrong. It is no record, and takes no passwords.
#pragma once

#include <string_view>

namespace station {

/// Opens $XDG_STATE_HOME/lcdqc/lcdqc.log; until then messages go nowhere. A log that cannot be written stops no test.
void start_log(bool also_to_standard_error);

void log_info(std::string_view message);
void log_warning(std::string_view message);
void log_error(std::string_view message);

}  // namespace station
