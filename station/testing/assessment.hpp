// From what the camera saw to a result. It reads the records and writes nothing, so a recheck can do it again.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "db/records/result.hpp"
#include "station/calibration/store.hpp"
#include "station/dirt/lens.hpp"
#include "station/dirt/wipe.hpp"
#include "station/testing/approval.hpp"

namespace station {

struct Assessment {
    std::vector<Text> notes;
    LensSightings lens_sightings;
};

/// What a part's modules are held against today.
class Assessor {
public:
    /// `references` are folders of approved modules' frames, in place of the stored sample. Throws specs::Error when
    /// one cannot be used. The part must outlive this.
    Assessor(db::Database& database, const specs::Part& part, FrameSource source, vision::Transfer transfer,
             const std::vector<std::filesystem::path>& references = {});

    vision::Setup setup() const;

    /// Fills in the verdict and all that it rests on, but no pictures. `result` says which unit it is.
    Assessment assess(const Observation& seen, const UnitPast& past, db::Result& result) const;

private:
    void check_pitch(const Observation& seen, Examination& examination, db::Result& result) const;

    db::Database& database_;
    const specs::Part& part_;
    vision::Transfer transfer_;
    std::optional<ApprovalSample> sample_;
    std::optional<StoredCalibration> calibration_;
    bool sample_is_outdated_ = false;  ///< its levels cannot be held against these frames'
};

/// Copies the conclusion into the result. Operator checks that the result answers are taken off its `not_checked`.
void take_conclusion(Conclusion conclusion, db::Result& result);

}  // namespace station
