#include "station/testing/second_look.hpp"

#include "station/recorder/recheck.hpp"
#include "station/recorder/recorder.hpp"
#include "tests/station/testing/processed_bench.hpp"
#include "tests/station/testing/simulated_station.hpp"

namespace {

/// Tests the station's module, and puts `next` in its place for any second run. Counts the runs.
int runs_for(tests::Station& station, const drivers::sim::Module& next) {
    int runs = 0;
    station.at_step(1, [&] {
        if (++runs == 2) {
            station.bench.load(station.part, next);
        }
    });
    station.test();
    return runs;
}

}  // namespace

TEST_CASE("a display fault fails a unit only when it is seen twice") {
    tests::Station station;
    const drivers::sim::Module good = station.module;
    const db::Result& result = station.report.result;
    CHECK(runs_for(station, good) == 1);

    station.take("S2", 1, {GENERATE("open-column", "short-rows", "blank")});
    CHECK(runs_for(station, station.module) == 2);
    CHECK(result.verdict == specs::Verdict::fail);

    station::Recorder recorder;
    station.hooks.keep_frames = [&](const station::Recording& recording) { recorder.add(recording); };
    station.request.serial = "S3";
    CHECK(runs_for(station, good) == 2);
    CHECK(result.verdict == specs::Verdict::review);
    CHECK_THAT(station::headline(result).english(), Mentions("did not come back"));
    CHECK(station.outcome().state == db::UnitState::in_review);

    // Its frames are the sound ones, so the first run must have been kept with them.
    recorder.wait_until_idle();
    const auto kept = station::FrameStore(station.database.path()).entries();
    CHECK(station::recheck(station.database, kept.at(0)).today.verdict == specs::Verdict::review);
}

TEST_CASE("two runs that show different faults prove neither") {
    tests::Station station;
    drivers::sim::Module other = station.module;
    station.module.glass.defects.push_back(drivers::sim::open_lines({2}, {}));
    other.glass.defects.push_back(drivers::sim::open_lines({12}, {}));
    CHECK(runs_for(station, other) == 2);
    CHECK(station.report.result.verdict == specs::Verdict::review);

    other.glass.defects.push_back(drivers::sim::open_lines({2}, {}));
    station.request.serial = "S2";
    runs_for(station, other);
    CHECK(station.report.result.verdict == specs::Verdict::fail);
}

TEST_CASE("a torn frame that no driver flagged fails no good module") {
    tests::Station station;
    station.bench.load(station.part, station.module);
    const double torn_at = GENERATE(0.35, 0.5, 0.62);
    const auto torn = specs::standard_pattern(GENERATE("checker-inv", "on", "off"), station.part.geometry).value();
    cv::Mat earlier;
    tests::ProcessedBench bench(station.bench, [&](const cv::Mat& frame, const specs::Pattern& driven, int run) {
        cv::Mat sent = frame.clone();
        const cv::Range rest(static_cast<int>(torn_at * frame.rows), frame.rows);
        if (run == 1 && driven.dots == torn.dots) {
            earlier.rowRange(rest).copyTo(sent.rowRange(rest));
        }
        earlier = frame;
        return sent;
    });
    station.at_step(1, [&] { ++bench.run; });
    const db::Result result =
        test_unit(station.database, bench, station.settings, station.request, station.hooks).result;
    CAPTURE(torn_at, torn.name, station::headline(result));
    CHECK(result.verdict != specs::Verdict::fail);
    CHECK(result.verdict != specs::Verdict::pass);
}

TEST_CASE("a test ends as soon as a data line is known to be stuck") {
    tests::Station station;
    station.take("S1", 1, {GENERATE("stuck-line", "bridged-lines")});
    int frames = 0;
    station.hooks.live = [&](const cv::Mat&) { ++frames; };
    const db::Result result = station.test();
    CHECK(result.verdict == specs::Verdict::fail);
    CHECK_THAT(station::headline(result).english(), Mentions("Controller test: data line"));
    CHECK(frames == 0);
}
