#include "station/settings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>

#include "db/origin.hpp"
#include "drivers/hardware/hardware_bench.hpp"
#include "specs/error.hpp"
#include "specs/input/file.hpp"
#include "station/settings/wiring.hpp"

namespace station {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t most_bytes = 64 * specs::kibibyte;
constexpr std::ptrdiff_t most_dots = 2000;  // each can nest a table, and the parser has no limit of its own to that
constexpr std::size_t most_mistakes_told = 12;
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

[[noreturn]] void refuse(const fs::path& file, const std::vector<std::string>& mistakes) {
    std::string message = fmt::format("The settings in {} cannot be used:", file.string());
    for (std::size_t index = 0; index < std::min(mistakes.size(), most_mistakes_told); ++index) {
        message += "\n  " + mistakes[index];
    }
    throw specs::Error(message);
}

toml::table parse(std::string_view text, const fs::path& file) {
    if (std::ranges::count(text, '.') > most_dots) {
        refuse(file, {fmt::format("it has more than {} full stops, so it is not a settings file.", most_dots)});
    }
    try {
        return toml::parse(text);
    } catch (const toml::parse_error& error) {
        refuse(file, {fmt::format("line {}: {}.", error.source().begin.line, error.description())});
    }
}

}  // namespace

Settings read_settings(std::string_view toml, const fs::path& file) {
    const toml::table table = parse(toml, file);
    std::vector<std::string> mistakes;
    Section top(&table, "", mistakes);
    Settings settings{file, top.text("name").value_or("")};

    Section testing = top.section("testing");
    settings.keep_failed_frames = testing.flag("keep_failed_frames").value_or(false);
    if (const std::optional<int> limit_ms = testing.whole("settle_limit_ms", 200, 60000)) {
        settings.settle_limit = std::chrono::milliseconds(*limit_ms);
    }
    testing.finish();

    Section camera = top.section("camera");
    settings.wiring = read_wiring(top, camera);
    if (const std::optional<std::size_t> transfer = camera.choice("transfer", {"srgb", "linear"})) {
        settings.transfer = *transfer == 0 ? vision::Transfer::srgb : vision::Transfer::linear;
    }
    if (const std::optional<double> exposure_ms = camera.number("exposure_ms", 0.01, 500)) {
        settings.exposure = drivers::from_milliseconds(*exposure_ms);
    }
    if (settings.wiring && settings.wiring->camera.type == drivers::CameraType::genicam) {
        // Taking such a camera's linear 8-bit pictures for sRGB would put every size out, and nothing would show it.
        camera.require("transfer", "\"linear\"");
    }
    camera.finish();
    top.finish();

    if (!mistakes.empty()) {
        refuse(file, mistakes);
    }
    return settings;
}

Settings load_settings(const fs::path& file) {
    const fs::path chosen = file.empty() ? default_file() : file;
    return chosen.empty() ? Settings{} : read_settings(specs::read_text_file(chosen, most_bytes), chosen);
}

const drivers::Wiring& wiring_of(const Settings& settings) {
    if (!settings.wiring) {
        throw specs::Error(fmt::format(
            "{} Describe it as the example station.toml does (in /usr/share/doc/lcdqc/examples, or station/install in "
            "the source), "
            "or use --sim for the simulator.",
            settings.file.empty()
                ? fmt::format("No fixture is set up: there is no {}.", (db::config_folder() / file_name).string())
                : fmt::format("No fixture is set up: {} has no [pins].", settings.file.string())));
    }
    return *settings.wiring;
}

std::unique_ptr<drivers::Bench> open_bench(const Settings& settings) {
    auto bench = std::make_unique<drivers::HardwareBench>(wiring_of(settings));
    bench->fixture();
    return bench;
}

}  // namespace station
