#include "db/lots/lot.hpp"
#include "station/cli/answer.hpp"
#include "station/cli/bench_options.hpp"
#include "station/cli/commands.hpp"
#include "station/cli/record_options.hpp"
#include "station/cli/test_answer.hpp"
#include "station/cli/unit_options.hpp"
#include "station/eye/by_eye.hpp"
#include "station/lots/units.hpp"

namespace station::cli {
namespace {

Answer run_eye(const Arguments& arguments) {
    TestRequest request = request_in(arguments);
    db::Database database = station_database(arguments);
    const bool simulated = arguments.has("--sim");
    request.answers = answers_in(arguments, spec_for(database, request, simulated).part, request.purpose);
    EyeInspection inspection{.defects = defects_in(arguments), .lit = arguments.has("--lit")};
    for (specs::Finding& defect : inspection.defects) {
        defect.note = arguments.text("--note");
    }
    inspection.photographs = photographs_in(arguments, inspection.defects.size(), request.answers);

    const TestReport report = inspect_by_eye(database, request, inspection, simulated);
    Answer answer = answer_of(database, report);
    // The checks were answered in the same breath, so a script must not take a unit that failed one for good.
    const db::Unit unit = unit_of(database, report.result.id);
    if (unit.outcome.state == db::UnitState::failed && answer.status != specs::Verdict::fail) {
        answer.status = specs::Verdict::fail;
        answer.text.replace(0, verdict_words(report.result).size(), "FAIL");
        answer.text += report.result.lot.empty() ? "\n" + unit_text(unit) : "";
        answer.json["verdict"] = name_of(answer.status);
    }
    answer.json["unit_state"] = name_of(unit.outcome.state);
    return answer;
}

}  // namespace

std::vector<Command> eye_commands() {
    return {{"eye", "Judge and record what an inspector found with a loupe",
             with_settings_option(with_answer_options(with_unit_options({
                 defect_option(),
                 {"--lit", "", "The module was also seen working, on some jig"},
                 {"--sim", "", "For practice: it is kept out of the real records"},
             }))),
             run_eye}};
}

}  // namespace station::cli
