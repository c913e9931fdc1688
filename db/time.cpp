#include "db/time.hpp"

#include <fmt/core.h>

#include <array>
#include <ctime>
#include <vector>

#include "specs/support/error.hpp"
#include "specs/support/strings.hpp"

namespace db {
namespace {

using namespace std::chrono;

std::tm* split_locally(const std::time_t* time, std::tm* fields) {
    tzset();
    return localtime_r(time, fields);
}

std::string formatted(Time time, const char* layout, std::tm* (*split)(const std::time_t*, std::tm*)) {
    const std::time_t whole = floor<seconds>(time).time_since_epoch().count();
    std::tm fields{};
    split(&whole, &fields);
    std::array<char, 64> text{};
    return {text.data(), std::strftime(text.data(), text.size(), layout, &fields)};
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

/// Year, month and day, then as many of hour, minute, second and millisecond as there are.
bool is_moment(std::vector<int> n) {
    if (n.size() < 3 || n.size() == 4 || n.size() > 7) {
        return false;
    }
    n.resize(7);
    return n[0] >= 1900 && n[0] <= 9999 && n[1] <= 12 && n[2] <= 31 && (year(n[0]) / n[1] / n[2]).ok() && n[3] < 24 &&
           n[4] < 60 && n[5] < 60 && n[6] < 1000;
}

/// A field beyond its range carries into the next.
Time moment(std::vector<int> n, bool utc) {
    n.resize(7);
    if (utc) {
        return sys_days(year(n[0]) / n[1] / 1) + days(n[2] - 1) + hours(n[3]) + minutes(n[4]) + seconds(n[5]) +
               milliseconds(n[6]);
    }
    std::tm fields{.tm_sec = n[5],
                   .tm_min = n[4],
                   .tm_hour = n[3],
                   .tm_mday = n[2],
                   .tm_mon = n[1] - 1,
                   .tm_year = n[0] - 1900,
                   .tm_isdst = -1};
    return Time(seconds(std::mktime(&fields)) + milliseconds(n[6]));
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
    return fmt::format("{}.{:03}Z", formatted(time, "%Y-%m-%dT%H:%M:%S", gmtime_r),
                       (time - floor<seconds>(time)).count());
}

std::string date_text(Time time) {
    return formatted(time, "%Y-%m-%d", gmtime_r);
}

std::string zoned_text(Time time) {
    std::string text = formatted(time, "%Y-%m-%d %H:%M %z", split_locally);
    return text.insert(text.size() - 2, ":");
}

std::string local_text(Time time) {
    return formatted(time, "%Y-%m-%d %H:%M:%S", split_locally);
}

std::string local_minute_text(Time time) {
    return formatted(time, "%Y-%m-%d %H:%M", split_locally);
}

std::string local_date_text(Time time) {
    return formatted(time, "%Y-%m-%d", split_locally);
}

Time time_from_iso(std::string_view text) {
    const std::vector<int> numbers = numbers_in(text);
    if (numbers.size() != 7 || !text.ends_with('Z') || !is_moment(numbers)) {
        throw specs::Error(tr("{} is not a UTC time.", specs::in_quotes(text)));
    }
    return moment(numbers, true);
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
    if (offset || text.find_first_not_of("0123456789-/.: t") != std::string::npos || !is_moment(numbers)) {
        throw specs::Error(
            tr("{} is not a date. Write the year first: 2026-03-01, or 2026-03-01 08:15.", specs::in_quotes(typed)));
    }
    if (numbers.size() == 7) {  // ".5" is 500 ms
        for (std::size_t digits = specs::trim(text.substr(text.rfind('.') + 1)).size(); digits < 3; ++digits) {
            numbers.back() *= 10;
        }
    }
    const Time start = moment(numbers, utc);
    ++numbers.back();
    return {start, moment(numbers, utc)};
}

}  // namespace db
