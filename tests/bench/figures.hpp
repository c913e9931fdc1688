#pragma once

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <string>
#include <string_view>
#include <vector>

namespace tests {

inline double median(std::vector<double> values) {
    std::ranges::sort(values);
    return values.at(values.size() / 2);
}

/// Of the process with that id; zero when it has ended.
inline double resident_mb(const std::string& process = "self") {
    double total_pages = 0;
    double resident_pages = 0;
    std::ifstream("/proc/" + process + "/statm") >> total_pages >> resident_pages;
    return resident_pages * static_cast<double>(sysconf(_SC_PAGESIZE)) / 1e6;
}

/// Prints a benchmark's figures beside their limits.
class Figures {
public:
    static void show(std::string_view name, double value) { fmt::print("{:66}{:9.2f}\n", name, value); }

    void at_most(std::string_view name, double value, double limit) {
        const bool holds = value <= limit;
        fmt::print("{:66}{:9.2f}   limit {:<6g}{}\n", name, value, limit, holds ? "" : "MISSED");
        all_hold_ = all_hold_ && holds;
    }

    int exit_status() const { return all_hold_ ? 0 : 1; }

private:
    bool all_hold_ = true;
};

}  // namespace tests
