// The one function that makes a verdict. Every default here means "not done", so nothing passes by being left out.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "drivers/display.hpp"
#include "specs/judging/judge.hpp"
#include "vision/inspection.hpp"

namespace station {

/// What the fixture learnt of a module, apart from the pictures.
struct BenchChecks {
    bool completed = false;  ///< the sequence ran to its end
    bool aborted = false;    ///< by Stop, a signal or the lid
    bool read_back = false;  ///< status and RAM were read
    std::optional<drivers::ControllerFault> controller_fault;
    std::optional<Text> over_current;  ///< what the module drew when the power was cut
    bool vee_unused = false;           ///< V0 came from the bench, and not from the module's negative supply
    std::vector<specs::Finding> faults_seen_before;  ///< by a first run, which this one is to confirm
};

/// A stuck or bridged line loads the fixture's outputs, so the test ends as soon as one is known.
bool overloads_bus(const BenchChecks& bench);

/// All that is known of one unit.
struct Examination {
    vision::Inspection inspection;
    std::optional<BenchChecks> bench;                   ///< absent for frames from disk
    std::optional<vision::Appearance> approval_sample;  ///< to hold the inspection's appearance against
    std::vector<specs::Measurement> measurements;       ///< that the inspection lacks: meters, flicker, pitch
    std::optional<Text> station_fault;                  ///< why the test broke off
    bool after_wipe = false;                            ///< an earlier test saw this glass, and it has been wiped since
    std::vector<specs::Finding> marks_before_wipe;
    std::string approved_font;
};

struct Conclusion {
    specs::Verdict verdict = specs::Verdict::error;
    std::optional<specs::Severity> severity;
    std::vector<specs::Reason> reasons;  ///< the worst first
    std::vector<specs::Finding> findings;
    std::vector<specs::Grade> grades;  ///< one for each finding
    std::vector<specs::Measurement> measurements;
    std::vector<Text> not_checked;
    std::vector<Text> notes;  ///< why things were not checked
};

/// Whether it is read from a meter on the module's supply, and so needs no camera.
bool is_electrical(specs::Quantity quantity);

/// Whether it can be measured only against an approval sample.
bool is_held_against_sample(specs::Quantity quantity);

/// The Reason::check of what missing_readings() gives.
constexpr std::string_view required_reading = "required_reading";

/// A review with its remedy for each required limit that has no reading. It has no class, so only a retest settles it.
std::vector<specs::Reason> missing_readings(const specs::Part& part, const std::vector<specs::Measurement>& readings);

/// `error` for a fault of the station or of the pictures; else `fail` for any certain failure; else `review` for any
/// doubt or any required check that did not run; else `pass`. Operator checks are listed as not checked.
Conclusion conclude(const specs::Part& part, const Examination& examination);

/// What an inspector found with a loupe, and read from hand meters.
struct EyeExamination {
    std::vector<specs::Finding> findings;
    std::vector<specs::Measurement> readings;
    bool lit = false;  ///< the module was seen working, on some jig
};

Conclusion conclude_by_eye(const specs::Part& part, const EyeExamination& examination);

}  // namespace station
