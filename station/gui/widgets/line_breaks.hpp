#pragma once

#include <cstddef>
#include <string_view>

namespace station::gui {

/// The last place up to `room` bytes where a line of the paragraph may end: before a space, or beside a Chinese
/// character. With no such place, it is `room`.
std::size_t line_end_within(std::string_view paragraph, std::size_t room);

}  // namespace station::gui
