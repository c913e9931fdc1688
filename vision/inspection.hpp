#pragma once

#include <optional>
#include <string>
#include <vector>

#include "specs/finding.hpp"
#include "specs/language/text.hpp"
#include "specs/measurement.hpp"
#include "vision/appearance.hpp"
#include "vision/candidate.hpp"
#include "vision/glass_map.hpp"
#include "vision/reference.hpp"

namespace vision {

/// Something wrong with the pictures, never with the module.
struct PictureProblem {
    std::string check;   ///< "focus", "clipping", "darkness", "resolution", "framing", "repeated_frame", ...
    Text message;        ///< the cause and the remedy
    bool fatal = false;  ///< nothing can be judged; when false, findings stand but some may be missed

    Text label() const;  ///< `check` as a word that can be translated
};

struct FrameReading {
    std::string name;
    std::vector<specs::Dot> wrong_dots;
};

struct StageTime {
    std::string name;
    double milliseconds = 0;
};

struct StagePicture {
    std::string name;
    cv::Mat image;  ///< 8-bit grey or BGR
};

/// How the analysis came to its findings.
struct Explanation {
    std::vector<Candidate> candidates;  ///< those that are not dismissed are the findings, in order
    std::vector<StageTime> times;
    std::vector<StagePicture> pictures;  ///< only when the setup asks for them
};

/// All that the frames of one module show.
struct Inspection {
    std::vector<PictureProblem> problems;
    std::vector<specs::Finding> findings;
    std::vector<specs::Measurement> measurements;  ///< only those that these frames allow
    std::vector<FrameReading> frames;
    std::optional<GlassMap> map;                ///< absent when no lattice was found
    std::optional<Appearance> appearance;       ///< needs the `on` and `off` frames
    bool dots_read = false;                     ///< every dot was read in every frame given
    bool glass_searched = false;                ///< the viewing area was searched for defects
    bool lines_told_apart = false;              ///< no two rows, and no two columns, were driven alike
    std::vector<std::string> missing_patterns;  ///< standard patterns that had no frame
    double mm_per_pixel = 0;
    double blur_mm = 0;           ///< standard deviation of the blur on the dots' edges
    double smallest_spot_mm = 0;  ///< the smallest that these frames could show
    double thinnest_line_mm = 0;
    bool has_reference = false;    ///< the window and the backlight were compared with an approval sample's
    std::optional<bool> side_lit;  ///< whether the side frame could be used; absent without one
    std::optional<GlassRecord> glass;
    Explanation explanation;
    std::string font;  ///< the dots of the font screen, as read_unknown_dots() gives them; empty without one
};

}  // namespace vision
