#include <algorithm>

#include "drivers/buses/data_lines.hpp"
#include "drivers/buses/ports.hpp"

namespace drivers {
namespace {

/// SCL is driven push-pull, which is safe because a PCF8574 never stretches the clock.
class GpioI2c final : public I2cPort {
public:
    GpioI2c(Pins& pins, Clock& clock, const specs::BusTiming& timing, int address)
        : pins_(pins),
          clock_(clock),
          data_(pins),
          address_(address),
          half_cycle_(
              with_margin(std::max({timing.cycle_ns / 2, timing.e_high_ns, timing.e_low_ns, timing.address_setup_ns,
                                    timing.address_hold_ns, timing.data_setup_ns, timing.read_delay_ns}))) {}

    void wake() override {
        set_data(true);
        pause();
        set_clock(true);
        pause();
    }

    bool send(std::span<const std::uint8_t> bytes) override {
        bool acknowledged = start(false);
        for (const std::uint8_t byte : bytes) {
            acknowledged = acknowledged && send_byte(byte);
        }
        stop();
        return acknowledged;
    }

    std::optional<std::uint8_t> receive() override {
        std::optional<std::uint8_t> byte;
        if (start(true)) {
            unsigned bits = 0;
            for (int bit = 0; bit < 8; ++bit) {
                bits = bits << 1 | (exchange_bit(true) ? 1 : 0);
            }
            exchange_bit(true);  // not acknowledged: no more is wanted
            byte = bits;
        }
        stop();
        return byte;
    }

private:
    void pause() {
        pins_.flush();
        clock_.wait(half_cycle_);
    }

    void set_clock(bool level) { pins_.set(Line::e, level); }
    void set_data(bool level) { level ? data_.face_computer() : data_.face_module(); }
    bool data_is_high() { return (pins_.read_data() & 0x80) != 0; }

    /// Gives the level of SDA, which the device may pull low.
    bool exchange_bit(bool level) {
        set_data(level);
        pause();
        set_clock(true);
        pause();
        const bool seen = level && data_is_high();
        set_clock(false);
        pins_.flush();
        return seen;
    }

    bool send_byte(std::uint8_t byte) {
        for (int bit = 7; bit >= 0; --bit) {
            exchange_bit(((byte >> bit) & 1) != 0);
        }
        return !exchange_bit(true);
    }

    bool start(bool to_read) {
        // The pull-up is on the module. Without it SDA is low, which would read as an acknowledge.
        const bool is_free = data_is_high();
        set_data(false);
        pause();
        set_clock(false);
        return is_free && send_byte(address_ << 1 | (to_read ? 1 : 0));
    }

    void stop() {
        set_data(false);
        pause();
        set_clock(true);
        pause();
        set_data(true);
        pause();
    }

    Pins& pins_;
    Clock& clock_;
    DataLines data_;
    int address_;
    Duration half_cycle_;
};

}  // namespace

std::unique_ptr<I2cPort> gpio_i2c(Pins& pins, Clock& clock, const specs::BusTiming& timing, int address) {
    return std::make_unique<GpioI2c>(pins, clock, timing, address);
}

}  // namespace drivers
