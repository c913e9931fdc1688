#include "drivers/cameras/video_source.hpp"

#include <dlfcn.h>
#include <fmt/core.h>

#include <filesystem>

#include "specs/support/error.hpp"

namespace drivers {
namespace {

namespace fs = std::filesystem;

constexpr const char* plugin_name = "lcdqc_cameras.so";

using Entry = decltype(&lcdqc_open_video_source);

/// It lies beside the program in a build, and in the library folder once installed. It is never unloaded.
Entry load_plugin() {
    std::error_code ignored;
    const fs::path program_folder = fs::read_symlink("/proc/self/exe", ignored).parent_path();
    fs::path plugin = program_folder / plugin_name;
    if (!fs::exists(plugin, ignored)) {
        plugin = program_folder.parent_path() / "lib/lcdqc" / plugin_name;
    }
    void* library = dlopen(plugin.c_str(), RTLD_NOW);
    void* entry = library != nullptr ? dlsym(library, "lcdqc_open_video_source") : nullptr;
    if (entry == nullptr) {
        throw specs::Error(tr("The camera plug-in cannot be loaded: {}. Install lcdqc again.", dlerror()));
    }
    return reinterpret_cast<Entry>(entry);
}

}  // namespace

std::unique_ptr<VideoSource> open_video_source(const CameraSettings& settings) {
    static const Entry entry = load_plugin();
    return std::unique_ptr<VideoSource>(entry(settings));
}

}  // namespace drivers
