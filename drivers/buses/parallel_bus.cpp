#include <algorithm>
#include <utility>

#include "drivers/buses/data_lines.hpp"
#include "drivers/buses/transports.hpp"

namespace drivers {
namespace {

class ParallelBus final : public Bus {
public:
    ParallelBus(specs::Interface kind, Pins& pins, Clock& clock, const specs::BusTiming& timing, bool can_read)
        : Bus(pins, clock, timing), is_8080_(kind == specs::Interface::i8080), can_read_(can_read), data_(pins) {}

    bool can_read() const override { return can_read_; }
    int data_bits() const override { return pins_.data_bits(); }

    void wake() override {
        if (is_8080_) {
            select("H");  // deselect first, or raising either strobe would be a transfer
            pins_.set(Line::rw, true);
            pins_.set(Line::e, true);
        }
    }

    void write(Register target, std::uint8_t byte) override {
        set_read_level(false);
        data_.face_module();
        choose(target);
        pins_.drive_data(byte);
        const Line strobe = is_8080_ ? Line::rw : Line::e;
        begin(strobe, timing_.data_setup_ns);
        end(strobe);
    }

    std::uint8_t read(Register source) override {
        data_.face_computer();
        set_read_level(true);
        choose(source);
        begin(Line::e, timing_.read_delay_ns);
        const std::uint8_t byte = pins_.read_data();  // the module drives the bus only during the strobe
        end(Line::e);
        return byte;
    }

    void rest(bool high) override {
        data_.face_module();
        pins_.drive_data(high ? 0xFF : 0);
        choose(high ? Register::data : Register::instruction);
        set_read_level(high);
    }

private:
    void set_read_level(bool high) {
        if (!is_8080_ && std::exchange(read_level_, high) != high) {
            pins_.set(Line::rw, high);
        }
    }

    void choose(Register which) {
        if (std::exchange(register_, which) != which) {
            pins_.set(Line::rs, which == Register::data);
        }
    }

    // Each time is taken once the edge has reached the pin, and so is never earlier than the edge.
    void begin(Line strobe, int least_ns) {
        pins_.flush();
        clock_.wait_until(
            std::max({clock_.now() + with_margin(timing_.address_setup_ns), began_ + with_margin(timing_.cycle_ns),
                      last_strobe_ + with_margin(timing_.e_low_ns)}));
        pins_.set(strobe, !is_8080_);
        pins_.flush();
        began_ = clock_.now();
        clock_.wait_until(began_ + with_margin(std::max(timing_.e_high_ns, least_ns)));
    }

    void end(Line strobe) {
        pins_.set(strobe, is_8080_);
        pins_.flush();
        last_strobe_ = clock_.now();
        wait_after_strobe(with_margin(std::max(timing_.address_hold_ns, timing_.data_hold_ns)));
    }

    bool is_8080_;
    bool can_read_;
    DataLines data_;
    bool read_level_ = false;
    Register register_ = Register::instruction;
    Time began_;
};

}  // namespace

std::unique_ptr<Bus> parallel_bus(specs::Interface kind, Pins& pins, Clock& clock, const specs::BusTiming& timing,
                                  bool can_read) {
    return std::make_unique<ParallelBus>(kind, pins, clock, timing, can_read);
}

}  // namespace drivers
