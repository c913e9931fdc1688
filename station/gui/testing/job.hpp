#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "db/lots/status.hpp"
#include "station/gui/rig.hpp"
#include "station/gui/testing/task.hpp"
#include "station/lots/draw.hpp"
#include "station/studies/known_samples.hpp"

namespace station::gui {

/// What units are being tested for.
struct Job {
    db::Spec spec;
    std::optional<db::LotStatus> lot;
    std::vector<Pick> picks;
    Task task;
    KnownSampleStatus known_samples;
    std::optional<Text> unchecked;            ///< what goes unchecked for want of an approval sample
    std::map<std::string, Picture> pictures;  ///< the engineer's photographs, by the name of their check

    /// Why no unit may be tested until the known samples have been; empty when one may.
    Text obstacle() const { return lot && !task.by_eye ? known_samples.obstacle() : Text(); }

    std::string lot_id() const { return lot ? lot->lot.id : ""; }
    Picture picture_for(const specs::OperatorCheck& check) const;  ///< empty when it has no photograph
};

// These run on the rig's worker.
Job job_of_lot(db::Database& database, const Rig& rig, const std::string& lot_id);
Job job_of_task(db::Database& database, const Rig& rig, const Task& task);
KnownSampleStatus known_samples_of(db::Database& database, const Rig& rig, const std::string& part);

}  // namespace station::gui
