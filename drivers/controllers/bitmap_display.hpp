#pragma once

#include <vector>

#include "drivers/controllers/bus_display.hpp"
#include "specs/language/text.hpp"

namespace drivers {

/// One chip whose RAM is written and read a line of bytes at a time. Drawing, the RAM test and the search for a bad
/// data line follow from that.
class BitmapDisplay : public BusDisplay {
protected:
    using Bytes = std::vector<std::uint8_t>;

    struct Layout {
        int lines = 0;
        int bytes = 0;  ///< in a line
        Phrase place;   ///< names a byte of RAM in a message: "page {}, byte {}"
    };

    BitmapDisplay(Bus& bus, const specs::Geometry& geometry, Layout layout)
        : BusDisplay(bus, geometry), layout_(layout) {}

    virtual std::uint8_t byte_of(const specs::Pattern& pattern, int line, int place) const = 0;
    virtual void write_line(int line, const Bytes& bytes) = 0;
    virtual Bytes read_line(int line, int count) = 0;
    virtual void set_visible(bool visible) = 0;
    virtual std::uint8_t read_status() = 0;
    virtual bool is_busy(std::uint8_t status) const { return (status & busy_flag) != 0; }

    /// Tests the chip select after each picture, by sending "display off" with write_unselected().
    virtual void try_select() {}
    /// Writes with the chip deselected. Only a chip whose select is stuck obeys, and that chip would disturb any bus
    /// that it shares.
    void write_unselected(Register target, std::uint8_t byte);

    Layout layout_;

private:
    void draw(const specs::Pattern& pattern) final;
    std::optional<ControllerFault> check_status_and_ram() final;
    std::optional<ControllerFault> diagnose() final;

    void fill(const std::function<std::uint8_t(int line, int place)>& byte_at);
};

}  // namespace drivers
