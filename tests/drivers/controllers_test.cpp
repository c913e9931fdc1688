#include <fmt/core.h>

#include "drivers/controllers/bus_display.hpp"
#include "drivers/powered_module.hpp"
#include "drivers/sim/dice.hpp"
#include "drivers/sim/sim_bench.hpp"
#include "specs/format/part_file.hpp"
#include "specs/format/shipped.hpp"
#include "tests/support/catch.hpp"

namespace {

using drivers::ControllerFault;
using Kind = drivers::ControllerFault::Kind;
namespace sim = drivers::sim;

const specs::Part& graphic() {
    return specs::shipped_part("G1206T2FSW6B-B1");
}
const specs::Part& character() {
    return specs::shipped_part("GENERIC-1602-BLUE");
}

specs::Pattern random_pattern(const specs::Geometry& geometry) {
    specs::Pattern pattern = *specs::standard_pattern("off", geometry);
    sim::Dice dice(7, sim::Dice::Use::planting);
    for (std::uint8_t& dot : pattern.dots) {
        dot = dice.below(2);
    }
    return pattern;
}

void check_drives(const specs::Part& part, const sim::BenchOptions& options,
                  const std::vector<specs::Pattern>& patterns) {
    sim::SimBench bench(options);
    bench.load(part, sim::good_module(part, 1));
    drivers::PoweredModule module(bench, part);
    const std::vector<std::uint8_t> blank = specs::standard_pattern("off", part.geometry)->dots;
    CHECK(bench.driven().dots == blank);
    const bool is_read = part.controller.is_parallel() ? options.read_back
                                                       : part.controller.backpack.mask_of("RW") != 0 &&
                                                             part.controller.bus == specs::Interface::i2c;
    CHECK(module.display().test_controller() == is_read);
    CHECK(bench.driven().dots == blank);
    for (const specs::Pattern& pattern : patterns) {
        CAPTURE(pattern.name);
        module.display().show(pattern);
        CHECK(bench.driven().dots == pattern.dots);
    }
    CHECK_FALSE(module.display().fault());
}

specs::Part generic(const std::string& name) {
    return specs::shipped_part("GENERIC-" + name);
}

specs::Part st7565_on(specs::Interface bus) {
    specs::Part part = generic("ST7565-12864");
    part.controller.bus = bus;
    return part;
}

/// What the glass of `real` shows when it is driven by another spec.
specs::Pattern shown_by_mistake(const specs::Part& real, const specs::Part& mistaken, const specs::Pattern& pattern) {
    sim::SimBench bench;
    bench.load(real, sim::good_module(real, 1));
    drivers::PoweredModule module(bench, mistaken);
    module.display().show(pattern);
    return bench.driven();
}

ControllerFault fault_of(const specs::Part& part, const sim::BoardFaults& faults, int data_bits = 8,
                         bool present = true) {
    sim::SimBench bench({.data_bits = data_bits});
    sim::Module planted = sim::good_module(part, 2);
    planted.board = faults;
    planted.present = present;
    bench.load(part, planted);
    drivers::PoweredModule module(bench, part);
    REQUIRE(module.display().test_controller());
    module.display().show(*specs::standard_pattern("checker", part.geometry));  // a faulty module is still driven
    REQUIRE(module.display().fault());
    return *module.display().fault();
}

struct Hookup {
    const specs::Part& (*part)();
    int data_bits;
};

const std::vector<Hookup> hookups = {{graphic, 8}, {character, 8}, {character, 4}};

}  // namespace

TEST_CASE("every shipped part shows every pattern, with and without read-back") {
    const bool read_back = GENERATE(true, false);
    for (const specs::Part& part : specs::shipped_parts()) {
        CAPTURE(part.number, read_back);
        if (!read_back && part.controller.bus == specs::Interface::i2c) {
            CHECK_THROWS_WITH(check_drives(part, {.read_back = false}, {}), Mentions("fixture.i2c_device"));
            continue;
        }
        check_drives(part, {.read_back = read_back}, specs::test_patterns(part.geometry));
        if (part.geometry.cells || !part.controller.is_parallel()) {
            check_drives(part, {.read_back = read_back, .data_bits = 4}, specs::test_patterns(part.geometry));
        }
    }
}

TEST_CASE("KS0108 chips may be any number, selected in any way") {
    specs::Part part = graphic();
    SECTION("two, active low") {
        part.controller.selects = {"LH", "HL"};
        part.controller.idle = "HH";
    }
    SECTION("three, active low") {
        part.geometry.columns = 192;
        part.controller.selects = {"LHH", "HLH", "HHL"};
        part.controller.idle = "HHH";
    }
    SECTION("three, binary-coded") {
        part.geometry.columns = 192;
        part.controller.selects = {"LL", "LH", "HL"};
        part.controller.idle = "HH";
    }
    SECTION("four in two rows, the last column of them partly used") {
        part.geometry.columns = 100;
        part.geometry.rows = 128;
        part.controller.selects = {"HLLL", "LHLL", "LLHL", "LLLH"};
        part.controller.idle = "LLLL";
    }
    check_drives(part, {}, {random_pattern(part.geometry)});
}

TEST_CASE("a 16x1 that is one line inside is driven in one-line mode") {
    specs::Part part = specs::shipped_part("FB16109-GCNN");
    part.controller.line_addresses = {0x00};
    check_drives(part, {}, specs::test_patterns(part.geometry));
}

TEST_CASE("a 16x1 that is wired as 8x2 shows only half when it is driven as one line") {
    const specs::Part& real = specs::shipped_part("FB16109-GCNN");
    specs::Part mistaken = real;
    mistaken.controller.line_addresses = {0x00};
    sim::SimBench bench;
    bench.load(real, sim::good_module(real, 1));
    drivers::PoweredModule module(bench, mistaken);
    module.display().show(*specs::standard_pattern("on", real.geometry));
    CHECK(bench.driven().on(39, 0));
    CHECK_FALSE(bench.driven().on(40, 0));
}

TEST_CASE("a pattern that cannot be shown is refused") {
    sim::SimBench bench;
    bench.load(character(), sim::good_module(character(), 1));
    drivers::PoweredModule module(bench, character());
    CHECK_THROWS_WITH(module.display().show(random_pattern(character().geometry)), Mentions("can define only 8"));
    CHECK_THROWS_WITH(module.display().show(random_pattern(graphic().geometry)), Mentions("the part has 80 x 16"));
}

TEST_CASE("a stuck data line is named") {
    for (const Hookup& hookup : hookups) {
        for (int bit = 8 - hookup.data_bits; bit < 8; ++bit) {
            for (const bool high : {false, true}) {
                CAPTURE(hookup.part().number, hookup.data_bits);
                const ControllerFault fault = fault_of(hookup.part(), {.stuck_line = {{bit, high}}}, hookup.data_bits);
                CHECK(fault.kind == Kind::data_line);
                CHECK(fault.text == fmt::format("data line DB{} is stuck {}", bit, high ? "high" : "low"));
            }
        }
    }
}

TEST_CASE("any two bridged data lines are named") {
    for (const Hookup& hookup : hookups) {
        for (int low = 8 - hookup.data_bits; low < 7; ++low) {
            for (int high = low + 1; high < 8; ++high) {
                CAPTURE(hookup.part().number, hookup.data_bits);
                CHECK(fault_of(hookup.part(), {.bridged_lines = {{low, high}}}, hookup.data_bits).text ==
                      fmt::format("data lines DB{} and DB{} are bridged", low, high));
            }
        }
    }
}

TEST_CASE("a controller that is absent, dead or for ever busy is told apart") {
    for (const Hookup& hookup : hookups) {
        CAPTURE(hookup.part().number, hookup.data_bits);
        CHECK(fault_of(hookup.part(), {}, hookup.data_bits, false).kind == Kind::no_answer);
        CHECK(fault_of(hookup.part(), {.stuck_busy = true}, hookup.data_bits).kind == Kind::stuck_busy);
    }
    CHECK(fault_of(character(), {.dead_chip = 0}).kind == Kind::no_answer);
    CHECK(fault_of(graphic(), {.dead_chip = 0}).text == "chip 1 does not answer");
    CHECK(fault_of(graphic(), {.dead_chip = 1}).text == "chip 2 does not answer");
}

TEST_CASE("one bad bit of RAM is found, and not taken for a data line") {
    const bool high = GENERATE(true, false);
    CHECK_THAT(fault_of(graphic(), {.bad_ram_bit = {{1, 7 * 64 + 63, 7, high}}}).text.english(),
               Mentions("chip 2, page 7, column 63"));
    CHECK_THAT(fault_of(graphic(), {.bad_ram_bit = {{0, 0, 0, high}}}).text.english(),
               Mentions("chip 1, page 0, column 0"));
    CHECK_THAT(fault_of(character(), {.bad_ram_bit = {{0, 0x67, 3, high}}}, 4).text.english(),
               Mentions("DDRAM address 0x67"));
    CHECK(fault_of(character(), {.bad_ram_bit = {{0, 0x01, 6, high}}}).kind == Kind::bad_ram);
}

TEST_CASE("the chips of a graphic module are written to by turns, so two take no longer than one") {
    const bool read_back = GENERATE(true, false);
    sim::SimBench bench({.read_back = read_back});
    bench.load(graphic(), sim::good_module(graphic(), 1));
    drivers::PoweredModule module(bench, graphic());
    const drivers::Time before = bench.clock().now();  // a virtual one
    module.display().show(random_pattern(graphic().geometry));
    constexpr int bytes_of_one_chip = 512;
    CHECK(bench.clock().now() - before < bytes_of_one_chip * std::chrono::microseconds(75));
}

TEST_CASE("modules of one family differ only in their specs") {
    specs::Part part =
        st7565_on(GENERATE(specs::Interface::four_wire, specs::Interface::m6800, specs::Interface::i8080));
    SECTION("an ST7565 of 132 x 32, mirrored the other way") {
        part.geometry.columns = 132;
        part.geometry.rows = 32;
        part.controller.column_offset = 0;
        part.controller.mirror_x = false;
        part.controller.mirror_y = true;
    }
    SECTION("an ST7565 whose rows end within a page") {
        part.geometry.columns = 122;
        part.geometry.rows = 27;
        part.controller.column_offset = 7;
    }
    check_drives(part, {}, {random_pattern(part.geometry)});
}

TEST_CASE("wide, narrow and six-dot glass is drawn dot for dot") {
    const auto [name, columns, rows, dots_per_byte] =
        GENERATE(table<const char*, int, int, int>({{"ST7920-12864", 256, 32, 8},
                                                    {"ST7920-12864-SERIAL", 96, 48, 8},
                                                    {"T6963C-240128", 160, 80, 6},
                                                    {"T6963C-240128", 122, 32, 8}}));
    specs::Part part = generic(name);
    part.geometry.columns = columns;
    part.geometry.rows = rows;
    part.controller.dots_per_byte = dots_per_byte;
    check_drives(part, {}, {random_pattern(part.geometry)});
}

TEST_CASE("a spec with the wrong mirroring, offset or contrast shows the wrong picture") {
    const specs::Part real = generic("ST7565-12864");
    const specs::Pattern pattern = random_pattern(real.geometry);
    specs::Part mistaken = real;
    SECTION("mirror") {
        mistaken.controller.mirror_y = true;
        CHECK(drivers::run_of(shown_by_mistake(real, mistaken, pattern), 0, 63) == drivers::run_of(pattern, 0, 0));
    }
    SECTION("offset") {
        mistaken.controller.column_offset = 0;
        CHECK(drivers::run_of(shown_by_mistake(real, mistaken, pattern), 0, 0) == drivers::run_of(pattern, 4, 0));
    }
    SECTION("contrast") {
        mistaken.controller.contrast.volume = 10;
        CHECK(shown_by_mistake(real, mistaken, pattern).dots == specs::standard_pattern("off", real.geometry)->dots);
    }
}

TEST_CASE("a backpack may have any address and any port") {
    specs::Part part = generic("PCF8574-1602");
    part.controller.backpack = {0x3F, {"DB4", "DB5", "DB6", "DB7", "E", GENERATE("RW", "NC"), "RS", "/BL"}};
    check_drives(part, {}, specs::test_patterns(part.geometry));

    sim::SimBench bench;
    bench.load(part, sim::good_module(part, 1));
    {
        drivers::PoweredModule module(bench, part);
        const double lit_ma = module.measure().front().value;
        module.set_side_light(true);
        CHECK(module.measure().front().value < lit_ma / 5);
    }
    part.controller.backpack.address = 0x27;
    drivers::PoweredModule module(bench, part);
    CHECK(module.display().fault().value().text == "nothing acknowledges on the I2C bus");
}

TEST_CASE("every family that can be read tells of each fault") {
    const auto [part, first_line] = GENERATE(table<specs::Part, int>({{generic("ST7920-12232"), 0},
                                                                      {st7565_on(specs::Interface::m6800), 0},
                                                                      {st7565_on(specs::Interface::i8080), 0},
                                                                      {generic("T6963C-240128"), 0},
                                                                      {generic("PCF8574-1602"), 4}}));
    specs::Part small = part;
    small.geometry.rows = 16;
    CAPTURE(part.number, name_of(part.controller.bus));
    const auto kind_of = [&](const sim::BoardFaults& faults) { return fault_of(small, faults).kind; };
    CHECK(fault_of(small, {}, 8, false).kind == Kind::no_answer);
    CHECK(kind_of({.dead_chip = 0}) == Kind::no_answer);
    CHECK(kind_of({.open_strobe = true}) == Kind::no_answer);
    CHECK(kind_of({.stuck_busy = true}) == Kind::stuck_busy);
    CHECK(kind_of({.bad_ram_bit = {{0, 1, 6, GENERATE(true, false)}}}) == Kind::bad_ram);
}

TEST_CASE("a chip that is always selected loses its picture") {
    const specs::Part part =
        GENERATE(generic("ST7565-12864"), st7565_on(specs::Interface::m6800), generic("T6963C-240128"));
    CAPTURE(part.number, name_of(part.controller.bus));
    sim::Module planted = sim::good_module(part, 1);
    planted.board.grounded_select = true;
    sim::SimBench bench;
    bench.load(part, planted);
    drivers::PoweredModule module(bench, part);
    module.display().show(random_pattern(part.geometry));
    CHECK(bench.driven().dots == specs::standard_pattern("off", part.geometry)->dots);
}

TEST_CASE("a bad data line of any family is found, and never taken for another line") {
    specs::Part part = GENERATE(generic("ST7920-12232"), st7565_on(specs::Interface::i8080), generic("T6963C-240128"));
    part.geometry.rows = 8;
    part.geometry.columns = 64;
    for (int bit = 0; bit < 8; ++bit) {
        for (const bool high : {false, true}) {
            const ControllerFault fault = fault_of(part, {.stuck_line = {{bit, high}}});
            CAPTURE(part.number, bit, high, fault.text);
            CHECK((fault.kind != Kind::data_line ||
                   fault.text == fmt::format("data line DB{} is stuck {}", bit, high ? "high" : "low")));
            CHECK(fault.kind != Kind::bad_ram);
        }
    }
}

TEST_CASE("an open lid cuts a module on any bus, and nothing reaches it afterwards") {
    const specs::Part part = generic(GENERATE("ST7920-12864-SERIAL", "ST7565-12864", "T6963C-240128", "PCF8574-1602"));
    sim::SimBench bench;
    bench.load(part, sim::good_module(part, 1));
    drivers::PoweredModule module(bench, part);
    bench.set_lid_closed(false);
    CHECK_THROWS_AS(module.check(), drivers::LidOpen);
    CHECK_THROWS_AS(module.display().show(specs::standard_pattern("on", part.geometry).value()), drivers::LidOpen);
    CHECK(bench.is_safe());
}

TEST_CASE("each emulated bus refuses a driver that is too fast for it") {
    specs::Part slow = generic(GENERATE("ST7920-12864-SERIAL", "ST7565-12864", "T6963C-240128", "PCF8574-1602"));
    const specs::Part hasty = slow;
    slow.timing.*GENERATE(&specs::BusTiming::e_high_ns, &specs::BusTiming::cycle_ns, &specs::BusTiming::data_setup_ns) =
        50'000;
    CAPTURE(slow.number);
    CHECK_THROWS_WITH(shown_by_mistake(slow, hasty, specs::standard_pattern("on", slow.geometry).value()),
                      Mentions("not the 50000 ns"));
}
