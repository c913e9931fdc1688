#include <nlohmann/json.hpp>

#include "specs/format/part_file.hpp"
#include "specs/format/pbm.hpp"
#include "specs/format/shipped.hpp"
#include "specs/support/file.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/program.hpp"
#include "tests/support/small_part.hpp"

namespace {

const std::string part = "FB12864GL-FGBW-02";

std::string spot_file(const tests::Program& program, const std::string& sizes) {
    return program.home.write("findings.json",
                              R"({"findings": [{"kind": "black_spot", "x_mm": 5, "y_mm": 5, )" + sizes + "}]}");
}

}  // namespace

TEST_CASE("grade answers with the verdict, its class and the row of each finding") {
    const tests::Program program;
    const auto grade = [&](const std::string& sizes) {
        return program.ask({"grade", "--part", part, spot_file(program, sizes)});
    };
    const nlohmann::json good = grade(R"("length_mm": 0.2, "width_mm": 0.2)");
    CHECK(good["verdict"] == "pass");
    CHECK(good["severity"].is_null());
    CHECK(good["findings"][0]["grade"]["row"] == 3);
    const nlohmann::json bad = grade(R"("length_mm": 0.3, "width_mm": 0.2)");
    CHECK(bad["severity"] == "minor");
    CHECK(bad["reasons"][0]["text"] == "1 black spot of 0.25 mm; Point defect row 4 allows none");
    CHECK(grade(R"("length_mm": 0.2, "width_mm": 0.2, "uncertainty_mm": 0.01)")["verdict"] == "review");
    CHECK_THAT(grade(R"("length_mm": 0.3)")["message"], Mentions("width_mm is missing"));
}

TEST_CASE("grade reads and answers the kinds that no table names") {
    const tests::Program program;
    for (const auto& [kind, verdict] :
         {std::pair<std::string, std::string>{"dim", "fail"}, {"mura", "fail"}, {"unexplained", "review"}}) {
        const nlohmann::json finding{{"kind", kind},   {"x_mm", 5},     {"y_mm", 6},
                                     {"length_mm", 3}, {"width_mm", 2}, {"note", "faint"}};
        const std::string file = program.home.write(kind + ".json", nlohmann::json{{"findings", {finding}}}.dump());
        nlohmann::json answer = program.ask({"grade", "--part", part, file});
        CHECK(answer["verdict"] == verdict);
        answer["findings"][0].erase("grade");
        CHECK(answer["findings"][0] == finding);
    }
}

TEST_CASE("patterns writes a bitmap of each pattern that a test shows") {
    const tests::Program program;
    const std::string number = GENERATE("FB12864GL-FGBW-02", "GENERIC-2004-YG");
    const specs::Geometry& geometry = specs::shipped_part(number).geometry;
    const nlohmann::json answer = program.ask({"patterns", "--part", number, "--out", program.home / "new/bitmaps"});
    std::vector<specs::Pattern> written;
    for (const nlohmann::json& pattern : answer.at("patterns")) {
        written.push_back(specs::read_pbm(pattern["file"].get<std::string>(), geometry));
        CHECK(pattern["name"] == written.back().name);
    }
    CHECK(written == specs::test_patterns(geometry));
    CHECK_THAT(program.ask({"patterns", "--part", number, "--out", program.home.write("a file", "")})["message"],
               Mentions("cannot be made"));
}

TEST_CASE("aql follows the arrow and keeps the lot's letter") {
    const tests::Program program;
    const nlohmann::json plan = program.ask({"aql", "--lot-size", "1,000", "--aql", "0,4", "--oc"});
    CHECK((plan["letter"] == "J" && plan["n"] == 125 && plan["ac"] == 1 && plan["re"] == 2));
    CHECK(plan["oc"][0]["acceptance"] == 1);
    CHECK(program.ask({"aql", "--lot-size", "1000", "--aql", "1", "--severity", "Reduced", "--level", "ii"})["re"] ==
          3);
    CHECK(program.ask({"aql", "--lot-size", "1000", "--aql", "1", "--full"})["n"] == 1000);
    CHECK(program.ask({"aql", "--lot-size", "1000", "--aql", "0.5"})["verdict"] == "error");
}

TEST_CASE("a spec is exported, edited, checked and imported as a new revision") {
    const tests::Program program;
    const std::string file = program.home / "part.toml";
    REQUIRE(program.run({"spec", "export", part, "--out", file}).status == 0);
    std::string text = specs::read_file(file, specs::mebibyte);
    const std::string row = "\"d > 0.20\", allow = ";
    const std::size_t count = text.find(row) + row.size();

    specs::write_file(file, text.replace(count, 1, "\"x\""));
    const nlohmann::json checked = program.ask({"spec", "check", file});
    CHECK(checked["verdict"] == "error");
    CHECK(checked["problems"][0]["key"] == "table[1].rows[4].allow");
    CHECK(checked["problems"][0]["line"] ==
          1 + std::count(text.begin(), text.begin() + static_cast<long>(count), '\n'));

    specs::write_file(file, text.replace(count, 3, "1"));
    const std::vector<std::string> import{"spec",       "import",   file,          "--engineer",
                                          "engineer 1", "--reason", "Agreed limit"};
    CHECK(program.ask(import, "")["verdict"] == "error");
    const nlohmann::json imported = program.ask(import, "a long password\n");
    CHECK(imported["revision"]["number"] == 1);
    CHECK(imported["differences"][0]["after"] == "d > 0.20: allow 1");
    CHECK(program.ask(import, "a long password\n")["changed"] == false);
    CHECK(program.ask(import, "the wrong password\n")["verdict"] == "error");

    CHECK(program.ask({"grade", "--part", part,
                       spot_file(program, R"("length_mm": 0.3, "width_mm": 0.2)")})["verdict"] == "pass");
    CHECK_THAT(program.run({"spec", "show", part}).out, Mentions("Agreed limit") && Mentions("[assumed]"));
    CHECK_THAT(program.run({"spec", "export", part, "--revision", "0"}).out, Mentions(row + "0"));
    CHECK_THAT(program.run({"spec", "export", part, "--table", "point defect"}).out, Mentions("\"d > 0.20\",\"1\""));
    CHECK(program.ask({"spec", "list"})["parts"][0]["revision"]["author"] == "engineer 1");
}

TEST_CASE("a spec file is tried on the simulator and on frames, and leaves no record") {
    const tests::Program program;
    const std::string spec = program.home.write("small.toml", specs::write_part(tests::small_part()));
    const std::string table = program.home.write("table.csv", "Item;Small;Large\nBright dots;0;1\nBright total;0;1\n");
    CHECK_THAT(program.run({"spec", "paste", spec, table}).err, Mentions("--column"));
    const std::string lenient =
        program.home.write("New.TOML", program.run({"spec", "paste", spec, table, "--column", "2"}).out);

    const std::string frames = program.home / "frames";
    const nlohmann::json tried = program.ask(
        {"test", "--sim", "--part", lenient, "--plant", "dead-dot", "--seed", "1", "--save-frames", frames});
    CHECK((tried["verdict"] == "pass" && tried["recorded"] == false && tried["findings"].size() == 1));
    CHECK(program.ask({"inspect", "--part", spec, "--frames", frames})["verdict"] == "fail");
    const nlohmann::json against_itself =
        program.ask({"inspect", "--part", lenient, "--frames", frames, "--reference", frames});
    CHECK_THAT(against_itself["not_checked"].dump(), !Mentions("font"));
    CHECK(program.ask({"results"})["results"].empty());
    CHECK_THAT(program.run({"spec", "list"}).out, !Mentions("TEST-0402"));
    CHECK_THAT(program.run({"test", "--part", spec}).err, Mentions("Add --sim"));
    CHECK_THAT(program.run({"inspect", "--part", spec, "--frames", frames, "--lot", "L1"}).err,
               Mentions("outside any lot"));
}
