#if LCDQC_GPIOD_MAJOR == 2

#include <gpiod.h>

#include <array>

#include "drivers/hardware/gpio_lines.hpp"
#include "specs/support/c_handle.hpp"

namespace drivers::gpio {
namespace {

using specs::CHandle;
using Chip = CHandle<gpiod_chip, gpiod_chip_close>;
using Config = CHandle<gpiod_line_config, gpiod_line_config_free>;
using Values = std::array<gpiod_line_value, 64>;  // the most lines that a request can have

Chip open_chip(const std::filesystem::path& path) {
    return Chip(checked(gpiod_chip_open(path.c_str())));
}

class RequestedLines final : public Lines {
public:
    RequestedLines(const std::filesystem::path& chip, const std::vector<int>& offsets, Start start)
        : offsets_(offsets.begin(), offsets.end()) {
        const CHandle<gpiod_request_config, gpiod_request_config_free> options(checked(gpiod_request_config_new()));
        gpiod_request_config_set_consumer(options.get(), consumer_name);
        const Config config =
            start == Start::low || start == Start::high
                ? as_outputs(start == Start::high ? ~0U : 0)
                : configured(GPIOD_LINE_DIRECTION_INPUT,
                             start == Start::pulled_up ? GPIOD_LINE_BIAS_PULL_UP : GPIOD_LINE_BIAS_PULL_DOWN);
        request_.reset(checked(gpiod_chip_request_lines(open_chip(chip).get(), options.get(), config.get())));
    }

    void set(unsigned bits) override { checked(gpiod_line_request_set_values(request_.get(), values_of(bits).data())); }

    unsigned get() override {
        Values values{};
        checked(gpiod_line_request_get_values(request_.get(), values.data()));
        unsigned bits = 0;
        for (std::size_t index = 0; index < offsets_.size(); ++index) {
            bits |= values[index] == GPIOD_LINE_VALUE_ACTIVE ? 1U << index : 0;
        }
        return bits;
    }

    void make_output(unsigned bits) override {
        checked(gpiod_line_request_reconfigure_lines(request_.get(), as_outputs(bits).get()));
    }

    void make_input() override {
        checked(gpiod_line_request_reconfigure_lines(
            request_.get(), configured(GPIOD_LINE_DIRECTION_INPUT, GPIOD_LINE_BIAS_AS_IS).get()));
    }

private:
    /// A new configuration replaces the old one whole, so each names every line, in the request's order.
    Config configured(gpiod_line_direction direction, gpiod_line_bias bias) const {
        const CHandle<gpiod_line_settings, gpiod_line_settings_free> settings(checked(gpiod_line_settings_new()));
        checked(gpiod_line_settings_set_direction(settings.get(), direction));
        checked(gpiod_line_settings_set_bias(settings.get(), bias));
        Config config(checked(gpiod_line_config_new()));
        checked(gpiod_line_config_add_line_settings(config.get(), offsets_.data(), offsets_.size(), settings.get()));
        return config;
    }

    Config as_outputs(unsigned bits) const {
        Config config = configured(GPIOD_LINE_DIRECTION_OUTPUT, GPIOD_LINE_BIAS_AS_IS);
        checked(gpiod_line_config_set_output_values(config.get(), values_of(bits).data(), offsets_.size()));
        return config;
    }

    Values values_of(unsigned bits) const {
        Values values{};
        for (std::size_t index = 0; index < offsets_.size(); ++index) {
            values[index] = ((bits >> index) & 1) != 0 ? GPIOD_LINE_VALUE_ACTIVE : GPIOD_LINE_VALUE_INACTIVE;
        }
        return values;
    }

    std::vector<unsigned> offsets_;
    CHandle<gpiod_line_request, gpiod_line_request_release> request_;
};

}  // namespace

ChipInfo describe(const std::filesystem::path& chip) {
    const CHandle<gpiod_chip_info, gpiod_chip_info_free> info(checked(gpiod_chip_get_info(open_chip(chip).get())));
    return {gpiod_chip_info_get_label(info.get()), static_cast<int>(gpiod_chip_info_get_num_lines(info.get()))};
}

std::optional<std::string> holder_of(const std::filesystem::path& chip, int offset) {
    const CHandle<gpiod_line_info, gpiod_line_info_free> info(
        checked(gpiod_chip_get_line_info(open_chip(chip).get(), offset)));
    if (!gpiod_line_info_is_used(info.get())) {
        return std::nullopt;
    }
    const char* consumer = gpiod_line_info_get_consumer(info.get());
    return consumer != nullptr ? consumer : "";
}

std::unique_ptr<Lines> request(const std::filesystem::path& chip, const std::vector<int>& offsets, Start start) {
    return std::make_unique<RequestedLines>(chip, offsets, start);
}

}  // namespace drivers::gpio

#endif
