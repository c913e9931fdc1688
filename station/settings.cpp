#include "station/settings.hpp"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <regex>

#include "db/hinted_error.hpp"
#include "db/origin.hpp"
#include "drivers/hardware/hardware_bench.hpp"
#include "specs/support/error.hpp"
#include "specs/support/file.hpp"
#include "specs/support/strings.hpp"
#include "station/settings/setting_values.hpp"
#include "station/settings/supply_settings.hpp"
#include "station/settings/wiring_settings.hpp"

namespace station {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t most_bytes = 64 * specs::kibibyte;
constexpr const char* file_name = "station.toml";

fs::path default_file() {
    if (const char* named = std::getenv("LCDQC_SETTINGS"); named != nullptr && *named != '\0') {
        return named;
    }
    for (const fs::path& folder : {db::config_folder(), fs::path("/etc/lcdqc")}) {
        std::error_code ignored;
        if (fs::exists(fs::symlink_status(folder / file_name, ignored))) {
            return folder / file_name;
        }
    }
    return {};
}

std::chrono::minutes time_of_day(const std::string& typed) {
    const std::string text = specs::plain_text(typed);
    std::smatch parts;
    if (!std::regex_match(text, parts, std::regex("([01]?[0-9]|2[0-3])[:.]([0-5][0-9])"))) {
        throw specs::Error(tr("{} is not a time of day, such as \"06:00\".", specs::in_quotes(typed)));
    }
    return std::chrono::hours(std::stoi(parts[1])) + std::chrono::minutes(std::stoi(parts[2]));
}

void read_recorder(specs::TomlTable& table, RecorderSettings& recorder) {
    if (const std::optional<double> gigabytes = read_number(table, "budget_gb", 0, 100'000)) {
        recorder.budget_bytes = static_cast<std::uintmax_t>(*gigabytes * 1e9);
    }
    if (const std::optional<double> percent = read_number(table, "pass_percent", 0, 100, "%")) {
        recorder.pass_share = *percent / 100;
    }
}

ScannerPort read_scanner(specs::TomlTable& table) {
    require_key(table, "port", "\"/dev/ttyACM0\"");
    ScannerPort scanner;
    table.value("port", specs::Field::Form::text, [&](const std::string& typed) {
        scanner.device = specs::plain_text(typed);
        if (!scanner.device.is_absolute()) {
            throw specs::Error(tr("It must be a device, such as \"/dev/ttyACM0\" or \"/dev/ttyUSB0\"."));
        }
    });
    if (const std::optional<int> baud = read_whole(table, "baud", 1, 10'000'000)) {
        scanner.baud = *baud;
        if (std::ranges::count(scanner_baud_rates(), std::to_string(*baud)) == 0) {
            table.complain("baud", tr("It must be {}.", specs::list_or(verbatim(scanner_baud_rates()))));
        }
    }
    return scanner;
}

/// A relative path starts from the settings file's folder. Empty when the key is absent or empty.
fs::path read_path(specs::TomlTable& table, const std::string& key, const fs::path& file) {
    const std::string typed = read_text(table, key).value_or("");
    if (std::regex_search(typed, std::regex(R"(^(\\\\|[A-Za-z]:[\\/]|[a-z]+://))"))) {
        table.complain(key,
                       tr("It must be a path on this computer. Mount the share, and give a path such as /mnt/erp."));
    }
    if (typed.starts_with("~/")) {
        return db::home_folder() / typed.substr(2);
    }
    return typed.empty() ? fs::path() : file.parent_path() / typed;
}

void read_shop_floor(specs::TomlTable& top, Settings& settings) {
    top.value("language", specs::Field::Form::text,
              [&](const std::string& typed) { settings.language = specs::parse_language(typed); });
    settings.sound = read_flag(top, "sound").value_or(settings.sound);
    top.table("scanner", [&](specs::TomlTable& table) { settings.scanner = read_scanner(table); });
    top.table("erp", [&](specs::TomlTable& table) {
        settings.erp = {read_path(table, "outbox", settings.file), read_path(table, "deliveries", settings.file)};
    });
}

void read_top(specs::TomlTable& top, Settings& settings) {
    settings.name = read_text(top, "name").value_or("");
    read_shop_floor(top, settings);
    top.table("testing", [&](specs::TomlTable& table) {
        settings.keep_failed_frames = read_flag(table, "keep_failed_frames").value_or(false);
        if (const std::optional<double> limit_ms = read_number(table, "settle_limit_ms", 200, 60000, "ms")) {
            settings.settle_limit = std::chrono::milliseconds(std::lround(*limit_ms));
        }
    });
    top.table("recorder", [&](specs::TomlTable& table) { read_recorder(table, settings.recorder); });
    top.table("reports", [&](specs::TomlTable& table) {
        settings.letterhead.buyer = read_text(table, "buyer").value_or("");
        settings.letterhead.logo = read_path(table, "logo", settings.file);
    });
    top.table("known_samples", [&](specs::TomlTable& table) {
        table.each_word("shifts",
                        [&](const std::string& start) { settings.known_sample_shifts.push_back(time_of_day(start)); });
    });
    std::optional<drivers::CameraSettings> camera;
    bool camera_named = false;
    top.table("camera", [&](specs::TomlTable& table) {
        camera = read_camera(table);
        camera_named = table.has("type");
        if (const std::optional<std::size_t> transfer = read_choice(table, "transfer", {"srgb", "linear"})) {
            settings.transfer = *transfer == 0 ? vision::Transfer::srgb : vision::Transfer::linear;
        }
        if (const std::optional<double> exposure_ms = read_number(table, "exposure_ms", 0.01, 500, "ms")) {
            settings.exposure = drivers::from_milliseconds(*exposure_ms);
        }
    });

    drivers::Wiring wiring{.camera = camera.value_or(drivers::CameraSettings{})};
    const bool pins = top.table("pins", [&](specs::TomlTable& table) { wiring.pins = read_pins(table); });
    top.table("lamps", [&](specs::TomlTable& table) { read_lamps(table, wiring.pins); });
    const bool supply = top.table("supply", [&](specs::TomlTable& table) {
        wiring.supply = read_supply(table, settings.file.parent_path());
        if (wiring.supply->feeds(drivers::Rail::backlight) && !wiring.pins.lines.contains(drivers::Line::backlight)) {
            table.complain("backlight",
                           tr("It needs a switch in series, for when the program is killed. Add pins.backlight."));
        }
    });
    const bool fixture =
        top.table("fixture", [&](specs::TomlTable& table) { wiring.fixture = read_fixture(table, wiring); });
    const bool meters =
        top.table("meters", [&](specs::TomlTable& table) { wiring.meters = read_meters(table, wiring.fixture); });
    if (pins && fixture && camera_named) {
        settings.wiring = wiring;
    } else if (pins || fixture || camera_named || meters || supply) {
        top.complain(!pins      ? "pins"
                     : !fixture ? "fixture"
                                : "camera",
                     tr("A bench needs [pins], [fixture], and a [camera] with its type."));
    }
}

}  // namespace

std::vector<std::string> scanner_baud_rates() {
    return {"1200", "2400", "4800", "9600", "19200", "38400", "57600", "115200"};
}

Settings read_settings(std::string_view toml, const fs::path& file) {
    Settings settings{file};
    specs::ReadingLog log;
    specs::TomlTable::read(toml, file.string(), log, [&](specs::TomlTable& top) { read_top(top, settings); });
    if (specs::has_errors(log.problems)) {
        throw specs::Error(tr("The station's settings cannot be used:") + "\n" + specs::describe_errors(log.problems));
    }
    return settings;
}

fs::path settings_file(const fs::path& named) {
    return named.empty() ? default_file() : named;
}

Settings load_settings(const fs::path& file) {
    const fs::path chosen = settings_file(file);
    return chosen.empty() ? Settings{} : read_settings(specs::read_text_file(chosen, most_bytes), chosen);
}

const drivers::Wiring& wiring_of(const Settings& settings) {
    if (!settings.wiring) {
        const Text missing =
            settings.file.empty()
                ? tr("No fixture is set up: there is no {}.", (db::config_folder() / file_name).string())
                : tr("No fixture is set up: {} has no [pins].", settings.file.string());
        throw db::HintedError(
            tr("{} The guide on the window's Set-up page does that.", missing),
            "Start it with `lcdqc gui`, or copy the example station.toml (in /usr/share/doc/lcdqc/examples, or "
            "station/install in the source). --sim needs no fixture.");
    }
    return *settings.wiring;
}

std::unique_ptr<drivers::Bench> open_bench(const Settings& settings) {
    auto bench = std::make_unique<drivers::HardwareBench>(wiring_of(settings));
    bench->fixture();
    return bench;
}

}  // namespace station
