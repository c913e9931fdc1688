#pragma once

#include <mutex>

#include "drivers/hardware/gpio_lines.hpp"
#include "drivers/hardware/wiring.hpp"

namespace drivers {

/// Pins on a GPIO chip. Each control line is requested separately, so that E never changes together with another. The
/// data bus is one request.
class GpioPins final : public Pins {
public:
    /// Takes the lines with every output off. Throws specs::Error, naming the remedy, when the chip is missing or
    /// forbidden or a line is in use.
    explicit GpioPins(PinMap map);

    bool has(Line line) const override { return map_.lines.contains(line) || map_.leds.contains(line); }
    void set(Line line, bool level) override;
    bool get(Line line) override;

    int data_bits() const override { return static_cast<int>(map_.data.size()); }
    void drive_data(std::uint8_t byte) override;
    void release_data() override;
    std::uint8_t read_data() override;
    void flush() override;

private:
    template <typename Action>
    auto with_lines(Action action);

    PinMap map_;
    std::filesystem::path chip_;
    std::mutex mutex_;
    std::map<Line, std::unique_ptr<gpio::Lines>> lines_;
    std::unique_ptr<gpio::Lines> data_;
    bool data_driven_ = true;
    bool posts_writes_ = false;
};

/// Whether a Raspberry Pi's kernel leaves outputs driving when a program lets go of them, as it does without
/// strict_gpiod.
bool outputs_outlast_programs(const std::filesystem::path& modules = "/sys/module");

}  // namespace drivers
