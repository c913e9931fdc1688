#include "drivers/controllers/bitmap_display.hpp"
#include "drivers/families.hpp"

namespace drivers {
namespace {

using namespace std::chrono_literals;

/// Its graphic RAM is 32 lines of 256 dots. Glass with more rows shows the right half of them below the left.
class St7920 final : public BitmapDisplay {
public:
    St7920(Bus& bus, const specs::Part& part)
        : BitmapDisplay(bus, part.geometry, {ram_lines, 2 * half_bytes, phrase("line {}, byte {}")}),
          folded_(part.geometry.rows > ram_lines) {}

    void initialise() override {
        bus_.pulse_reset(1ms, 50ms);
        // The busy flag means nothing before the function is set.
        for (int time = 0; time < 2; ++time) {
            bus_.write(Register::instruction, basic_set);
            bus_.wait_after_strobe(200us);
        }
        send(Register::instruction, display_on);
        send(Register::instruction, clear_text);
        bus_.wait_after_strobe(10ms);
        send(Register::instruction, address_increments);
        send(Register::instruction, extended_set);
        clear();  // clear_text does not clear the graphic RAM
        set_visible(true);
    }

private:
    static constexpr int ram_lines = 32;
    static constexpr int half_bytes = 16;
    static constexpr Duration longest_busy = 100us;  // 72 us at the usual clock, and 85 at the slowest

    static constexpr std::uint8_t clear_text = 0x01;
    static constexpr std::uint8_t address_increments = 0x06;
    static constexpr std::uint8_t display_on = 0x0C;
    static constexpr std::uint8_t basic_set = 0x30;
    static constexpr std::uint8_t extended_set = 0x34;
    static constexpr std::uint8_t graphics_on = 0x02;  // ignored in an instruction that also changes the set
    static constexpr std::uint8_t set_address = 0x80;

    bool pulls_inputs_up() const override { return true; }

    std::uint8_t byte_of(const specs::Pattern& pattern, int line, int place) const override {
        return folded_ ? run_of(pattern, place % half_bytes * 8, line + place / half_bytes * ram_lines)
                       : run_of(pattern, place * 8, line);
    }

    void write_line(int line, const Bytes& bytes) override {
        go_to(line);
        for (const std::uint8_t byte : bytes) {
            send(Register::data, byte);
        }
    }

    Bytes read_line(int line, int count) override {
        go_to(line);
        Bytes bytes(count + 1);
        for (std::uint8_t& byte : bytes) {
            wait();
            byte = bus_.read(Register::data);
            busy_until_ = bus_.last_strobe() + longest_busy;
        }
        return {bytes.begin() + 1, bytes.end()};  // the first read after an address is a dummy
    }

    void set_visible(bool visible) override { send(Register::instruction, extended_set | (visible ? graphics_on : 0)); }
    std::uint8_t read_status() override { return bus_.read(Register::instruction); }

    void go_to(int line) {
        send(Register::instruction, set_address | line);
        send(Register::instruction, set_address);
    }

    void send(Register target, std::uint8_t byte) {
        wait();
        bus_.write(target, byte);
        busy_until_ = bus_.last_strobe() + longest_busy;
    }

    void wait() {
        wait_until_ready([this] { return !is_busy(read_status()); }, busy_until_);
    }

    bool folded_;
    Time busy_until_;
};

}  // namespace

std::unique_ptr<Display> st7920_driver(Bus& bus, const specs::Part& part) {
    return std::make_unique<St7920>(bus, part);
}

}  // namespace drivers
