// A scanner on a pseudo-terminal, and a sound card that writes to a file.
#include <fcntl.h>

#include <cmath>
#include <cstdlib>
#include <fstream>

#include "db/records/results.hpp"
#include "drivers/descriptor.hpp"
#include "tests/gui/operator.hpp"
#include "tests/support/catch.hpp"

namespace {

class PluggedScanner {
public:
    explicit PluggedScanner(std::filesystem::path port) : port_(std::move(port)) {
        REQUIRE(unlockpt(line_.number()) == 0);
        std::filesystem::create_symlink(ptsname(line_.number()), port_);
    }
    ~PluggedScanner() { std::filesystem::remove(port_); }
    PluggedScanner(const PluggedScanner&) = delete;
    PluggedScanner& operator=(const PluggedScanner&) = delete;

    void send(std::string_view bytes) const {
        REQUIRE(write(line_.number(), bytes.data(), bytes.size()) == std::ssize(bytes));
    }

private:
    std::filesystem::path port_;
    drivers::Descriptor line_{posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC)};
};

std::vector<std::string> with_settings(const tests::Program& program, const std::string& settings) {
    program.home.write("station.toml", settings);
    return {"--sim", "--operator", "operator 1", "--settings", program.home / "station.toml"};
}

/// The pitch of each note in 16-bit samples at 48 kHz, to the nearest 100 Hz.
std::vector<int> notes_in(const std::filesystem::path& recording) {
    constexpr int samples_in_rest = 1'000;
    std::vector<int> notes;
    std::ifstream file(recording, std::ios::binary);
    int length = 0;
    int silent = 0;
    int cycles = 0;
    for (std::int16_t sample = 0, last = 0; file.read(reinterpret_cast<char*>(&sample), sizeof(sample));
         last = sample) {
        silent = sample == 0 ? silent + 1 : 0;
        length += length > 0 || sample != 0 ? 1 : 0;
        cycles += last <= 0 && sample > 0 ? 1 : 0;
        if (silent == samples_in_rest && length > 0) {
            notes.push_back(100 * static_cast<int>(std::lround(480.0 * cycles / (length - silent))));
            length = cycles = 0;
        }
    }
    return notes;
}

}  // namespace

TEST_CASE("A scanner on a serial port is read, and found again after it was unplugged") {
    const tests::Program program;
    const std::filesystem::path port = program.home / "scanner";
    tests::StationWindow window(program, with_settings(program, "[scanner]\nport = '" + port.string() + "'\n"));
    db::Database database(tests::database_file_of(program));
    tests::test_without_lot(window);
    window.wait_for("is not connected");
    window.screenshot("scanner-not-connected");
    {
        const PluggedScanner scanner(port);
        window.wait_until_gone("is not connected");
        scanner.send(
            "\x02[)>\x1E"
            "06\x1DSS1\x1D"
            "1TB5\x1E\x04\r\n");
        window.wait_for_control("All checks OK");
        window.press("space");
        window.wait_for("PASS");
        scanner.send("\xF8\x80\xFE\r");
        window.wait_for("not text. Check that it is set to 9600 baud");
    }
    window.wait_for("is not connected");
    const PluggedScanner scanner(port);
    window.wait_until_gone("is not connected");
    scanner.send("]C1S2");  // with nothing after it
    REQUIRE(tests::eventually([&] { return db::find_results(database, {}).size() == 2; }));
    CHECK(db::find_results(database, {}).at(1).serial == "S1");
    CHECK(db::find_results(database, {}).at(0).serial == "S2");

    window.wait_for_control("All checks OK");
    window.click("Studies");
    scanner.send("S3\r");
    window.wait_for("\"S3\" was not taken");
}

TEST_CASE("A pass, a failure and a refused scan sound different") {
    tests::Program program;
    const std::filesystem::path recording = program.home / "sound.raw";
    program.home.write("alsa.conf", "pcm.default { type file; slave.pcm { type null }; truncate false; file \"|cat >>" +
                                        recording.string() + "\" }\n");
    program.environment["ALSA_CONFIG_PATH"] = program.home / "alsa.conf";
    tests::StationWindow window(program);
    const auto ends_with = [&](const std::vector<int>& tune) {
        return tests::eventually([&] {
            const std::vector<int> notes = notes_in(recording);
            return notes.size() >= tune.size() && std::equal(tune.rbegin(), tune.rend(), notes.rbegin());
        });
    };
    tests::test_without_lot(window);
    tests::pass_unit(window, "S1");
    CHECK(ends_with({1000, 1500}));
    window.scan(tests::small_part_number);
    CHECK(ends_with({200, 200}));
    window.press("Escape");
    tests::plant(window, "Open column");
    window.scan("S2");
    CHECK(ends_with({800, 600, 400}));
}

TEST_CASE("A station can be silent") {
    const tests::Program program;
    tests::StationWindow window(program, with_settings(program, "sound = false\n"));
    window.press("F9");
    window.scan("S78");
    window.wait_for("was not taken");
    CHECK(window.sounds().empty());
}
