#include "db/time.hpp"

#include <fmt/core.h>
#include <glib.h>

#include <algorithm>
#include <vector>

#include "specs/support/c_handle.hpp"
#include "specs/support/error.hpp"
#include "specs/support/strings.hpp"

namespace db {
namespace {

using namespace std::chrono;

using DateTime = specs::CHandle<GDateTime, g_date_time_unref>;

// GLib's calendar has the years 1 to 9999. A day is kept clear at each end, for the time zones.
constexpr Time first_time = sys_days(year(1) / January / 2);
constexpr Time last_time = sys_days(year(9999) / December / 31);

std::int64_t unix_seconds(Time time) {
    return floor<seconds>(std::clamp(time, first_time, last_time)).time_since_epoch().count();
}

DateTime in_utc(Time time) {
    return DateTime(g_date_time_new_from_unix_utc(unix_seconds(time)));
}

DateTime in_local_zone(Time time) {
    return DateTime(g_date_time_new_from_unix_local(unix_seconds(time)));
}

Time time_of(const DateTime& moment) {
    return Time(seconds(g_date_time_to_unix(moment.get())) +
                round<milliseconds>(microseconds(g_date_time_get_microsecond(moment.get()))));
}

std::string formatted(const DateTime& moment, const char* layout) {
    const specs::CHandle<gchar, g_free> text(g_date_time_format(moment.get(), layout));
    return text.get();
}

/// The runs of digits in `text`; nothing when one is too long to be part of a date.
std::vector<int> numbers_in(std::string_view text) {
    std::vector<int> numbers;
    numbers.reserve(7);
    int digits = 0;
    for (const char c : text) {
        if (c < '0' || c > '9') {
            digits = 0;
            continue;
        }
        if (digits++ == 0) {
            numbers.push_back(0);
        }
        if (digits > 8) {
            return {};
        }
        numbers.back() = numbers.back() * 10 + (c - '0');
    }
    return numbers;
}

/// From year, month and day, then as many of hour, minute, second and millisecond as there are. Null when the calendar
/// has no such moment.
DateTime moment_from(std::vector<int> n, bool utc) {
    if (n.size() < 3 || n.size() == 4 || n.size() > 7 || n[0] < 1900) {
        return nullptr;
    }
    n.resize(7);
    const auto make = utc ? g_date_time_new_utc : g_date_time_new_local;
    return DateTime(n[6] < 1000 ? make(n[0], n[1], n[2], n[3], n[4], n[5] + n[6] / 1000.0) : nullptr);
}

/// The next midnight, which is not 24 hours on when the clocks change.
Time end_of_day(const DateTime& start, bool utc) {
    const DateTime next(g_date_time_add_days(start.get(), 1));
    if (!next) {
        return time_of(start) + days(1);
    }
    std::vector<int> date(3);
    g_date_time_get_ymd(next.get(), date.data(), &date[1], &date[2]);
    return time_of(moment_from(date, utc));
}

bool remove_all(std::string& text, std::string_view word) {
    const std::size_t before = text.size();
    for (std::size_t at = text.find(word); at != std::string::npos; at = text.find(word)) {
        text.replace(at, word.size(), " ");
    }
    return text.size() != before;
}

}  // namespace

Time now() {
    return floor<milliseconds>(system_clock::now());
}

std::string iso_text(Time time) {
    // Every stored row comes through here, and g_date_time_format() is several times slower.
    const DateTime moment = in_utc(time);
    int in_year = 0;
    int in_month = 0;
    int on_day = 0;
    g_date_time_get_ymd(moment.get(), &in_year, &in_month, &on_day);
    return fmt::format("{:04}-{:02}-{:02}T{:02}:{:02}:{:02}.{:03}Z", in_year, in_month, on_day,
                       g_date_time_get_hour(moment.get()), g_date_time_get_minute(moment.get()),
                       g_date_time_get_second(moment.get()), (time - floor<seconds>(time)).count());
}

std::string date_text(Time time) {
    return formatted(in_utc(time), "%F");
}

std::string zoned_text(Time time) {
    return formatted(in_local_zone(time), "%F %R %:z");
}

std::string local_text(Time time) {
    return formatted(in_local_zone(time), "%F %T");
}

std::string local_minute_text(Time time) {
    return formatted(in_local_zone(time), "%F %R");
}

std::string local_date_text(Time time) {
    return formatted(in_local_zone(time), "%F");
}

Time time_from_iso(std::string_view text) {
    const bool is_as_written = text.size() == std::string_view("2026-03-01T08:15:00.250Z").size() && text.back() == 'Z';
    const DateTime moment(is_as_written ? g_date_time_new_from_iso8601(std::string(text).c_str(), nullptr) : nullptr);
    if (!moment) {
        throw specs::Error(tr("{} is not a UTC time.", specs::in_quotes(text)));
    }
    return time_of(moment);
}

Period parse_period(std::string_view typed) {
    std::string text = specs::lower_case(specs::plain_text(typed));
    for (const char* word : {"年", "月", "日"}) {
        remove_all(text, word);
    }
    bool utc = remove_all(text, "utc");
    if (text.ends_with('z')) {
        text.pop_back();
        utc = true;
    }
    std::vector<int> numbers = numbers_in(text);
    if (numbers.size() == 1) {
        numbers = {numbers[0] / 10'000, numbers[0] / 100 % 100, numbers[0] % 100};
    }
    // A minus after the time of day would be an offset from UTC, which must not be read as seconds.
    const bool offset = text.find('-', text.find(':')) != std::string::npos;
    if (numbers.size() == 7) {  // ".5" is 500 ms
        for (std::size_t digits = specs::trim(text.substr(text.rfind('.') + 1)).size(); digits < 3; ++digits) {
            numbers.back() *= 10;
        }
    }
    const DateTime moment = moment_from(numbers, utc);
    if (offset || text.find_first_not_of("0123456789-/.: t") != std::string::npos || !moment) {
        throw specs::Error(
            tr("{} is not a date. Write the year first: 2026-03-01, or 2026-03-01 08:15.", specs::in_quotes(typed)));
    }
    const Time start = time_of(moment);
    if (numbers.size() == 3) {
        return {start, end_of_day(moment, utc)};
    }
    return {start, start + (numbers.size() == 5 ? 1min : numbers.size() == 6 ? 1s : 1ms)};
}

}  // namespace db
