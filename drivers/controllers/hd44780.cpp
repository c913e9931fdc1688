#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "drivers/controllers/bus_display.hpp"
#include "drivers/controllers/diagnosis.hpp"
#include "drivers/families.hpp"
#include "specs/support/error.hpp"

namespace drivers {
namespace {

using namespace std::chrono_literals;

constexpr std::uint8_t clear_display = 0x01;
constexpr std::uint8_t entry_increment = 0x06;
constexpr std::uint8_t control_display_off = 0x08;
constexpr std::uint8_t control_display_on = 0x0C;  // without cursor or blinking
constexpr std::uint8_t function_set = 0x20;
constexpr std::uint8_t function_8_bit = 0x10;
constexpr std::uint8_t function_two_lines = 0x08;
constexpr std::uint8_t set_cgram_address = 0x40;
constexpr std::uint8_t set_ddram_address = 0x80;

constexpr int glyph_count = 8;
constexpr int glyph_rows = 8;
constexpr int glyph_columns = 5;
constexpr std::uint8_t glyph_bits = 0x1F;
constexpr int ddram_size = 80;
constexpr int second_line = 0x40;

// At the slowest oscillator allowed, most instructions take 53 us and clearing takes 2.16 ms. The ST7066U's busy flag
// is not to be read within 80 us, so the shorter wait is always kept.
constexpr Duration usual_busy = 80us;
constexpr Duration clear_busy = 3ms;

using Glyph = std::array<std::uint8_t, glyph_rows>;

Glyph glyph_at(const specs::Pattern& pattern, const specs::Cells& cells, int character_column, int character_row) {
    Glyph glyph{};
    for (int row = 0; row < std::min(cells.rows, glyph_rows); ++row) {
        for (int column = 0; column < std::min(cells.columns, glyph_columns); ++column) {
            if (pattern.on(character_column * cells.columns + column, character_row * cells.rows + row)) {
                glyph[row] |= 1 << (glyph_columns - 1 - column);
            }
        }
    }
    return glyph;
}

/// HD44780 and compatibles (ST7066U, KS0066), on 8 or 4 data lines. Patterns are made of the eight user-defined
/// characters, since fonts differ from chip to chip. Only the font screen shows the ROM's font.
class Hd44780 final : public BusDisplay {
public:
    Hd44780(Bus& bus, const specs::Geometry& geometry, specs::Controller controller);

    void initialise() override;

private:
    bool pulls_inputs_up() const override { return true; }  // with as much as 0.25 mA each
    void draw(const specs::Pattern& pattern) override;
    std::optional<ControllerFault> check_status_and_ram() override;
    std::optional<ControllerFault> diagnose() override;

    /// A run of addresses in one of the two RAMs.
    struct Stretch {
        const char* ram;
        std::uint8_t set_address;
        int first;
        int count;
        std::uint8_t kept_bits;
    };
    std::optional<ControllerFault> check_ram(const std::vector<Stretch>& stretches, int pass);

    void probe(std::uint8_t byte, std::vector<std::uint8_t>& answers);

    void wake_up();
    void instruct(std::uint8_t instruction);
    void send(Register target, std::uint8_t byte);
    std::uint8_t receive(Register source);
    std::uint8_t read_byte(Register source);
    void wait();

    specs::Controller controller_;
    bool four_bit_;
    Duration longest_busy_;  ///< of the last access
};

Hd44780::Hd44780(Bus& bus, const specs::Geometry& geometry, specs::Controller controller)
    : BusDisplay(bus, geometry),
      controller_(std::move(controller)),
      four_bit_(std::min(controller_.bus_bits, bus.data_bits()) == 4),
      longest_busy_(clear_busy) {}

// There is no reset pin. Three 8-bit function sets recover from any mode, even from half a byte, and the busy flag
// means nothing until they are done.
void Hd44780::wake_up() {
    bus_.wait_after_strobe(clear_busy);
    for (const Duration pause : {Duration(5ms), Duration(200us), usual_busy}) {
        bus_.write(Register::instruction, function_set | function_8_bit);
        bus_.wait_after_strobe(pause);
    }
    if (four_bit_) {
        bus_.write(Register::instruction, function_set);
    }
    longest_busy_ = usual_busy;
}

void Hd44780::initialise() {
    wake_up();
    instruct(function_set | (four_bit_ ? 0 : function_8_bit) | (controller_.two_lines() ? function_two_lines : 0));
    instruct(control_display_off);
    instruct(clear_display);
    instruct(entry_increment);
    instruct(control_display_on);
}

void Hd44780::draw(const specs::Pattern& pattern) {
    const specs::Cells& cells = geometry_.cells.value();
    std::vector<Glyph> glyphs;
    std::vector<std::pair<int, std::uint8_t>> characters;  // address and code
    for (int row = 0; row < pattern.rows / cells.rows; ++row) {
        for (int column = 0; column < pattern.columns / cells.columns; ++column) {
            const Glyph glyph = glyph_at(pattern, cells, column, row);
            const auto code = std::ranges::find(glyphs, glyph) - glyphs.begin();
            if (code == std::ssize(glyphs)) {
                glyphs.push_back(glyph);
            }
            characters.emplace_back(specs::ddram_address(controller_, geometry_, column, row),
                                    pattern.codes.empty() ? code : pattern.codes.at(characters.size()));
        }
    }
    if (glyphs.size() > glyph_count) {
        throw specs::Error(tr("Pattern '{}' has {} different characters, but an HD44780 can define only {}.",
                              pattern.name, glyphs.size(), glyph_count));
    }

    instruct(set_cgram_address);
    for (const Glyph& glyph : glyphs) {
        for (const std::uint8_t row : glyph) {
            send(Register::data, row);
        }
    }
    int next_address = -1;
    for (const auto& [address, code] : characters) {
        if (address != next_address) {
            instruct(set_ddram_address | address);
        }
        send(Register::data, code);
        next_address = address + 1;
    }
    wait();
}

std::optional<ControllerFault> Hd44780::check_status_and_ram() {
    instruct(control_display_off);
    // These exist in either line mode, and between them they set and clear every bit of the address counter.
    for (const std::uint8_t address : {0x25, 0x4A, 0x10}) {
        instruct(set_ddram_address | address);
        if (const std::uint8_t status = receive(Register::instruction); status != address) {
            return {{ControllerFault::Kind::bad_status,
                     tr("the status is 0x{:02X} after address 0x{:02X} was set", status, address)}};
        }
    }
    std::vector<Stretch> stretches = {{"CGRAM", set_cgram_address, 0, glyph_count * glyph_rows, glyph_bits}};
    if (controller_.two_lines()) {
        stretches.push_back({"DDRAM", set_ddram_address, 0, ddram_size / 2, 0xFF});
        stretches.push_back({"DDRAM", set_ddram_address, second_line, ddram_size / 2, 0xFF});
    } else {
        stretches.push_back({"DDRAM", set_ddram_address, 0, ddram_size, 0xFF});
    }
    for (const int pass : {0, 1}) {
        if (std::optional<ControllerFault> found = check_ram(stretches, pass)) {
            return found;
        }
    }
    instruct(clear_display);
    instruct(control_display_on);
    return std::nullopt;
}

std::optional<ControllerFault> Hd44780::check_ram(const std::vector<Stretch>& stretches, int pass) {
    for (const Stretch& stretch : stretches) {
        instruct(stretch.set_address | stretch.first);
        for (int address = stretch.first; address < stretch.first + stretch.count; ++address) {
            send(Register::data, test_byte(stretch.set_address + address, pass));
        }
    }
    for (const Stretch& stretch : stretches) {
        instruct(stretch.set_address | stretch.first);  // which fetches the first byte: no dummy read here
        for (int address = stretch.first; address < stretch.first + stretch.count; ++address) {
            const std::uint8_t written = test_byte(stretch.set_address + address, pass) & stretch.kept_bits;
            if (const std::uint8_t read = receive(Register::data) & stretch.kept_bits; read != written) {
                return bad_ram(tr("{} address 0x{:02X}", stretch.ram, address), written, read);
            }
        }
    }
    return std::nullopt;
}

void Hd44780::probe(std::uint8_t byte, std::vector<std::uint8_t>& answers) {
    const auto rewind = [&] {
        for (int time = 0; time < 2; ++time) {
            instruct(set_ddram_address);
            longest_busy_ = clear_busy;  // a bad line can turn it into any instruction
        }
    };
    rewind();
    for (int cell = 0; cell < ddram_size; ++cell) {
        send(Register::data, byte);
    }
    rewind();
    receive(Register::data);  // stale, if the instruction was lost
    for (int cell = 0; cell < cells_probed; ++cell) {
        answers.push_back(receive(Register::data));
    }
}

std::optional<ControllerFault> Hd44780::diagnose() {
    wake_up();  // a bad line may have turned one of the later instructions into a change of mode
    // A bad DB4 can force 4-bit mode, where the driver and the chip may disagree on which nibble comes next. The probes
    // take an even number of strobes and the status read an odd one, so one of two rounds is in step.
    ProbeAnswers answers;
    for (int round = 0; round < 2; ++round) {
        for (const std::uint8_t byte : probe_bytes()) {
            probe(byte, answers.data);
        }
        answers.status = receive(Register::instruction);
    }
    if (answers.stuck_busy()) {
        return {{ControllerFault::Kind::stuck_busy, tr("the controller stays busy")}};
    }
    if (answers.silent()) {
        return {{ControllerFault::Kind::no_answer, tr("no controller answers")}};
    }
    return data_line_fault(answers.data, four_bit_ ? 0xF0 : 0xFF);
}

void Hd44780::instruct(std::uint8_t instruction) {
    send(Register::instruction, instruction);
    if (instruction == clear_display) {
        longest_busy_ = clear_busy;
    }
}

void Hd44780::send(Register target, std::uint8_t byte) {
    wait();
    if (four_bit_) {
        bus_.write(target, byte & 0xF0);
        bus_.write(target, byte << 4);
    } else {
        bus_.write(target, byte);
    }
}

std::uint8_t Hd44780::receive(Register source) {
    wait();
    return read_byte(source);
}

std::uint8_t Hd44780::read_byte(Register source) {
    const std::uint8_t first = bus_.read(source);
    return four_bit_ ? (first & 0xF0) | (bus_.read(source) >> 4) : first;
}

void Hd44780::wait() {
    bus_.wait_after_strobe(usual_busy);
    wait_until_ready([this] { return (read_byte(Register::instruction) & busy_flag) == 0; },
                     bus_.last_strobe() + std::exchange(longest_busy_, usual_busy));
}

}  // namespace

std::unique_ptr<Display> hd44780_driver(Bus& bus, const specs::Part& part) {
    return std::make_unique<Hd44780>(bus, part.geometry, part.controller);
}

}  // namespace drivers
