#include <utility>

#include "drivers/sim/board/receiver.hpp"

namespace drivers::sim {
namespace {

class ParallelReceiver final : public Receiver {
public:
    explicit ParallelReceiver(const ChipSetup& setup)
        : Receiver(setup), is_8080_(setup.part.controller.bus == specs::Interface::i8080) {}

    void line_changed(Line line, const Wires& wires, Time time) override {
        const bool is_strobe = line == Line::e || (is_8080_ && (line == Line::rw || line == Line::cs1));
        if (!is_strobe) {
            address_changed_ = time;
            if (cycle_ != Cycle::none) {
                throw Violation(
                    fmt::format("{} changed while {}", name_of(line), is_8080_ ? "a strobe was low" : "E was high"));
            }
            referee_.require(time - ended_, timing_.address_hold_ns, "the address hold time");
        } else if (const Cycle before = std::exchange(cycle_, cycle_of(wires));
                   before == Cycle::none && cycle_ != before) {
            begin(wires, time);
        } else if (cycle_ != before) {
            end(before, wires, time);
        }
    }

    void data_changed(const Wires& /*wires*/, Time time) override {
        data_changed_ = time;
        if (cycle_ == Cycle::none) {
            referee_.require(time - ended_, timing_.data_hold_ns, "the data hold time");
        }
    }

    bool may_answer() const override { return cycle_ == Cycle::read; }

    std::uint8_t read(const Wires& /*wires*/, Time time) const override {
        referee_.require(time - began_, timing_.read_delay_ns, "the wait for read data");
        return through_faults(output_.value_or(0));  // the fixture pulls down what nobody drives
    }

    bool drives_data() const override { return output_.has_value(); }

private:
    enum class Cycle { none, write, read };

    Cycle cycle_of(const Wires& wires) const {
        if (!is_8080_) {
            return !wires[Line::e] ? Cycle::none : wires[Line::rw] ? Cycle::read : Cycle::write;
        }
        if (faults_.grounded_select && !wires[Line::reset]) {
            return Cycle::none;  // with CS1 grounded, the strobes' first rise is not the driver's fault
        }
        // Both strobes are low only while the fixture's lines are quiet.
        return wires[Line::cs1] || wires[Line::e] == wires[Line::rw] ? Cycle::none
               : wires[Line::rw]                                     ? Cycle::read
                                                                     : Cycle::write;
    }

    void begin(const Wires& wires, Time time) {
        strobe_ = strobe_at(wires, time);
        referee_.require(time - std::exchange(began_, time), timing_.cycle_ns, is_8080_ ? "the cycle" : "the E cycle");
        referee_.require(time - ended_, timing_.e_low_ns, is_8080_ ? "the time between strobes" : "E low");
        referee_.require(time - address_changed_, timing_.address_setup_ns, "the address set-up time");
        if (cycle_ == Cycle::read && !faults_.open_strobe) {
            output_ = chips().begin_read(strobe_);
        }
    }

    void end(Cycle cycle, const Wires& wires, Time time) {
        strobe_.time = ended_ = time;
        output_.reset();
        referee_.require(time - began_, timing_.e_high_ns, is_8080_ ? "the strobe" : "E high");
        if (cycle == Cycle::read) {
            end_read(strobe_);
            return;
        }
        if (!wires.data) {
            throw Violation("a write was strobed while nothing drove the data bus");
        }
        referee_.require(time - data_changed_, timing_.data_setup_ns, "the data set-up time");
        write(strobe_, through_faults(*wires.data));
    }

    bool is_8080_;
    Cycle cycle_ = Cycle::none;
    Strobe strobe_;
    std::optional<std::uint8_t> output_;
    Time began_;
    Time ended_;
    Time address_changed_;
    Time data_changed_;
};

}  // namespace

std::unique_ptr<Receiver> parallel_receiver(const ChipSetup& setup) {
    return std::make_unique<ParallelReceiver>(setup);
}

}  // namespace drivers::sim
