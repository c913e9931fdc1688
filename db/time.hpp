#pragma once

#include <chrono>
#include <string>
#include <string_view>

namespace db {

using Time = std::chrono::sys_time<std::chrono::milliseconds>;

Time now();

std::string iso_text(Time time);           ///< "2026-03-01T08:15:00.250Z", as stored and in JSON
std::string date_text(Time time);          ///< "2026-03-01", in UTC
std::string zoned_text(Time time);         ///< "2026-03-01 16:15 +08:00" on this computer's clock, for documents
std::string local_text(Time time);         ///< "2026-03-01 16:15:00" on this computer's clock, for screens
std::string local_minute_text(Time time);  ///< "2026-03-01 16:15"
std::string local_date_text(Time time);

/// Reads what iso_text() writes. Throws specs::Error for anything else.
Time time_from_iso(std::string_view text);

/// The span that a typed date ("2026-03-01", "2026/3/1") or date and time ("2026-03-01 08:15") covers. It is in this
/// computer's time zone unless it ends in "Z" or "UTC". Throws specs::Error when the year is not first.
struct Period {
    Time start;
    Time end;  ///< the first moment after it
};
Period parse_period(std::string_view typed);

}  // namespace db
