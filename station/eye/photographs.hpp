// A person's photographs of flaws that were found by eye.
#pragma once

#include <cstdint>
#include <filesystem>
#include <opencv2/core/mat.hpp>
#include <vector>

#include "db/lots/status.hpp"
#include "db/names.hpp"
#include "vision/frame.hpp"

namespace station {

/// A JPEG of a size that suits a report. Nothing of the file's own tags, such as where it was taken, goes with it.
std::vector<std::uint8_t> photograph_from(const cv::Mat& image, vision::Transfer transfer = vision::Transfer::by_depth);

/// Throws specs::Error when the file is no image.
std::vector<std::uint8_t> photograph_from(const std::filesystem::path& file);

/// Each with its flaw and that flaw's note as its caption. Throws specs::Error for one that goes with no flaw.
std::vector<db::Photograph> captioned(std::vector<db::Photograph> photographs,
                                      const std::vector<specs::Finding>& defects,
                                      const std::vector<specs::OperatorAnswer>& answers);

/// As answer_checks(), with photographs of the flaws. Both are recorded or neither.
db::Unit answer_with_photographs(db::Database& database, std::string_view result_id,
                                 const std::vector<specs::OperatorAnswer>& answers,
                                 const std::vector<db::Photograph>& photographs, std::string_view who,
                                 const db::Remark& reason = {});

}  // namespace station
