#pragma once

#include <string>
#include <vector>

namespace specs {

/// Joins a Chinese sentence from its wording and its values. Where two pieces meet, there is a space between a Chinese
/// character and a Latin letter or digit, and none between two Chinese ones. A translator cannot know which a value
/// will be.
std::string join_chinese(const std::vector<std::string>& pieces);

}  // namespace specs
