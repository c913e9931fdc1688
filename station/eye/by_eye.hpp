// Inspection with a loupe and no fixture: the operator gives kinds, sizes and zones, and the part's tables judge.
#pragma once

#include <string_view>
#include <vector>

#include "station/testing/tester.hpp"

namespace station {

struct EyeInspection {
    std::vector<specs::Finding> defects;      ///< each with a zone in place of a position
    std::vector<db::Photograph> photographs;  ///< of those, or of the request's answers; captions are made here
    bool lit = false;                         ///< the module was seen working, on some jig
};

/// All that an inspector can name.
std::vector<specs::DefectKind> kinds_by_eye();

/// Throws specs::Error for a size that is missing, or too large to be meant in mm.
void check_defect(const specs::Geometry& geometry, const specs::Finding& defect);

/// "black spot: d=0.25 zone=A", "line: L=2 W=0,03 mm", "open". The zone is A unless it is given. Throws specs::Error.
specs::Finding parse_defect(std::string_view typed);

/// Judges and records, as test_unit() does. Throws specs::Error when nothing was recorded.
TestReport inspect_by_eye(db::Database& database, const TestRequest& request, const EyeInspection& inspection,
                          bool simulated);

}  // namespace station
