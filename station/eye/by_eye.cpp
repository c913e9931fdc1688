#include "station/eye/by_eye.hpp"

#include <cmath>
#include <map>

#include "db/names.hpp"
#include "db/records/results.hpp"
#include "specs/support/choice.hpp"
#include "specs/support/number.hpp"
#include "specs/support/strings.hpp"
#include "station/eye/photographs.hpp"
#include "station/lots/typed_answers.hpp"
#include "station/testing/assessment.hpp"

namespace station {
namespace {

using specs::DefectKind;

DefectKind kind_by_eye_named(const std::string& typed) {
    for (const DefectKind kind : kinds_by_eye()) {
        if (specs::same_name(typed, label_of(kind).english())) {
            return kind;
        }
    }
    return specs::parse_choice(typed, tr("a kind of defect"), kinds_by_eye());
}

}  // namespace

std::vector<DefectKind> kinds_by_eye() {
    std::vector<DefectKind> kinds = specs::all_defect_kinds();
    std::erase(kinds, DefectKind::unexplained);
    return kinds;
}

void check_defect(const specs::Geometry& geometry, const specs::Finding& defect) {
    const Text kind = label_of(defect.kind);
    if (!defect.zone) {
        throw specs::Error(tr("The {} needs its zone, A or B.", kind));
    }
    if (specs::is_measured(defect.kind) && !(defect.length_mm > 0 && defect.width_mm > 0)) {
        throw specs::Error(defect.kind == DefectKind::line
                               ? tr("A {} needs its length L and its width W, in mm and above zero.", kind)
                               : tr("A {} needs its size d, or its length L and width W, in mm and above zero.", kind));
    }
    // A hair can curl to more than the window's diagonal.
    if (std::max(defect.length_mm, defect.width_mm) > 2 * std::hypot(geometry.view.width, geometry.view.height)) {
        throw specs::Error(tr("The {} is larger than the window. Give its sizes in mm.", kind));
    }
    // A protrusion's sizes are along the dot's edge and away from it.
    if (defect.width_mm > defect.length_mm && defect.kind != DefectKind::protrusion) {
        throw specs::Error(tr("The {} is wider than it is long. Its length is the larger size.", kind));
    }
}

specs::Finding parse_defect(std::string_view typed) {
    const std::string text = specs::plain_text(typed);
    const std::size_t colon = text.find(':');
    const auto mistake = [&] {
        return specs::Error(
            tr(R"(The defect {} is not understood. Write "black spot: d=0.25 zone=A" or "line: L=2 W=0.03 zone=B".)",
               specs::in_quotes(typed)));
    };
    const auto assignments = split_assignments(colon == std::string::npos ? "" : text.substr(colon + 1));
    if (!assignments || text.find('=') < colon) {
        throw mistake();
    }
    specs::Finding defect{.kind = kind_by_eye_named(text.substr(0, colon)), .zone = specs::Zone::a};
    std::map<std::string, std::string> values;
    for (const auto& [symbol, value] : *assignments) {
        if (!values.emplace(specs::lower_case(symbol), value).second) {
            throw mistake();
        }
    }
    if (const auto zone = values.extract("zone")) {
        defect.zone = specs::parse_choice(zone.mapped(), tr("a zone"), specs::all_zones());
    }
    if (values.size() == 1 && values.contains("d") && defect.kind != DefectKind::line) {
        defect.length_mm = defect.width_mm = specs::parse_number(values["d"], "mm");
    } else if (values.size() == 2 && values.contains("l") && values.contains("w")) {
        defect.length_mm = specs::parse_number(values["l"], "mm");
        defect.width_mm = specs::parse_number(values["w"], "mm");
    } else if (!values.empty()) {
        throw mistake();
    }
    return defect;
}

TestReport inspect_by_eye(db::Database& database, const TestRequest& request, const EyeInspection& inspection,
                          bool simulated) {
    const db::Spec spec = spec_for(database, request, simulated);
    if (request.purpose == db::Purpose::known_sample || request.purpose == db::Purpose::study) {
        throw specs::Error(tr("Known samples and gauge studies check the camera, so they cannot be done by eye."));
    }
    db::Result result = begin_result(database, spec, request, db::ResultSource::eye, simulated);
    std::vector<specs::Finding> defects = inspection.defects;
    for (specs::Finding& defect : defects) {
        check_defect(spec.part.geometry, defect);
        defect.note = db::clean_reason(defect.note, tr("The note"));
    }
    take_conclusion(conclude_by_eye(spec.part, {defects, request.readings, inspection.lit}), result);
    result.photographs = captioned(inspection.photographs, defects, request.answers);
    std::vector<Text> notes;
    if (result.wiped) {
        notes = account_for_wipe(spec.part, UnitPast(database, result), result);
    }
    db::record(database, result);
    log_result(result);
    return {.result = std::move(result), .notes = std::move(notes)};
}

}  // namespace station
