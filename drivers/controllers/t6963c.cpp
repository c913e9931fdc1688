#include "drivers/controllers/bitmap_display.hpp"
#include "drivers/families.hpp"

namespace drivers {
namespace {

using namespace std::chrono_literals;

/// T6963C and RA6963, in graphic mode alone. A command follows its arguments.
class T6963c final : public BitmapDisplay {
public:
    T6963c(Bus& bus, const specs::Part& part)
        : BitmapDisplay(bus, part.geometry,
                        {part.geometry.rows,
                         (part.geometry.columns + part.controller.dots_per_byte - 1) / part.controller.dots_per_byte,
                         phrase("row {}, byte {}")}),
          dots_per_byte_(part.controller.dots_per_byte) {}

    void initialise() override {
        bus_.select("H");
        bus_.pulse_reset(2ms, 10ms);
        bus_.select("L");
        command(graphic_home, 0);
        command(graphic_width, layout_.bytes);
        command(or_mode);
        clear();
        set_visible(true);
    }

private:
    // C/D is high for commands and the status, the other way round from other families' RS.
    static constexpr Register command_port = Register::data;
    static constexpr Register data_port = Register::instruction;

    static constexpr Duration longest_busy = 30us;  // twice 48 periods of a slow clock

    static constexpr std::uint8_t address_pointer = 0x24;
    static constexpr std::uint8_t graphic_home = 0x42;
    static constexpr std::uint8_t graphic_width = 0x43;
    static constexpr std::uint8_t or_mode = 0x80;
    static constexpr std::uint8_t display_mode = 0x90;
    static constexpr std::uint8_t with_graphics = 0x08;
    static constexpr std::uint8_t auto_write = 0xB0;
    static constexpr std::uint8_t auto_read = 0xB1;
    static constexpr std::uint8_t auto_end = 0xB2;

    // Bits of the status, which are high when it is ready. In the automatic modes only that mode's bit is valid.
    static constexpr std::uint8_t takes_commands = 0x03;
    static constexpr std::uint8_t has_auto_data = 0x04;
    static constexpr std::uint8_t takes_auto_data = 0x08;

    std::uint8_t byte_of(const specs::Pattern& pattern, int line, int place) const override {
        return run_of(pattern, place * dots_per_byte_, line, dots_per_byte_);
    }

    void write_line(int line, const Bytes& bytes) override {
        command(address_pointer, line * layout_.bytes);
        command(auto_write);
        for (const std::uint8_t byte : bytes) {
            send(takes_auto_data, data_port, byte);
        }
        send(takes_auto_data, command_port, auto_end);
    }

    Bytes read_line(int line, int count) override {
        command(address_pointer, line * layout_.bytes);
        command(auto_read);
        Bytes bytes(count);
        for (std::uint8_t& byte : bytes) {
            wait_for(has_auto_data);
            byte = bus_.read(data_port);
            busy_until_ = bus_.last_strobe() + longest_busy;
        }
        send(has_auto_data, command_port, auto_end);
        return bytes;
    }

    void set_visible(bool visible) override { command(display_mode | (visible ? with_graphics : 0)); }
    void try_select() override { write_unselected(command_port, display_mode); }
    bool is_busy(std::uint8_t status) const override {
        return (status & (takes_commands | has_auto_data | takes_auto_data)) == 0;
    }
    std::uint8_t read_status() override { return bus_.read(command_port); }

    void command(std::uint8_t code) { send(takes_commands, command_port, code); }

    void command(std::uint8_t code, int word) {
        send(takes_commands, data_port, word & 0xFF);
        send(takes_commands, data_port, word >> 8);
        command(code);
    }

    void send(std::uint8_t ready_bits, Register target, std::uint8_t byte) {
        wait_for(ready_bits);
        bus_.write(target, byte);
        busy_until_ = bus_.last_strobe() + longest_busy;
    }

    void wait_for(std::uint8_t bits) {
        wait_until_ready([this, bits] { return (read_status() & bits) == bits; }, busy_until_);
    }

    int dots_per_byte_;
    Time busy_until_;
};

}  // namespace

std::unique_ptr<Display> t6963c_driver(Bus& bus, const specs::Part& part) {
    return std::make_unique<T6963c>(bus, part);
}

}  // namespace drivers
