// Lots by eye, studies, known samples and kept frames, from the command line.
#include <nlohmann/json.hpp>
#include <opencv2/imgcodecs.hpp>

#include "db/records/revisions.hpp"
#include "specs/support/file.hpp"
#include "station/parts/catalogue.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/program.hpp"
#include "tests/support/small_part.hpp"

namespace {

struct CommandLine {
    using Words = std::vector<std::string>;

    CommandLine() { add(tests::small_part()); }

    void add(const specs::Part& part) {
        db::add_revision(database, db::next_revision(part, {}, "engineer 1", "for tests"));
    }

    nlohmann::json ask(Words words) const {
        words.insert(words.end(), {"--db", database.path()});
        return program.ask(words, tests::typed_password);
    }

    nlohmann::json about_part(Words words) const {
        words.insert(words.end(), {"--part", "TEST-0402", "--sim"});
        return ask(words);
    }

    std::string refusal(const Words& words) const { return ask(words).value("message", "not refused"); }

    /// With every run of white space as one space.
    static std::string text_of(const std::filesystem::path& pdf) {
        std::istringstream words(tests::Process({"pdftotext", pdf, "-"}, {}).wait().out);
        std::string text;
        for (std::string word; words >> word;) {
            text += word + " ";
        }
        return text;
    }

    tests::Program program;
    db::Database database{program.home / "records.db"};
};

}  // namespace

TEST_CASE_METHOD(CommandLine, "a part that the fixture cannot drive is worked by eye, with photographs in its report") {
    specs::Part part = tests::small_part();
    part.number = "SEGMENTS";
    part.controller = {specs::ControllerType::other, "HT1621"};
    part.pinout.clear();
    add(part);
    CHECK_THAT(refusal({"test", "--sim", "--part", "SEGMENTS"}), Mentions("Inspect its modules by eye"));
    CHECK(ask({"lot", "open", "L1", "--by-eye", "--part", "SEGMENTS", "--supplier", "Example", "--quantity",
               "3"})["by_eye"] == true);
    const std::string photo = program.home / "12:30 显微镜.png";
    cv::imwrite(photo, cv::Mat(300, 400, CV_8UC3, cv::Scalar(40, 160, 90)));
    const std::string check = part.checks.at(0).name;

    CHECK(ask({"eye", "--lot", "L1", "--serial", "A", "--defect", "black spot: d=0.1", "--photo", photo, "--note",
               "=beside the seal", "--rest-ok"})["unit_state"] == "passed");
    CHECK_THAT(refusal({"eye", "--lot", "L1", "--serial", "B", "--photo", photo}), Mentions("goes with a flaw"));
    CHECK_THAT(refusal({"eye", "--lot", "L1", "--serial", "B", "--ng", check, "--photo", "2: " + photo}),
               Mentions("no such flaw"));
    CHECK_THAT(refusal({"eye", "--lot", "L1", "--serial", "B", "--ng", check, "--photo", database.path()}),
               Mentions("records.db"));
    CHECK(ask({"eye", "--lot", "L1", "--serial", "B", "--ng", check, "--rest-ok"})["verdict"] == "fail");
    ask({"eye", "--lot", "L1", "--serial", "C"});
    CHECK(ask({"lot", "answer", "L1", "--serial", "C", "--ng", check, "--note", "seen from the left", "--photo",
               check + ": " + photo, "--rest-ok"})["decision"] == "reject");

    ask({"report", "L1", "--out", program.home / "L1.pdf"});
    CHECK_THAT(text_of(program.home / "L1.pdf"),
               Mentions("Inspected by eye") && Mentions("=beside the seal") && Mentions("seen from the left"));
    const std::string pdf = specs::read_file(program.home / "L1.pdf", specs::mebibyte);
    CHECK(pdf.find("/Width 400") != std::string::npos);
}

TEST_CASE_METHOD(CommandLine, "an agreement study gives its table, its rates and each disagreement") {
    about_part({"eye", "--study", "Week 1", "--serial", "A"});
    about_part({"eye", "--study", "Week 1", "--serial", "B"});
    about_part({"eye", "--study", "Week 1", "--serial", "C", "--defect", "line: L=6 W=0.07"});
    CHECK_THAT(about_part({"report", "--agreement", "--out", program.home / "a.pdf"})["message"],
               Mentions("still to judge 3"));
    about_part({"test", "--study", "week 1", "--serial", "a"});
    about_part({"test", "--study", "Week 1", "--serial", "B", "--plant", "black-spot"});
    about_part({"test", "--study", "Week 1", "--serial", "C", "--plant", "hair"});
    for (const char* file : {"a.xlsx", "a.csv", "a.json", "a.pdf"}) {
        const nlohmann::json study = about_part({"report", "--agreement", "--out", program.home / file});
        CHECK(study["table"]["eye_pass"]["station_fail"] == 1);
        CHECK(study["misses"]["out_of"] == 1);
        CHECK(study["kappa"]["value"] == Approx(0.4));
    }
    CHECK_THAT(text_of(program.home / "a.pdf"),
               Mentions("False alarm") && Mentions("No. 1: black spot") && Mentions("0.40 ("));
}

TEST_CASE_METHOD(CommandLine, "known samples hold up a lot, and its report says when they were judged") {
    program.home.write(".config/lcdqc/station.toml", "[known_samples]\nshifts = [\"6:00\"]\n");
    about_part({"lot", "open", "L1", "--supplier", "Example", "--quantity", "3"});
    CHECK_THAT(about_part({"test", "--lot", "L1"})["message"], Mentions("must register a good and a bad"));
    about_part({"known", "add", "--serial", "GOOD", "--good"});
    CHECK_THAT(about_part({"known", "add", "--serial", "BAD", "--defect", "black spot: d=0.05"})["message"],
               Mentions("tables allow"));
    const std::string tested = about_part({"test", "--serial", "BAD", "--plant", "open-row"})["id"];
    CHECK(ask({"known", "add", "--result", tested})["lots_may_be_tested"] == false);

    CHECK(about_part({"test", "--purpose", "known-sample", "--serial", "BAD"})["known_sample"]["right"] == false);
    about_part({"test", "--purpose", "known-sample", "--serial", "BAD", "--plant", "open-row"});
    about_part({"test", "--purpose", "known-sample", "--serial", "GOOD"});
    const std::string passed = about_part({"known", "list"})["passed"];
    CHECK(about_part({"test", "--lot", "L1"})["known_samples_passed"] == passed);
    ask({"report", "L1", "--out", program.home / "L1.pdf"});
    CHECK(about_part({"known", "retire", "--serial", "bad"})["samples"].size() == 1);
    CHECK_THAT(text_of(program.home / "L1.pdf"),
               Mentions("a pixel " + passed.substr(0, 10) + " " + passed.substr(11, 5)));
}

TEST_CASE_METHOD(CommandLine, "what is typed into a first-article sheet is stored for those samples") {
    about_part({"test", "--purpose", "first-article", "--serial", "A"});
    const auto sheet = [this](Words words) {
        words.insert(words.begin(), {"report", "--first-article", "--out", program.home / "sheet.json"});
        REQUIRE(about_part(words).value("message", "").empty());
        return nlohmann::json::parse(specs::read_file(program.home / "sheet.json", specs::mebibyte));
    };
    const auto typed_values = [](const nlohmann::json& of) {
        return std::ranges::count_if(of["readings"], [](const nlohmann::json& one) { return one["typed"] == true; });
    };
    sheet({"--luminance", "85", "--customer", "Example", "--ok", "dimensions"});
    const nlohmann::json later = sheet({"--cie-x", "0.3", "--ng", "others"});
    CHECK(later["customer"] == "Example");
    CHECK(later["items"][0]["mark"] == "ok");
    CHECK(typed_values(later) == 2);

    // No one has measured the new sample's outline.
    about_part({"test", "--purpose", "first-article", "--serial", "B"});
    CHECK(sheet({})["items"][0]["mark"] == "open");
    CHECK(sheet({})["conclusion"] == "ng");
    CHECK(sheet({"--serial", "B"})["customer"].get<std::string>().empty());
    sheet({"--afresh"});
    CHECK(typed_values(sheet({})) == 0);
}

TEST_CASE_METHOD(CommandLine, "kept frames can be saved for inspect, and rechecked without a record") {
    CHECK_THAT(refusal({"recheck"}), Mentions("nothing was rechecked"));
    const nlohmann::json tested = about_part({"test", "--serial", "A", "--plant", "dust"});
    REQUIRE(tested["verdict"] == "review");
    const std::string frames = program.home / "kept frames";
    ask({"results", tested["id"], "--save-frames", frames});
    const nlohmann::json again = ask({"inspect", "--part", "TEST-0402", "--frames", frames});
    CHECK(again["reasons"] == tested["reasons"]);
    CHECK(again["findings"] == tested["findings"]);
    std::filesystem::remove_all(frames);

    const tests::Run run = program.run({"recheck", "--db", database.path()});
    CHECK(run.status == 0);
    CHECK_THAT(run.err, Mentions("[2/2] 0 changed"));

    specs::Part part = tests::small_part();
    specs::Limit& current = *std::ranges::find(part.limits, specs::Quantity::logic_current, &specs::Limit::quantity);
    current.max = current.typical = 0.2;
    station::save_spec(database, station::Engineer::create_first(database, "engineer 1", "example password"), part,
                       "less current");
    const nlohmann::json changed = ask({"recheck"});
    CHECK(changed["verdict"] == "fail");
    REQUIRE(changed["changed"].size() == 1);
    CHECK(changed["changed"][0]["today"]["verdict"] == "fail");
    CHECK(ask({"results"})["total"] == 2);
}
