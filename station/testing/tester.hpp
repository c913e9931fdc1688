// The two ways to test a unit. Both measure, judge and record, and return only what is already on the disk.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "db/database.hpp"
#include "db/records/result.hpp"
#include "db/records/revisions.hpp"
#include "station/studies/known_samples.hpp"
#include "station/testing/hooks.hpp"
#include "vision/frame.hpp"
#include "vision/inspection.hpp"

namespace drivers {
class Bench;
}

namespace station {

struct Settings;

struct TestRequest {
    std::string part;    ///< may be empty in a lot
    std::string serial;  ///< an empty one is given a number
    std::string lot;     ///< its name or id; empty outside a lot
    std::string operator_name;
    db::Purpose purpose = db::Purpose::test;
    std::string condition;  ///< of a reliability test; of an agreement study, its name
    Text retest_reason;
    std::vector<specs::OperatorAnswer> answers;
    std::vector<specs::Measurement> readings;  ///< typed in from hand meters; the bench's own meters come first
    bool explain = false;                      ///< keep a picture of each stage of the analysis
    bool wiped = false;                        ///< the glass was wiped since the unit's last test
};

/// Whether a reading of this comes from a meter, and so may be typed in.
bool can_be_typed(specs::Quantity quantity);

/// The revision that the unit is judged by: its lot's, or the one in force. Throws specs::Error for an unknown part, or
/// a lot that cannot take the unit.
db::Spec spec_for(db::Database& database, const TestRequest& request, bool simulated);

/// A result with its unit, lot, operator and purpose, and no verdict yet. Throws specs::Error for whatever would keep
/// it from being recorded, such as a serial that does not fit the part's pattern.
db::Result begin_result(db::Database& database, const db::Spec& spec, const TestRequest& request,
                        db::ResultSource source, bool simulated);

void log_result(const db::Result& result);

struct TestReport {
    db::Result result;
    std::vector<vision::FrameReading> frames;
    std::vector<Text> notes;  ///< why things were not checked, and files that were not used

    std::vector<vision::Frame> pictures;  ///< at full size in 8-bit sRGB, to zoom into; see vision::best_frame()
    std::optional<vision::GlassMap> map;  ///< where the glass lies in them
    vision::Explanation explanation;
    std::optional<KnownSampleCheck> known_sample;  ///< of a test for that purpose, when it could be judged
};

/// Drives the module in the fixture. A fault of the station gives a recorded `error`, and Stop or an open lid an
/// aborted one; the power is off however it ends. Throws specs::Error only when nothing was recorded: for an unknown
/// part or lot, or a database that cannot be written.
TestReport test_unit(db::Database& database, drivers::Bench& bench, const Settings& settings,
                     const TestRequest& request, const TestHooks& hooks = {});

struct FramesOnDisk {
    std::filesystem::path folder;
    std::vector<std::filesystem::path>
        references;  ///< approved modules' frames; without any, the stored sample is used
};

/// The same from frames on disk. Files that cannot be read throw specs::Error too.
TestReport inspect_unit(db::Database& database, const FramesOnDisk& frames, const Settings& settings,
                        const TestRequest& request, const TestHooks& hooks = {});

/// One sentence for a verdict: its first reason, or that nothing was found against the unit.
Text headline(const db::Result& result);

}  // namespace station
