#include <csignal>
#include <fstream>
#include <nlohmann/json.hpp>
#include <opencv2/imgcodecs.hpp>
#include <opencv2/imgproc.hpp>

#include "db/database.hpp"
#include "db/records/results.hpp"
#include "db/records/revisions.hpp"
#include "drivers/sim/optics/renderer.hpp"
#include "specs/support/file.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/program.hpp"
#include "tests/support/small_part.hpp"

namespace fs = std::filesystem;
namespace sim = drivers::sim;
using Words = std::vector<std::string>;

namespace {

/// A user whose database knows the small part.
struct User : tests::Program {
    User() { db::add_revision(database, db::next_revision(part, {}, "engineer 1", "a part for tests")); }

    Words command(const std::string& name, const Words& more) const {
        Words words{name, "--part", part.number, "--db", database.path()};
        words.insert(words.end(), more.begin(), more.end());
        return words;
    }

    nlohmann::json inspect(const fs::path& folder, Words more = {}) const {
        more.insert(more.end(), {"--frames", folder});
        return ask(command("inspect", more));
    }

    /// A folder of the five frames; `convert` stands for another camera or program.
    fs::path frames(const std::string& name, const std::string& ending = ".png",
                    const std::function<cv::Mat(const cv::Mat&)>& convert = {}) const {
        sim::Renderer camera(glass, {}, 1);
        fs::create_directories(home / name);
        for (const specs::Pattern& pattern : specs::standard_patterns(part.geometry)) {
            const cv::Mat image = camera.photograph(pattern);
            cv::imwrite(home / name / (pattern.name + ending), convert ? convert(image) : image);
        }
        return home / name;
    }

    specs::Part part = tests::small_part();
    sim::Glass glass = sim::clean_glass(part.geometry, part.display.polarity, sim::Tint::yellow_green);
    db::Database database{home / "records.db"};
};

bool lists(const nlohmann::json& names, const std::string& name) {
    return std::count(names.begin(), names.end(), name) == 1;
}

std::function<cv::Mat(const cv::Mat&)> converted(cv::ColorConversionCodes code) {
    return [code](const cv::Mat& image) {
        cv::Mat other;
        cv::cvtColor(image, other, code);
        return other;
    };
}

cv::Mat twelve_bits(const cv::Mat& image) {
    cv::Mat1w table(1, 256);
    for (int code = 0; code < 256; ++code) {
        const double value = code / 255.0;
        table(code) = cvRound(4095 * (value <= 0.04045 ? value / 12.92 : std::pow((value + 0.055) / 1.055, 2.4)));
    }
    cv::Mat linear;
    cv::LUT(image, table, linear);
    return linear;
}

}  // namespace

TEST_CASE("inspect answers with findings, wrong dots and what it did not check, and records that") {
    User user;
    user.glass.defects = {sim::open_lines({7}, {})};
    const auto answer =
        user.inspect(user.frames("unit"), {"--serial", "序号 1", "--save-evidence", user.home / "proof"});
    CHECK(answer["part"] == user.part.number);
    CHECK(answer["verdict"] == "fail");
    CHECK(answer["severity"] == "major");
    REQUIRE(answer["findings"].size() == 1);
    CHECK(answer["findings"][0]["kind"] == "open");
    CHECK(answer["findings"][0]["columns"] == nlohmann::json{7});
    CHECK(answer["frames"][4]["name"] == "on");
    CHECK(answer["frames"][4]["wrong_dots"].size() == 16);
    CHECK(answer["frames"][4]["wrong_dots"][1] == nlohmann::json{7, 1});
    CHECK(lists(answer["not_checked"], "contrast"));
    CHECK(lists(answer["not_checked"], "shorts between lines that are driven alike"));
    CHECK(db::load_result(user.database, answer["id"].get<std::string>()).serial == "序号 1");
    CHECK_FALSE(cv::imread(user.home / "proof/finding-1.jpg").empty());
}

TEST_CASE("Frames as people save them give the same verdict and size") {
    User user;
    user.glass.defects = {sim::spot(specs::DefectKind::black_spot, {5, 4}, 0.34, 0.26)};
    for (const fs::path& folder :
         {user.frames("大 写", ".JPEG"), user.frames("grey", ".pgm", converted(cv::COLOR_BGR2GRAY)),
          user.frames("alpha", ".png", converted(cv::COLOR_BGR2BGRA)), user.frames("bitmap", ".bmp"),
          user.frames("12 bits", ".tiff", twelve_bits)}) {
        CAPTURE(folder);
        const auto answer = user.inspect(folder);
        CHECK(answer["severity"] == "minor");
        REQUIRE(answer["findings"].size() == 1);
        CHECK(answer["findings"][0]["length_mm"].get<double>() == Approx(0.34).margin(0.02));
    }
}

TEST_CASE("With a pattern missing, a good module goes to review") {
    const User user;
    const fs::path folder = user.frames("unit");
    CHECK(user.inspect(folder)["verdict"] == "pass");
    fs::remove(folder / "block.png");
    const auto answer = user.inspect(folder);
    CHECK(answer["verdict"] == "review");
    CHECK(answer["frames"].size() == 4);
}

TEST_CASE("Bad input is an error that names its cause, and records nothing") {
    User user;
    const fs::path folder = user.frames("unit", ".jpg");
    const auto refused = [&](const nlohmann::json& answer, const std::string& cause) {
        CHECK(answer["verdict"] == "error");
        CHECK_THAT(answer["message"].get<std::string>(), Mentions(cause));
    };
    refused(user.ask({"inspect", "--part", "NO-SUCH", "--frames", folder}), "NO-SUCH");
    refused(user.ask({"inspect", "--frames", folder}), "--part");
    refused(user.ask({"inspect", "--part", user.part.number, "--frames", folder, "--db", folder / "on.jpg"}), "on.jpg");
    refused(user.inspect(user.home.path()), "holds no frames");
    refused(user.inspect(folder, {"--reference", user.home / "absent"}), "absent");
    refused(user.inspect(folder, {"--reading", "weight=3"}), "logic_current");
    refused(user.inspect(folder, {"--lot", "L-404"}), "L-404");
    refused(user.ask(user.command("test", {"--plant", "hair"})), "--sim");
    refused(user.ask(user.command("test", {"--serial", "1"})), "station.toml");
    fs::resize_file(folder / "off.jpg", fs::file_size(folder / "off.jpg") * 9 / 10);
    refused(user.inspect(folder), "off.jpg is cut off");
    CHECK(db::find_results(user.database, {}).empty());
}

TEST_CASE("A locked database is an error, and no verdict is shown") {
    User user;
    const db::Transaction lock(user.database);
    CHECK_THAT(user.inspect(user.frames("unit"))["message"].get<std::string>(), Mentions("locked"));
}

TEST_CASE("A dim module is told by the approval sample, which takes an engineer") {
    User user;
    const fs::path good = user.frames("good");
    user.glass.drive = 0.6;
    const fs::path dim = user.frames("dim");
    CHECK(user.inspect(dim, {"--reference", good})["severity"] == "major");

    const Words approve = user.command("approve", {"--frames", good, "--engineer", "engineer 1"});
    CHECK(user.ask(approve, "a long password\n")["author"] == "engineer 1");
    CHECK(user.ask(approve, "another password\n")["verdict"] == "error");
    CHECK(user.inspect(dim)["severity"] == "major");
    const auto answer = user.inspect(good);
    CHECK(answer["verdict"] == "pass");
    CHECK_FALSE(lists(answer["not_checked"], "colour"));
}

TEST_CASE("A band along the bezel is told by a sample of several modules, stored or named") {
    User user;
    const fs::path first = user.frames("first");
    user.glass.window_offset_mm = {0.2, -0.15};
    const fs::path second = user.frames("second");
    const specs::RectMm window = user.glass.window();
    user.glass.defects = {sim::hair({window.left, (window.top + window.bottom) / 2}, 60, 1.2, 90)};
    const fs::path banded = user.frames("banded");
    CHECK(user.inspect(banded, {"--reference", first, "--reference", second})["verdict"] == "fail");

    const auto approve = [&](const fs::path& frames) {
        return user.ask(user.command("approve", {"--add", "--frames", frames, "--engineer", "engineer 1"}),
                        "a long password\n");
    };
    CHECK(approve(first)["modules"] == 1);
    CHECK(approve(second)["modules"] == 2);
    CHECK(user.inspect(banded)["verdict"] == "fail");
    CHECK(user.inspect(first)["verdict"] == "pass");
}

TEST_CASE("--explain writes the stages, the times and every candidate with its fate") {
    User user;
    user.glass.defects = {sim::spot(specs::DefectKind::black_spot, {5, 3}, 0.4, 0.4),
                          sim::spot(specs::DefectKind::black_spot, {9, 3}, 0.4, 0.4)};
    user.glass.defects[1].opacity = 0.085;
    const fs::path folder = user.home / "why";
    const auto answer = user.inspect(user.frames("frames"), {"--explain", folder});
    const auto candidates = nlohmann::json::parse(std::ifstream(folder / "candidates.json"));
    REQUIRE(answer["findings"].size() == 1);
    CHECK(candidates.at(0)["fate"] == "finding");
    CHECK(candidates.at(0)["x_mm"] == answer["findings"][0]["x_mm"]);
    CHECK(candidates.at(1)["fate"] == "too_faint");
    CHECK(nlohmann::json::parse(std::ifstream(folder / "times.json")).at(0)["ms"] > 0);
    CHECK_FALSE(cv::imread(folder / "01-lattice.png").empty());

    user.ask(user.command("test", {"--sim", "--explain", user.home / "tested"}));
    CHECK(fs::exists(user.home / "tested" / "candidates.json"));
}

TEST_CASE("test --sim finds a planted defect, and its frames give inspect the same") {
    const User user;
    const auto tested =
        user.ask(user.command("test", {"--sim", "--plant", "black-spot", "--save-frames", user.home / "kept"}));
    CHECK(tested["simulated"] == true);
    CHECK(tested["severity"] == "minor");
    CHECK(tested["findings"].at(0)["kind"] == "black_spot");
    const auto inspected = user.inspect(user.home / "kept");
    CHECK(inspected["findings"].at(0)["x_mm"].get<double>() ==
          Approx(tested["findings"][0]["x_mm"].get<double>()).margin(0.01));

    const tests::Run plain = user.run(user.command("test", {"--sim", "--serial", "A7"}));
    CHECK(plain.status == 0);
    CHECK_THAT(plain.out, Mentions("PASS  TEST-0402  A7  (simulated)"));
}

TEST_CASE("In a lot, a unit that the camera passed still owes its operator checks") {
    const User user;
    user.ask({"lot", "open", "L1", "--part", user.part.number, "--supplier", "Example supplier", "--quantity", "50",
              "--db", user.database.path()});
    const auto answer = user.ask({"inspect", "--lot", "L1", "--frames", user.frames("unit"), "--db",
                                  user.database.path(), "--reading", "logic-current=１,５ mA"});
    CHECK(answer["verdict"] == "pass");
    CHECK(answer["unit_state"] == "checks_open");
    CHECK_FALSE(lists(answer["not_checked"], "logic current"));
    CHECK(user.ask(user.command("test", {"--sim", "--lot", "L1"}))["verdict"] == "error");
}

TEST_CASE("A signal ends a test as aborted") {
    User user;
    // A blank module keeps the station waiting for five seconds.
    tests::Process process = user.start(user.command("test", {"--sim", "--real-time", "--plant", "blank", "--json"}));
    REQUIRE(process.wait_for_message("Pattern checker"));
    process.signal(GENERATE(SIGINT, SIGTERM));
    const tests::Run run = process.wait();
    CHECK(run.status == 2);
    CHECK(run.json()["aborted"] == true);
    CHECK(db::find_results(user.database, {}).at(0).aborted);
}

TEST_CASE("demo takes a lot from opening to its report") {
    User user;
    const auto answer = user.ask(user.command("demo", {}));
    CHECK(answer["decision"] == "reject");
    CHECK(answer["tests"].size() > 24);
    for (const auto& test : answer["tests"]) {
        CAPTURE(test.dump());
        CHECK((test["verdict"] == "pass" || !test.value("planted", "").empty()));
    }
    CHECK(specs::read_file(answer["report"].get<std::string>(), 50 * specs::mebibyte).starts_with("%PDF"));
    CHECK(user.ask({"lot", "show", answer["lot"], "--db", user.database.path()})["simulated"] == true);
}

TEST_CASE("in lots, a set of frames serves one unit, and the report says that they were files") {
    User user;
    const auto in_lots = [&](Words words) {
        words.insert(words.end(), {"--db", user.database.path()});
        return user.ask(words);
    };
    for (const char* lot : {"L1", "L2"}) {
        in_lots({"lot", "open", lot, "--part", user.part.number, "--supplier", "Example Supplier", "--quantity", "3"});
    }
    const fs::path frames = user.frames("png");
    const nlohmann::json first = user.inspect(frames, {"--lot", "L1", "--serial", "A"});
    CHECK(first["verdict"] == "pass");
    CHECK(user.inspect(frames, {"--lot", "L1", "--serial", "a"})["verdict"] == "pass");
    CHECK_THAT(user.inspect(user.frames("bmp", ".bmp"), {"--lot", "L1", "--serial", "B"})["message"],
               Mentions("frames of unit"));
    CHECK_THAT(user.inspect(frames, {"--lot", "L2", "--serial", "A"})["message"], Mentions("in lot L1"));
    CHECK(user.inspect(frames, {"--serial", "C"})["verdict"] == "pass");

    user.ask(user.command("test", {"--sim", "--save-frames", user.home / "simulated"}));
    CHECK_THAT(user.inspect(user.home / "simulated", {"--lot", "L1", "--serial", "D"})["message"],
               Mentions("from the simulator"));
    in_lots({"report", "L1", "--out", user.home / "lot.json"});
    CHECK_THAT(specs::read_text_file(user.home / "lot.json", specs::mebibyte),
               Mentions("Judged from image files, and not in the fixture: A."));
}

TEST_CASE("The command line adds its own commands to advice that names only the job") {
    User user;
    specs::Part strict = user.part;
    strict.number = "TEST-STRICT";
    strict.serial_pattern = "SN####";
    strict.limits = {{.quantity = specs::Quantity::backlight_luminance, .min = 5, .required = true},
                     {.quantity = specs::Quantity::relative_contrast, .min = 0.5, .required = true}};
    db::add_revision(user.database, db::next_revision(strict, {}, "engineer 1", "a part for tests"));
    user.part = strict;

    const tests::Run held = user.run(user.command("eye", {"--serial", "SN0001"}));
    CHECK(held.status == 3);
    CHECK_THAT(held.out,
               Mentions("--reading backlight_luminance=VALUE") && Mentions("`lcdqc approve`, or --reference"));

    const tests::Run unknown = user.run(user.command("test", {"--sim", "--serial", "K", "--purpose", "known-sample"}));
    CHECK_THAT(unknown.err, Mentions("`lcdqc known list`"));

    const tests::Run misfit = user.run(user.command("test", {"--sim", "--serial", "TEST-STRICT"}));
    CHECK(misfit.status == 2);
    CHECK_THAT(misfit.err, Mentions("SN####") && !Mentions("Power on"));
}
