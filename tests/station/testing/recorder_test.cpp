#include "station/recorder/recorder.hpp"

#include <opencv2/core.hpp>

#include "station/parts/catalogue.hpp"
#include "station/recorder/recheck.hpp"
#include "tests/station/testing/simulated_station.hpp"
#include "vision/files/frame_folder.hpp"

using specs::Verdict;

namespace {

struct RecordingStation : tests::Station {
    RecordingStation() {
        settings.recorder.pass_share = 0;
        hooks.keep_frames = [this](const station::Recording& recording) {
            last = recording;
            recorder.add(recording);
            recorder.wait_until_idle();
        };
    }

    std::vector<std::string> kept() const {
        std::vector<std::string> ids;
        for (const station::FrameStore::Entry& entry : store.entries()) {
            ids.push_back(entry.result);
        }
        return ids;
    }

    station::FrameStore store{database.path()};
    station::Recording last;
    station::Recorder recorder;
};

}  // namespace

TEST_CASE_METHOD(RecordingStation, "Frames are kept without loss, and the oldest go to stay within the budget") {
    Station::test();
    CHECK(kept().empty());
    take("S2", 2, {"black-spot"});
    const db::Result first = Station::test();
    const auto frames = vision::load_frames(store.folder_of(first), part.geometry);
    REQUIRE(frames.size() >= 6);
    for (const vision::Frame& frame : frames) {
        const auto original =
            std::ranges::find(last.frames, frame.pattern.name, [](const auto& one) { return one.pattern.name; });
        CHECK(cv::norm(frame.image, original->image, cv::NORM_INF) == 0);
    }

    settings.recorder = {store.bytes() * 5 / 2, 1};
    const std::filesystem::path bystander = folder.write("lcdqc.db-frames/notes/read me.txt", "kept");
    take("S3", 3, {"dust"});
    const db::Result second = Station::test();
    take("S4", 4);
    const db::Result third = Station::test();
    CHECK(kept() == std::vector{second.id, third.id});
    CHECK(store.bytes() <= settings.recorder.budget_bytes);
    CHECK(std::filesystem::exists(bystander));
    CHECK_FALSE(db::load_result(database, first.id).evidence.empty());
    CHECK_THROWS_WITH(station::export_frames(store, first, folder / "out"), Mentions("No frames of this result"));

    // One that can never fit pushes nothing out.
    settings.recorder.budget_bytes = 1000;
    Station::test();
    CHECK(kept() == std::vector{second.id, third.id});
}

TEST_CASE_METHOD(RecordingStation, "A recorder that cannot write stops no test") {
    folder.write("lcdqc.db-frames", "a file in the folder's place");
    take("S2", 2, {"black-spot"});
    CHECK(Station::test().verdict == Verdict::fail);
    CHECK(kept().empty());
}

TEST_CASE_METHOD(RecordingStation, "A recheck knows what the frames do not show, and follows today's spec") {
    take("S1", 1, {"high-current"});
    Station::test();
    take("S2", 2, {"surface-scratch"});
    REQUIRE(Station::test().verdict == Verdict::review);
    REQUIRE(Station::test().verdict == Verdict::fail);
    take("S3", 3, {"upside-down"});
    Station::test();
    const auto changes = [this] {
        std::vector<std::string> serials;
        for (const station::FrameStore::Entry& entry : store.entries()) {
            const station::Recheck outcome = station::recheck(database, entry);
            REQUIRE(outcome.problem.empty());
            if (outcome.changed()) {
                serials.push_back(outcome.recorded.serial);
            }
        }
        return serials;
    };
    REQUIRE(kept().size() == 4);
    CHECK(changes().empty());

    std::ranges::find(part.limits, specs::Quantity::logic_current, &specs::Limit::quantity)->max = 30;
    station::save_spec(database, station::Engineer::create_first(database, "engineer 1", "example password"), part,
                       "more current");
    CHECK(changes() == std::vector<std::string>{"S1"});

    std::filesystem::resize_file(store.entries().at(0).folder / "on.png", 100);
    CHECK_THAT(station::recheck(database, store.entries().at(0)).problem.english(), Mentions("on.png"));
    CHECK(db::find_results(database, {}).size() == 4);
}
