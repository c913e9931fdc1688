// One TOML file describes a station; station/install/station.toml is a commented example.
#pragma once

#include <chrono>
#include <filesystem>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "drivers/hardware/wiring.hpp"
#include "reports/destination.hpp"
#include "specs/language/language.hpp"
#include "vision/frame.hpp"

namespace drivers {
class Bench;
}

namespace station {

/// Which lossless frames are kept beside the database, besides those of failures, reviews and errors.
struct RecorderSettings {
    std::uintmax_t budget_bytes = 10'000'000'000;  ///< zero keeps none
    double pass_share = 0.05;
};

/// A barcode scanner on a serial port. One that acts as a keyboard needs no setting.
struct ScannerPort {
    std::filesystem::path device;
    int baud = 9600;

    bool operator==(const ScannerPort&) const = default;
};

std::vector<std::string> scanner_baud_rates();

/// Where files are exchanged with an ERP system. A path that is not set is empty.
struct Erp {
    std::filesystem::path outbox;      ///< the folder that gets a JSON file for each closed lot
    std::filesystem::path deliveries;  ///< the spreadsheet of expected deliveries
};

struct Settings {
    std::filesystem::path file;  ///< empty when there is none
    std::string name;            ///< of the station; empty stands for the computer's
    vision::Transfer transfer = vision::Transfer::by_depth;
    bool keep_failed_frames = false;
    std::chrono::milliseconds settle_limit{3000};
    std::optional<drivers::Duration> exposure;  ///< for every part; without it, one is found for each
    std::optional<drivers::Wiring> wiring;      ///< absent at a station that has no fixture
    RecorderSettings recorder;
    reports::Letterhead letterhead;
    specs::Language language = specs::Language::en;  ///< of the window and of reports, unless another is chosen
    bool sound = true;
    std::optional<ScannerPort> scanner;
    Erp erp;

    /// When each shift starts, after local midnight. With any, no lot is tested in a shift before its known samples.
    std::vector<std::chrono::minutes> known_sample_shifts;
};

/// From `file`; when that is empty, from $LCDQC_SETTINGS, or else from station.toml in the user's configuration folder
/// or in /etc/lcdqc. Without any, the defaults. Throws specs::Error with the line and the remedy of every mistake.
Settings load_settings(const std::filesystem::path& file = {});

/// The file that load_settings() reads; empty when there is none.
std::filesystem::path settings_file(const std::filesystem::path& named = {});
Settings read_settings(std::string_view toml, const std::filesystem::path& file);

/// Throws specs::Error, saying how to write them, when the settings describe no fixture.
const drivers::Wiring& wiring_of(const Settings& settings);

/// The real bench, with its power off. Missing hardware throws specs::Error: there is no falling back to the simulator.
std::unique_ptr<drivers::Bench> open_bench(const Settings& settings);

}  // namespace station
