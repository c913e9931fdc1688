// A part's approval sample: the modules that contrast, colour, the window and the backlight are held against.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "station/access/engineer.hpp"
#include "station/testing/hooks.hpp"
#include "station/testing/observer.hpp"

namespace drivers {
class Bench;
}

namespace station {

struct Settings;

/// Where frames come from. Levels compare only under the same camera and light, so each source has its own sample.
enum class FrameSource { bench, simulator, files };

FrameSource source_of(const drivers::Bench& bench);

struct ApprovalSample {
    FrameSource source = FrameSource::bench;
    vision::Appearance appearance;
    double exposure_ms = 0;                    ///< zero for files
    std::vector<vision::GlassRecord> modules;  ///< empty in a sample of format 1

    // Set when it is stored.
    std::string author;
    std::string reason;
    db::Time time;

    vision::ToneCurve tone;  ///< the measured curve that its levels were read by; empty for a standard one
    std::string font;        ///< of a character module, as in vision::Inspection

    /// As it would look at another exposure.
    vision::Appearance appearance_at(double other_exposure_ms) const;

    /// Null when it holds no module's glass.
    std::shared_ptr<const vision::Reference> reference() const;

    /// This sample joined to `earlier`. Their levels and colour are averaged, weighted by the number of modules.
    ApprovalSample added_to(const ApprovalSample& earlier, const specs::Geometry& geometry) const;
};

/// For the analysis of a module that is to be a sample.
vision::Setup sample_setup(const specs::Part& part, vision::Transfer transfer);

/// Throws specs::Error when the pictures are not sound, or the module has a major fault.
ApprovalSample sample_from(const specs::Part& part, const Observation& seen, FrameSource source);

/// Finds the part's exposure afresh on the module in the fixture, and runs the test sequence on it. Throws as
/// sample_from().
ApprovalSample measure_sample(db::Database& database, drivers::Bench& bench, const Settings& settings,
                              const specs::Part& part, const TestHooks& hooks = {});

/// Puts the sample in force in place of the last one of its source, and logs that.
ApprovalSample approve(db::Database& database, const Engineer& by, const specs::Part& part,
                       const ApprovalSample& sample, const std::string& reason);

/// A sample of the simulator decides no real unit, and so takes no engineer.
void approve_simulated(db::Database& database, const specs::Part& part, const ApprovalSample& sample,
                       const std::string& author);

/// The one in force. Throws specs::Error when a newer program wrote it.
std::optional<ApprovalSample> approval_sample(db::Database& database, const specs::Part& part, FrameSource source);

/// What tests on the fixture will leave unchecked because the part has no approval sample, or only an outdated one.
/// Nothing when its sample is usable.
std::optional<Text> unchecked_without_approval(db::Database& database, const specs::Part& part, bool simulated);

}  // namespace station
