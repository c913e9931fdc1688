#pragma once

#include <filesystem>

#include "station/gui/context.hpp"

namespace station::gui {

/// Has xdg-open show the file. If it is missing or fails, a dialog says so and where the file is.
void show_on_desktop(Context& context, const std::filesystem::path& file);

}  // namespace station::gui
