#include <array>
#include <utility>

#include "drivers/families.hpp"
#include "drivers/sim/board/chips.hpp"

namespace drivers::sim {
namespace {

using namespace std::chrono_literals;

/// Only the graphic RAM is emulated. Any text shows as stripes, to expose a driver that writes some.
class St7920Chip final : public Chips {
public:
    explicit St7920Chip(const ChipSetup& setup)
        : folded_(setup.part.geometry.rows > 32),
          faults_(setup.module.board),
          referee_(setup.referee),
          busy_until_(setup.powered + 40ms) {
        Dice dice(setup.module.seed, Dice::Use::ram);
        fill_at_random(ram_, dice);
    }

    void set_reset(bool level, Time time) override {
        if (level) {
            referee_.require(time - state_.reset_at >= 10us, "RST was low for less than 10 us");
        } else {
            state_ = {.reset_at = time};
        }
    }

    void write(const Strobe& strobe, std::uint8_t byte) override {
        if (!take(strobe.time)) {
            return;
        }
        state_.fetched = false;
        if (!strobe.data) {
            obey(byte, strobe.time);
        } else if (state_.in_graphics) {
            ram_.at(address()) = as_stored(byte, 0, address(), faults_.bad_ram_bit);
            step();
        } else {
            state_.has_text = true;
        }
    }

    std::optional<std::uint8_t> begin_read(const Strobe& strobe) override {
        if (faults_.dead_chip) {
            return std::nullopt;
        }
        if (strobe.data) {
            return state_.fetched && state_.in_graphics ? ram_.at(address()) : 0;
        }
        return (faults_.stuck_busy || strobe.time < busy_until_ ? 0x80 : 0) | state_.place / 2;
    }

    void end_read(const Strobe& strobe) override {
        if (strobe.data && take(strobe.time) && std::exchange(state_.fetched, true)) {
            step();
        }
    }

    bool drives(int column, int row) const override {
        const int x = column + (folded_ ? row / 32 * 128 : 0);
        const bool graphic = state_.graphics && ((ram_.at(row % 32 * line_bytes + x / 8) << x % 8) & 0x80) != 0;
        return state_.on && graphic != (state_.has_text && (column + row) % 3 == 0);
    }

private:
    static constexpr int line_bytes = 32;

    /// As it is after a reset.
    struct State {
        Time reset_at;
        bool on = false;
        bool extended = false;
        bool graphics = false;
        bool has_text = false;
        bool in_graphics = false;  ///< the address is one of the graphic RAM
        bool line_given = false;   ///< and its second half comes next
        bool fetched = false;      ///< the dummy read is done
        int line = 0;
        int place = 0;
    };

    int address() const { return state_.line * line_bytes + state_.place; }

    void step() {
        state_.place = (state_.place + 1) % line_bytes;
        state_.line_given = false;
    }

    bool take(Time time) {
        if (faults_.dead_chip || faults_.stuck_busy) {
            return false;
        }
        referee_.require(time >= busy_until_, "the controller was accessed while it was busy");
        busy_until_ = time + 85us;
        return true;
    }

    void obey(std::uint8_t byte, Time time) {
        const bool second_half = std::exchange(state_.line_given, false);
        if ((byte & 0xE0) == 0x20) {
            // G is taken only when the set does not change in the same instruction.
            const bool extended = (byte & 0x04) != 0;
            state_.graphics = extended && state_.extended ? (byte & 0x02) != 0 : state_.graphics;
            state_.extended = extended;
        } else if (state_.extended && byte >= 0x80) {
            state_.in_graphics = true;
            state_.line = second_half ? state_.line : byte & 0x3F;
            state_.place = second_half ? 2 * (byte & 0x0F) : state_.place;
            state_.line_given = !second_half;
        } else if (!state_.extended && byte >= 0x40) {
            state_.in_graphics = false;
        } else if (!state_.extended && (byte & 0xF8) == 0x08) {
            state_.on = (byte & 0x04) != 0;
        } else if (!state_.extended && byte == 0x01) {
            state_.has_text = state_.in_graphics = false;
            busy_until_ = time + 1900us;
        }
    }

    bool folded_;
    BoardFaults faults_;
    Referee referee_;
    Time busy_until_;
    std::array<std::uint8_t, std::size_t{64} * line_bytes> ram_{};
    State state_;
};

}  // namespace

std::unique_ptr<Chips> st7920_chip(const ChipSetup& setup) {
    return std::make_unique<St7920Chip>(setup);
}

}  // namespace drivers::sim
