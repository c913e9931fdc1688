#pragma once

#include <array>
#include <memory>

#include "drivers/pins.hpp"
#include "drivers/sim/board/chips.hpp"

namespace drivers::sim {

/// What the fixture puts on the module's pins.
struct Wires {
    std::array<bool, line_count> levels{};
    std::optional<std::uint8_t> data;  ///< empty when the computer's byte does not reach the module

    bool operator[](Line line) const { return levels[static_cast<std::size_t>(line)]; }
};

/// A powered module's end of its bus: it turns edges into transfers for the chips, and checks their timing.
class Receiver {
public:
    explicit Receiver(const ChipSetup& setup);
    virtual ~Receiver() = default;

    virtual void line_changed(Line line, const Wires& wires, Time time) = 0;
    virtual void data_changed(const Wires& /*wires*/, Time /*time*/) {}

    virtual bool may_answer() const { return false; }
    /// What the computer finds on the data lines then.
    virtual std::uint8_t read(const Wires& /*wires*/, Time /*time*/) const { return 0; }
    virtual bool drives_data() const { return false; }
    virtual bool lights_backlight() const { return false; }

    Chips& chips() const { return *chips_; }
    Time last_write() const { return last_write_; }

protected:
    static Strobe strobe_at(const Wires& wires, Time time);
    std::uint8_t through_faults(std::uint8_t byte) const;

    void write(const Strobe& strobe, std::uint8_t byte);
    void end_read(const Strobe& strobe);

    specs::BusTiming timing_;
    BoardFaults faults_;
    Referee referee_;

private:
    template <typename Access>
    void access(Access deliver);

    std::unique_ptr<Chips> chips_;
    Time last_write_;
};

std::unique_ptr<Receiver> parallel_receiver(const ChipSetup& setup);
std::unique_ptr<Receiver> serial_receiver(const ChipSetup& setup);
std::unique_ptr<Receiver> backpack_receiver(const ChipSetup& setup);

}  // namespace drivers::sim
