#include "station/recorder/recheck.hpp"

#include "station/parts/catalogue.hpp"
#include "station/recorder/recording.hpp"
#include "station/testing/assessment.hpp"

namespace station {
namespace {

FrameSource frame_source_of(const db::ResultSummary& result) {
    return result.source == db::ResultSource::files ? FrameSource::files
           : result.simulated                       ? FrameSource::simulator
                                                    : FrameSource::bench;
}

db::ResultSummary judged_again(db::Database& database, const db::ResultSummary& recorded,
                               const std::filesystem::path& folder) {
    const std::optional<std::string> text = read_circumstances(folder);
    if (!text) {
        throw specs::Error(tr("Its frames were deleted, or were never written whole."));
    }
    const Circumstances circumstances = parse_circumstances(*text);
    const specs::Part part = find_part(database, recorded.part).spec.part;
    const Assessor assessor(database, part, frame_source_of(recorded), circumstances.transfer,
                            circumstances.references);
    const std::optional<BenchChecks>& bench = circumstances.bench.examination.bench;
    const bool broke_off = bench && !bench->completed;
    const Observation seen = circumstances.added_to(
        broke_off ? Observation() : observe_files(assessor.setup(), vision::list_frames(folder, part.geometry)));
    db::Result today{recorded};
    assessor.assess(seen, UnitPast(database, recorded), today);
    return static_cast<const db::ResultSummary&>(today);
}

}  // namespace

std::vector<FrameStore::Entry> recordings_to_recheck(db::Database& database, const FrameStore& store,
                                                     const db::ResultFilter& filter) {
    std::vector<FrameStore::Entry> entries = store.entries();
    std::erase_if(entries,
                  [&](const FrameStore::Entry& entry) { return !db::matches(database, entry.result, filter); });
    return entries;
}

Recheck recheck(db::Database& database, const FrameStore::Entry& kept) {
    Recheck outcome;
    outcome.recorded.id = kept.result;
    try {
        const db::Result recorded = db::load_result(database, kept.result, db::Pictures::without);
        outcome.recorded = static_cast<const db::ResultSummary&>(recorded);
        outcome.today = judged_again(database, outcome.recorded, kept.folder);
    } catch (const std::exception& problem) {
        outcome.problem = specs::text_of(problem);
    }
    return outcome;
}

}  // namespace station
