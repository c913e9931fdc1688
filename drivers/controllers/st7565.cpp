#include "drivers/controllers/bitmap_display.hpp"
#include "drivers/families.hpp"

namespace drivers {
namespace {

using namespace std::chrono_literals;

/// ST7565 and its kin (ST7567, UC1701): pages of 8 rows and 132 columns, and a drive voltage that the chip makes
/// itself. None is ever busy once it is out of reset.
class St7565 final : public BitmapDisplay {
public:
    St7565(Bus& bus, const specs::Part& part)
        : BitmapDisplay(bus, part.geometry,
                        {(part.geometry.rows + page_rows - 1) / page_rows, ram_columns, phrase("page {}, byte {}")}),
          controller_(part.controller) {}

    void initialise() override {
        bus_.select("H");
        bus_.pulse_reset(1ms, 6ms);
        bus_.select("L");
        instruct(soft_reset);
        bus_.wait_after_strobe(1ms);
        const specs::ElectronicContrast& contrast = controller_.contrast;
        for (const int instruction : {display_off, start_line, segments_normal | (controller_.mirror_x ? 1 : 0),
                                      commons_normal | (controller_.mirror_y ? 8 : 0), not_inverted, show_ram,
                                      bias_ninth | (contrast.bias == 7 ? 1 : 0), set_ratio | contrast.regulator_ratio,
                                      set_volume, contrast.volume}) {
            instruct(instruction);
        }
        for (const int instruction : controller_.start_up) {
            instruct(instruction);
        }
        for (const int stages : {0b100, 0b110, 0b111}) {  // booster, regulator and follower, each on a settled input
            instruct(set_power | stages);
            bus_.wait_after_strobe(50ms);
        }
        clear();
        set_visible(true);
    }

private:
    static constexpr int ram_columns = 132;

    static constexpr int column_low = 0x00;
    static constexpr int column_high = 0x10;
    static constexpr int set_ratio = 0x20;
    static constexpr int set_power = 0x28;
    static constexpr int start_line = 0x40;
    static constexpr int set_volume = 0x81;
    static constexpr int segments_normal = 0xA0;
    static constexpr int bias_ninth = 0xA2;
    static constexpr int show_ram = 0xA4;
    static constexpr int not_inverted = 0xA6;
    static constexpr int display_off = 0xAE;
    static constexpr int page_address = 0xB0;
    static constexpr int commons_normal = 0xC0;
    static constexpr int soft_reset = 0xE2;

    std::uint8_t byte_of(const specs::Pattern& pattern, int line, int place) const override {
        return strip_of(pattern, place - controller_.column_offset, line * page_rows);
    }

    void write_line(int line, const Bytes& bytes) override {
        go_to(line);
        for (const std::uint8_t byte : bytes) {
            bus_.write(Register::data, byte);
        }
    }

    Bytes read_line(int line, int count) override {
        go_to(line);
        bus_.read(Register::data);  // a read gives what the one before it fetched
        Bytes bytes(count);
        for (std::uint8_t& byte : bytes) {
            byte = bus_.read(Register::data);
        }
        return bytes;
    }

    void set_visible(bool visible) override { instruct(display_off | (visible ? 1 : 0)); }
    void try_select() override { write_unselected(Register::instruction, display_off); }
    std::uint8_t read_status() override { return bus_.read(Register::instruction); }

    void go_to(int page) {
        // A fresh select starts the serial interface's count of bits again, so one stray edge spoils only a page.
        bus_.select("H");
        bus_.clock().wait(10us);
        bus_.select("L");
        for (const int instruction : {page_address | page, column_high, column_low}) {
            instruct(instruction);
        }
    }

    void instruct(int instruction) { bus_.write(Register::instruction, instruction); }

    specs::Controller controller_;
};

}  // namespace

std::unique_ptr<Display> st7565_driver(Bus& bus, const specs::Part& part) {
    return std::make_unique<St7565>(bus, part);
}

}  // namespace drivers
