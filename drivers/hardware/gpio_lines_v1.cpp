#if LCDQC_GPIOD_MAJOR == 1

#include <gpiod.h>

#include <array>

#include "drivers/hardware/gpio_lines.hpp"
#include "specs/support/c_handle.hpp"

namespace drivers::gpio {
namespace {

using Chip = specs::CHandle<gpiod_chip, gpiod_chip_close>;  // closing it releases its lines
using Values = std::array<int, GPIOD_LINE_BULK_MAX_LINES>;

Chip open_chip(const std::filesystem::path& path) {
    return Chip(checked(gpiod_chip_open(path.c_str())));
}

/// Always sets or reads all lines of the request: in libgpiod 1.6, a call for one of them would act on the first and
/// drive the rest low.
class BulkLines final : public Lines {
public:
    BulkLines(const std::filesystem::path& chip, const std::vector<int>& offsets, Start start)
        : chip_(open_chip(chip)) {
        for (const int offset : offsets) {
            gpiod_line_bulk_add(&bulk_, checked(gpiod_chip_get_line(chip_.get(), offset)));
        }
        if (start == Start::low || start == Start::high) {
            checked(gpiod_line_request_bulk_output(&bulk_, consumer_name,
                                                   values_of(start == Start::high ? ~0U : 0).data()));
        } else {
            checked(gpiod_line_request_bulk_input_flags(&bulk_, consumer_name,
                                                        start == Start::pulled_up
                                                            ? GPIOD_LINE_REQUEST_FLAG_BIAS_PULL_UP
                                                            : GPIOD_LINE_REQUEST_FLAG_BIAS_PULL_DOWN));
        }
    }

    void set(unsigned bits) override { checked(gpiod_line_set_value_bulk(&bulk_, values_of(bits).data())); }

    unsigned get() override {
        Values values{};
        checked(gpiod_line_get_value_bulk(&bulk_, values.data()));
        unsigned bits = 0;
        for (unsigned index = 0; index < bulk_.num_lines; ++index) {
            bits |= values[index] != 0 ? 1U << index : 0;
        }
        return bits;
    }

    void make_output(unsigned bits) override {
        checked(gpiod_line_set_direction_output_bulk(&bulk_, values_of(bits).data()));
    }

    void make_input() override { checked(gpiod_line_set_direction_input_bulk(&bulk_)); }

private:
    Values values_of(unsigned bits) const {
        Values values{};
        for (unsigned index = 0; index < bulk_.num_lines; ++index) {
            values[index] = static_cast<int>((bits >> index) & 1);
        }
        return values;
    }

    Chip chip_;
    gpiod_line_bulk bulk_{};
};

}  // namespace

ChipInfo describe(const std::filesystem::path& chip) {
    const Chip opened = open_chip(chip);
    return {gpiod_chip_label(opened.get()), static_cast<int>(gpiod_chip_num_lines(opened.get()))};
}

std::optional<std::string> holder_of(const std::filesystem::path& chip, int offset) {
    const Chip opened = open_chip(chip);
    gpiod_line* line = checked(gpiod_chip_get_line(opened.get(), offset));
    if (!gpiod_line_is_used(line)) {
        return std::nullopt;
    }
    const char* consumer = gpiod_line_consumer(line);
    return consumer != nullptr ? consumer : "";
}

std::unique_ptr<Lines> request(const std::filesystem::path& chip, const std::vector<int>& offsets, Start start) {
    return std::make_unique<BulkLines>(chip, offsets, start);
}

}  // namespace drivers::gpio

#endif
