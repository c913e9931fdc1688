// The emulated module is what the drivers are proven against, so here it is driven by hand from the datasheets.
#include "drivers/sim/board/board.hpp"
#include "specs/format/part_file.hpp"
#include "specs/format/shipped.hpp"
#include "tests/support/catch.hpp"

namespace {

using namespace std::chrono_literals;
using drivers::Duration;
using drivers::Line;

/// A powered board without a level shifter, whose clock the test moves.
struct Rig {
    explicit Rig(const char* number, bool shifter = false)
        : board(specs::shipped_part(number), drivers::sim::good_module(specs::shipped_part(number), 1), shifter) {
        board.drive_data(0, time);
        set(Line::module_power, true);
    }

    void set(Line line, bool level, Duration after = 1us) { board.set(line, level, time += after); }

    void write(bool data, std::uint8_t byte, Duration after = 100us) {
        set(Line::rw, false, after);
        set(Line::rs, data);
        board.drive_data(byte, time);
        set(Line::e, true);
        set(Line::e, false);
    }

    std::uint8_t read(bool data, Duration after = 100us) {
        board.release_data(time += after);
        set(Line::rw, true);
        set(Line::rs, data);
        set(Line::e, true);
        const std::uint8_t byte = board.read_data(time += 1us);
        set(Line::e, false);
        return byte;
    }

    drivers::Time time{1h};
    drivers::sim::Board board;
};

Rig ks0108(bool shifter = false) {
    Rig rig("G1206T2FSW6B-B1", shifter);
    rig.set(Line::reset, true, 1ms);
    rig.set(Line::cs1, true);
    return rig;
}

}  // namespace

TEST_CASE("the emulated KS0108 behaves as its datasheet says") {
    Rig rig = ks0108();
    CHECK(rig.read(false) == 0x20);
    rig.write(false, 0x3F);
    CHECK(rig.read(false, 1us) == 0x80);
    CHECK(rig.read(false) == 0x00);

    rig.write(false, 0xB8 + 2);
    rig.write(false, 0x40 + 63);
    rig.write(true, 0x01);
    rig.write(true, 0x80);  // the column wraps, and the page stays
    CHECK(rig.board.driven().on(63, 16));
    CHECK_FALSE(rig.board.driven().on(63, 17));
    CHECK(rig.board.driven().on(0, 23));

    rig.write(false, 0x40 + 63);
    rig.read(true);
    CHECK(rig.read(true) == 0x01);
    CHECK(rig.read(true) == 0x80);

    rig.write(false, 0xC0 + 16);
    CHECK(rig.board.driven().on(63, 0));
    rig.set(Line::reset, false);
    CHECK(rig.read(false) == 0x30);
}

TEST_CASE("the emulated HD44780 behaves as its datasheet says") {
    Rig rig("GENERIC-2004-YG");
    rig.write(false, 0x30, 41ms);
    rig.write(false, 0x30, 5ms);
    rig.write(false, 0x30);
    for (const std::uint8_t instruction : {0x38, 0x0C, 0x40 + 8}) {
        rig.write(false, instruction);
    }
    rig.write(true, 0x10);  // the top left dot of character 1
    rig.write(false, 0x80 + 0x27);
    rig.write(true, 0x01);
    CHECK(rig.read(false) == 0x40);
    CHECK(rig.board.driven().on(19 * 5, 2 * 8));  // 0x27 is the end of the third row
    CHECK_FALSE(rig.board.driven().on(19 * 5 + 1, 2 * 8));

    rig.write(false, 0x80 + 0x27);
    CHECK(rig.read(true) == 0x01);  // no dummy read
    rig.write(false, 0x01);
    CHECK(rig.read(false, 2ms) == 0x80);
    CHECK(rig.read(false, 1ms) == 0x00);
    CHECK_FALSE(rig.board.driven().on(19 * 5, 2 * 8));
}

TEST_CASE("the emulated module refuses each broken rule of the bus") {
    Rig rig = ks0108();
    SECTION("E high") {
        rig.set(Line::e, true);
        CHECK_THROWS_WITH(rig.set(Line::e, false, 440ns), Mentions("E high was 440 ns"));
    }
    SECTION("E low") {
        rig.write(false, 0x3F);
        CHECK_THROWS_WITH(rig.set(Line::e, true, 440ns), Mentions("E low"));
    }
    SECTION("E cycle") {
        rig.set(Line::e, true);
        rig.set(Line::e, false, 460ns);
        CHECK_THROWS_WITH(rig.set(Line::e, true, 460ns), Mentions("E cycle"));
    }
    SECTION("address set-up") {
        CHECK_THROWS_WITH(rig.set(Line::e, true, 100ns), Mentions("address set-up"));
    }
    SECTION("address hold") {
        rig.write(false, 0x3F);
        CHECK_THROWS_WITH(rig.set(Line::rs, true, 5ns), Mentions("address hold"));
    }
    SECTION("address during E") {
        rig.set(Line::e, true);
        CHECK_THROWS_WITH(rig.set(Line::cs2, true), Mentions("cs2 changed while E was high"));
    }
    SECTION("data set-up") {
        rig.set(Line::e, true);
        rig.board.drive_data(0x3F, rig.time += 1us);
        CHECK_THROWS_WITH(rig.set(Line::e, false, 100ns), Mentions("data set-up"));
    }
    SECTION("data hold") {
        rig.write(false, 0x3F);
        CHECK_THROWS_WITH(rig.board.drive_data(0, rig.time + 5ns), Mentions("data hold"));
    }
    SECTION("read delay") {
        rig.board.release_data(rig.time);
        rig.set(Line::rw, true);
        rig.set(Line::e, true);
        CHECK_THROWS_WITH(rig.board.read_data(rig.time + 300ns), Mentions("wait for read data"));
    }
    SECTION("busy") {
        rig.write(false, 0x3F);
        CHECK_THROWS_WITH(rig.write(true, 0, 12us), Mentions("busy"));
    }
    SECTION("reset") {
        rig.set(Line::reset, false);
        CHECK_THROWS_WITH(rig.write(false, 0x3F), Mentions("during reset"));
    }
    SECTION("two chips read") {
        rig.set(Line::cs2, true);
        CHECK_THROWS_WITH(rig.read(false), Mentions("two chips"));
    }
    SECTION("two outputs meet") {
        rig.set(Line::rw, true);
        CHECK_THROWS_WITH(rig.set(Line::e, true), Mentions("both drove"));
    }
    SECTION("power order") {
        CHECK_THROWS_WITH(rig.set(Line::module_power, false), Mentions("while a signal was high"));
        CHECK_THROWS_WITH(rig.set(Line::rs, true), Mentions("had no power"));
    }
}

TEST_CASE("the emulated level shifter must be off to be turned round") {
    Rig rig = ks0108(true);
    CHECK_THROWS_WITH(rig.set(Line::shifter_enable, true), Mentions("shifter and the computer"));
    CHECK_THROWS_WITH(rig.set(Line::shifter_direction, true), Mentions("turned round while it was enabled"));
}

TEST_CASE("the emulated HD44780 needs its waits after power-on") {
    Rig rig("FB16109-GCNN");
    SECTION("40 ms") {
        CHECK_THROWS_WITH(rig.write(false, 0x30, 39ms), Mentions("busy"));
    }
    SECTION("4.1 ms") {
        rig.write(false, 0x30, 41ms);
        CHECK_THROWS_WITH(rig.write(false, 0x30, 4ms), Mentions("busy"));
    }
}
