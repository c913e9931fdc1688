// The pictures that are stored with a result.
#pragma once

#include <optional>
#include <vector>

#include "db/records/result.hpp"
#include "vision/evidence/evidence.hpp"

namespace station {

/// A filthy module is rejected by its worst defects; a crop of every speck would add nothing but bytes.
constexpr std::size_t most_crops = 24;

/// An overview, and a crop of each finding that counts, the worst first. Findings are numbered from 1.
std::vector<db::Evidence> evidence_of(const db::Result& result, const vision::Album& album, bool with_full_frames);

/// Each mark that mattered `before` a wipe, which must have its pictures, beside the same place after it.
std::vector<db::Evidence> wipe_evidence(const db::Result& before, const db::Result& after, const vision::Album& album);

/// Where the glass lies in a stored picture; nothing when no lattice was found.
std::optional<vision::GlassMap> placement_of(const db::Evidence& evidence);

cv::Mat image_of(const db::Evidence& evidence);

}  // namespace station
