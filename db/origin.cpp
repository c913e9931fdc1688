#include "db/origin.hpp"

#include <fmt/core.h>
#include <pwd.h>
#include <unistd.h>

#include <array>
#include <cstdlib>

#include "specs/support/error.hpp"

namespace db {
namespace {

std::filesystem::path xdg_folder(const char* variable, const char* below_home) {
    // The XDG specification has a relative path ignored.
    const char* chosen = std::getenv(variable);
    const bool usable = chosen != nullptr && std::filesystem::path(chosen).is_absolute();
    return (usable ? std::filesystem::path(chosen) : home_folder() / below_home) / "lcdqc";
}

}  // namespace

std::string_view program_version() {
    return LCDQC_VERSION;
}

std::string host_name() {
    std::array<char, 256> name{};
    return gethostname(name.data(), name.size() - 1) == 0 && name[0] != '\0' ? name.data() : "station";
}

std::string login_name() {
    passwd entry{};
    passwd* found = nullptr;
    std::array<char, 4096> strings{};
    getpwuid_r(geteuid(), &entry, strings.data(), strings.size(), &found);
    return found != nullptr ? found->pw_name : fmt::format("user {}", geteuid());
}

std::filesystem::path home_folder() {
    if (const char* home = std::getenv("HOME"); home != nullptr && *home != '\0') {
        return home;
    }
    if (const passwd* user = getpwuid(geteuid())) {
        return user->pw_dir;
    }
    throw specs::Error(tr("This user has no home folder. Set HOME."));
}

std::filesystem::path data_folder() {
    return xdg_folder("XDG_DATA_HOME", ".local/share");
}

std::filesystem::path config_folder() {
    return xdg_folder("XDG_CONFIG_HOME", ".config");
}

std::filesystem::path state_folder() {
    return xdg_folder("XDG_STATE_HOME", ".local/state");
}

std::filesystem::path default_database_path() {
    return data_folder() / "lcdqc.db";
}

}  // namespace db
