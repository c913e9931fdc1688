#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "drivers/controllers/bus_display.hpp"
#include "drivers/controllers/diagnosis.hpp"
#include "drivers/families.hpp"

namespace drivers {
namespace {

using namespace std::chrono_literals;

constexpr int chip_side = 64;
constexpr int pages = 8;

constexpr std::uint8_t display_off = 0x3E;
constexpr std::uint8_t display_on = 0x3F;
constexpr std::uint8_t set_column = 0x40;
constexpr std::uint8_t set_page = 0xB8;
constexpr std::uint8_t set_start_line = 0xC0;
constexpr std::uint8_t status_off = 0x20;  // some datasheets' prose has it the other way round; their tables agree

constexpr Duration longest_busy = 65us;  // three periods of the slowest clock allowed are 60 us
constexpr Duration reset_pulse = 2ms;
// A fixed wait is used, since the status's reset bit clears too early when RST rises slowly.
constexpr Duration reset_recovery = 10ms;

int cell_of(int chip, int page, int column) {
    return (chip * pages + page) * chip_side + column;
}

/// KS0108 and compatibles (S6B0108, HD61202, SBN0064G): a chip for each 64 x 64 dots, in pages of 8 rows.
class Ks0108 final : public BusDisplay {
public:
    Ks0108(Bus& bus, const specs::Geometry& geometry, specs::Controller controller);

    void initialise() override;

private:
    enum class Access { read, write };

    void draw(const specs::Pattern& pattern) override;
    std::optional<ControllerFault> check_status_and_ram() override;
    std::optional<ControllerFault> diagnose() override;

    std::optional<ControllerFault> check_status(int chip, bool on);
    std::optional<ControllerFault> check_ram(int pass);
    ProbeAnswers probe();

    /// Does `work` with each chip selected in turn, and leaves none selected.
    void for_each_chip(const std::function<void(int chip)>& work);

    /// The same for every cell of the RAM. The chips take turns, so that one works while the next is spoken to.
    void for_each_cell(Access access, const std::function<void(int chip, int page, int column)>& work);
    void select(int chip);
    void go_to_page(int page);
    void send(Register target, std::uint8_t byte);
    std::uint8_t receive(Register source);
    void wait();

    specs::Controller controller_;
    int selected_ = 0;
    std::vector<Time> surely_ready_;  ///< by chip
};

Ks0108::Ks0108(Bus& bus, const specs::Geometry& geometry, specs::Controller controller)
    : BusDisplay(bus, geometry), controller_(std::move(controller)), surely_ready_(controller_.selects.size()) {}

void Ks0108::initialise() {
    bus_.select(controller_.idle);
    bus_.pulse_reset(reset_pulse, reset_recovery);
    clear();  // RAM holds anything at power-on
    for_each_chip([&](int) {
        send(Register::instruction, set_start_line);
        send(Register::instruction, display_on);
    });
}

void Ks0108::draw(const specs::Pattern& pattern) {
    const int chips_across = (pattern.columns + chip_side - 1) / chip_side;
    for_each_cell(Access::write, [&](int chip, int page, int column) {
        const int left = chip % chips_across * chip_side;
        const int top = chip / chips_across * chip_side;
        send(Register::data, strip_of(pattern, left + column, top + page * page_rows));
    });
}

std::optional<ControllerFault> Ks0108::check_status_and_ram() {
    // The display is off meanwhile, so that the test data does not linger in the slow liquid crystal.
    std::optional<ControllerFault> found;
    for_each_chip([&](int chip) { found = found ? found : check_status(chip, false); });
    for (const int pass : {0, 1}) {
        found = found ? found : check_ram(pass);
    }
    clear();
    for_each_chip([&](int chip) { found = found ? found : check_status(chip, true); });
    return found;
}

std::optional<ControllerFault> Ks0108::check_status(int chip, bool on) {
    send(Register::instruction, on ? display_on : display_off);
    const std::uint8_t status = receive(Register::instruction);
    const std::uint8_t expected = on ? 0 : status_off;
    if (status == expected) {
        return std::nullopt;
    }
    return {{ControllerFault::Kind::bad_status,
             on ? tr("chip {} has status 0x{:02X} with the display on, not 0x{:02X}", chip + 1, status, expected)
                : tr("chip {} has status 0x{:02X} with the display off, not 0x{:02X}", chip + 1, status, expected)}};
}

std::optional<ControllerFault> Ks0108::check_ram(int pass) {
    // Write everything before reading anything, to find chips or pages that share an address.
    for_each_cell(Access::write, [&](int chip, int page, int column) {
        send(Register::data, test_byte(cell_of(chip, page, column), pass));
    });
    std::optional<ControllerFault> found;
    for_each_cell(Access::read, [&](int chip, int page, int column) {
        const std::uint8_t written = test_byte(cell_of(chip, page, column), pass);
        if (const std::uint8_t read = receive(Register::data); read != written && !found) {
            found = bad_ram(tr("chip {}, page {}, column {}", chip + 1, page, column), written, read);
        }
    });
    return found;
}

ProbeAnswers Ks0108::probe() {
    ProbeAnswers answers;
    for (const std::uint8_t byte : probe_bytes()) {
        send(Register::instruction, set_column);
        for (int column = 0; column < chip_side; ++column) {
            send(Register::data, byte);
        }
        send(Register::instruction, set_column);  // also what a floating bus would echo
        receive(Register::data);
        for (int cell = 0; cell < cells_probed; ++cell) {
            answers.data.push_back(receive(Register::data));
        }
    }
    answers.status = receive(Register::instruction);
    return answers;
}

std::optional<ControllerFault> Ks0108::diagnose() {
    std::vector<ProbeAnswers> chips;
    for_each_chip([&](int) { chips.push_back(probe()); });
    const auto number_of = [&](auto chip) { return chip - chips.begin() + 1; };
    if (const auto chip = std::ranges::find_if(chips, &ProbeAnswers::stuck_busy); chip != chips.end()) {
        return {{ControllerFault::Kind::stuck_busy, tr("chip {} stays busy", number_of(chip))}};
    }
    if (std::ranges::all_of(chips, &ProbeAnswers::silent)) {
        return {{ControllerFault::Kind::no_answer, tr("no controller answers")}};
    }
    if (const auto chip = std::ranges::find_if(chips, &ProbeAnswers::silent); chip != chips.end()) {
        return {{ControllerFault::Kind::dead_chip, tr("chip {} does not answer", number_of(chip))}};
    }
    for (const ProbeAnswers& chip : chips) {
        if (std::optional<ControllerFault> found = data_line_fault(chip.data, 0xFF)) {
            return found;
        }
    }
    return std::nullopt;
}

void Ks0108::for_each_chip(const std::function<void(int)>& work) {
    for (int chip = 0; chip < std::ssize(controller_.selects); ++chip) {
        select(chip);
        work(chip);
    }
    bus_.select(controller_.idle);
}

void Ks0108::for_each_cell(Access access, const std::function<void(int, int, int)>& work) {
    for (int page = 0; page < pages; ++page) {
        for_each_chip([&](int) {
            go_to_page(page);
            if (access == Access::read) {
                receive(Register::data);  // a read gives what the one before it fetched
            }
        });
        for (int column = 0; column < chip_side; ++column) {
            for (int chip = 0; chip < std::ssize(controller_.selects); ++chip) {
                select(chip);
                work(chip, page, column);
            }
        }
    }
    bus_.select(controller_.idle);
}

void Ks0108::select(int chip) {
    bus_.select(controller_.selects[chip]);
    selected_ = chip;
}

// Chips differ in where the column goes after 63, so both are set for every run.
void Ks0108::go_to_page(int page) {
    send(Register::instruction, set_page + page);
    send(Register::instruction, set_column);
}

void Ks0108::send(Register target, std::uint8_t byte) {
    wait();
    bus_.write(target, byte);
    surely_ready_[selected_] = bus_.last_strobe() + longest_busy;
}

std::uint8_t Ks0108::receive(Register source) {
    wait();
    const std::uint8_t byte = bus_.read(source);
    surely_ready_[selected_] = bus_.last_strobe() + longest_busy;
    return byte;
}

void Ks0108::wait() {
    wait_until_ready([this] { return (bus_.read(Register::instruction) & busy_flag) == 0; }, surely_ready_[selected_]);
}

}  // namespace

std::unique_ptr<Display> ks0108_driver(Bus& bus, const specs::Part& part) {
    return std::make_unique<Ks0108>(bus, part.geometry, part.controller);
}

}  // namespace drivers
