#include "station/gui/testing/job.hpp"

#include <utility>

#include "specs/support/error.hpp"
#include "station/gui/results/gallery.hpp"
#include "station/log.hpp"
#include "station/parts/catalogue.hpp"
#include "station/parts/check_pictures.hpp"
#include "station/testing/approval.hpp"

namespace station::gui {
namespace {

Job completed(db::Database& database, const Rig& rig, Job job) {
    const specs::Part& part = job.spec.part;
    job.known_samples = known_samples_of(database, rig, part.number);
    if (!job.task.by_eye) {
        job.unchecked = unchecked_without_approval(database, part, rig.simulated());
    }
    for (const auto& [check, jpeg] : check_pictures(database, part.number)) {
        try {
            job.pictures[check] = picture_of(jpeg);
        } catch (const specs::Error& error) {
            log_warning(error.what());  // the check shows its drawing instead
        }
    }
    return job;
}

}  // namespace

Picture Job::picture_for(const specs::OperatorCheck& check) const {
    const auto found = pictures.find(check.name);
    return found == pictures.end() ? Picture() : found->second;
}

Job job_of_lot(db::Database& database, const Rig& rig, const std::string& lot_id) {
    const db::LotStatus status = db::lot_status(database, lot_id);
    return completed(
        database, rig,
        {status.spec, status, units_to_draw(status.lot), {.part = status.lot.part, .by_eye = status.lot.by_eye}});
}

Job job_of_task(db::Database& database, const Rig& rig, const Task& task) {
    return completed(database, rig, {.spec = find_part(database, task.part).spec, .task = task});
}

KnownSampleStatus known_samples_of(db::Database& database, const Rig& rig, const std::string& part) {
    return known_sample_status(database, rig.settings, part, db::ResultSource::fixture, rig.simulated());
}

}  // namespace station::gui
