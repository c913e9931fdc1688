// A small interface that is implemented for both libgpiod 1.6 and libgpiod 2. Failures throw std::system_error.
#pragma once

#include <cerrno>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <system_error>
#include <vector>

namespace drivers::gpio {

constexpr const char* consumer_name = "lcdqc";

struct ChipInfo {
    std::string label;
    int line_count = 0;
};

ChipInfo describe(const std::filesystem::path& chip);

/// The program or driver that holds a line, if any does. The name is empty when the kernel gives none.
std::optional<std::string> holder_of(const std::filesystem::path& chip, int offset);

/// Lines that are requested, set and read together. Bit n is the nth line.
class Lines {
public:
    virtual ~Lines() = default;
    virtual void set(unsigned bits) = 0;
    virtual unsigned get() = 0;
    virtual void make_output(unsigned bits) = 0;
    virtual void make_input() = 0;
};

enum class Start { low, high, pulled_down, pulled_up };  ///< the first two are outputs, the others inputs

std::unique_ptr<Lines> request(const std::filesystem::path& chip, const std::vector<int>& offsets, Start start);

/// Passes on what libgpiod returned, unless that was a failure.
template <typename Result>
Result checked(Result result) {
    bool failed = false;
    if constexpr (std::is_pointer_v<Result>) {
        failed = result == nullptr;
    } else {
        failed = result < 0;
    }
    if (failed) {
        throw std::system_error(errno, std::generic_category());
    }
    return result;
}

}  // namespace drivers::gpio
