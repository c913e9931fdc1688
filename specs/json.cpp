#include "specs/json.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "specs/format/values.hpp"
#include "specs/support/choice.hpp"
#include "specs/support/error.hpp"
#include "specs/support/file.hpp"
#include "specs/support/number.hpp"
#include "specs/support/strings.hpp"

namespace specs {
namespace {

using Json = nlohmann::json;

constexpr std::size_t max_json_bytes = 16 * mebibyte;
constexpr int max_nesting = 16;
constexpr std::size_t max_entries = 50'000;
constexpr int max_index = 1'000'000;

constexpr std::array<std::string_view, 3> outcome_names{"ok", "not_ok", "measured"};

/// Null when the field is absent or null. Letter case and spaces around its name do not matter.
const Json* find(const Json& object, std::string_view name) {
    if (!object.is_object()) {
        throw Error(tr("It must be an object, in braces."));
    }
    auto found = object.find(std::string(name));
    if (found == object.end()) {
        found = object.begin();
        while (found != object.end() && !(found.key().size() >= name.size() && lower_case(trim(found.key())) == name)) {
            ++found;
        }
    }
    return found == object.end() || found->is_null() ? nullptr : &*found;
}

/// Calls `read` on the field, if it is there, and puts the field's name before any error.
template <typename Read>
bool with(const Json& object, std::string_view name, Read read) {
    const Json* field = find(object, name);
    if (field != nullptr) {
        naming_errors(verbatim(name), [&] { read(*field); });
    }
    return field != nullptr;
}

template <typename Read>
void need(const Json& object, std::string_view name, Read read) {
    if (!with(object, name, read)) {
        throw Error(tr("{} is missing.", name));
    }
}

template <typename Read>
bool with_each(const Json& object, std::string_view name, Read read) {
    return with(object, name, [&](const Json& list) {
        if (!list.is_array() || list.size() > max_entries) {
            throw Error(tr("It must be a list, of at most {} entries.", max_entries));
        }
        for (std::size_t i = 0; i < list.size(); ++i) {
            try {
                read(list[i]);
            } catch (const Error& error) {
                throw Error(tr("entry {}: {}", i + 1, error.text()));
            }
        }
    });
}

std::string text_of(const Json& json) {
    if (!json.is_string()) {
        throw Error(tr("It must be text."));
    }
    return json.get<std::string>();
}

double number_of(const Json& json, std::string_view unit) {
    if (!json.is_number() && !json.is_string()) {
        throw Error(tr("It must be a number."));
    }
    return json.is_number() ? json.get<double>() : parse_number(text_of(json), unit);
}

double size_of(const Json& json, std::string_view unit) {
    const double size = number_of(json, unit);
    if (size < 0) {
        throw Error(tr("It cannot be negative."));
    }
    return size;
}

int index_of(const Json& json) {
    return static_cast<int>(parse_whole_number(format_number(number_of(json, "")), 0, max_index));
}

auto into(std::string& text) {
    return [&text](const Json& json) { text = text_of(json); };
}

auto into(Text& words) {
    return [&words](const Json& json) { words = text_of(json); };
}

auto place_into(double& mm) {
    return [&mm](const Json& json) { mm = number_of(json, "mm"); };
}

auto size_into(double& mm) {
    return [&mm](const Json& json) { mm = size_of(json, "mm"); };
}

template <typename Value>
Value known(std::optional<Value> value, const Json& json) {
    if (!value) {
        throw Error(tr("{} is unknown to this release.", in_quotes(text_of(json))));
    }
    return *value;
}

/// Refuses what the parser would let through: a key given twice, of which it keeps the last, and endless nesting.
class Inspector : public nlohmann::json_sax<Json> {
public:
    bool null() override { return true; }
    bool boolean(bool) override { return true; }
    bool number_integer(number_integer_t) override { return true; }
    bool number_unsigned(number_unsigned_t) override { return true; }
    bool number_float(number_float_t, const string_t&) override { return true; }
    bool string(string_t&) override { return true; }
    bool binary(binary_t&) override { return true; }
    bool start_object(std::size_t) override { return enter(); }
    bool start_array(std::size_t) override { return enter(); }
    bool end_object() override { return leave(); }
    bool end_array() override { return leave(); }

    bool key(string_t& name) override {
        if (!keys_.back().insert(lower_case(name)).second) {
            throw Error(tr("The key {} is given twice.", in_quotes(name)));
        }
        return true;
    }

    bool parse_error(std::size_t, const std::string&, const Json::exception& error) override {
        std::string cause = error.what();
        cause = cause.substr(cause.find("] ") + 2);
        throw Error(tr("It is not JSON: {}.", cause.substr(0, std::min<std::size_t>(200, cause.find("; last read")))));
    }

private:
    bool enter() {
        if (keys_.size() == max_nesting) {
            throw Error(tr("It is nested more than {} deep.", max_nesting));
        }
        keys_.emplace_back();
        return true;
    }

    bool leave() {
        keys_.pop_back();
        return true;
    }

    std::vector<std::set<std::string>> keys_;
};

}  // namespace

void to_json(Json& json, const Finding& finding) {
    json = {{"kind", name_of(finding.kind)}};
    const bool has_place = finding.x_mm != 0 || finding.y_mm != 0 || finding.length_mm != 0 || finding.width_mm != 0;
    if (finding.zone) {
        json["zone"] = name_of(*finding.zone);
    }
    if (is_measured(finding.kind) || has_place || finding.other_kind) {
        if (!finding.zone) {
            json["x_mm"] = finding.x_mm;
            json["y_mm"] = finding.y_mm;
        }
        json["length_mm"] = finding.length_mm;
        json["width_mm"] = finding.width_mm;
    }
    if (finding.length_uncertainty_mm != 0 || finding.width_uncertainty_mm != 0) {
        json["length_uncertainty_mm"] = finding.length_uncertainty_mm;
        json["width_uncertainty_mm"] = finding.width_uncertainty_mm;
    }
    if (!finding.columns.empty()) {
        json["columns"] = finding.columns;
    }
    if (!finding.rows.empty()) {
        json["rows"] = finding.rows;
    }
    for (const PointMm point : finding.path) {
        json["path"].push_back({point.x, point.y});
    }
    if (finding.other_kind) {
        json["other_kind"] = name_of(*finding.other_kind);
    }
    if (!finding.note.empty()) {
        json["note"] = finding.note;
    }
    if (finding.layer != Layer::unknown) {
        json["layer"] = name_of(finding.layer);
    }
    if (finding.sighting != Sighting::first) {
        json["sighting"] = name_of(finding.sighting);
    }
}

void from_json(const Json& json, Finding& finding) {
    finding = {};
    need(json, "kind", [&](const Json& name) { finding.kind = parse_defect_kind(text_of(name)); });
    with(json, "other_kind", [&](const Json& name) { finding.other_kind = parse_defect_kind(text_of(name)); });
    // Without a size a defect would pass as nothing, and without a place it would be given a zone by chance.
    const auto take = [&](std::string_view name, auto read) {
        if (is_measured(finding.kind)) {
            need(json, name, read);
        } else {
            with(json, name, read);
        }
    };
    const bool has_position = find(json, "x_mm") != nullptr || find(json, "y_mm") != nullptr;
    if (has_position || !with(json, "zone", [&](const Json& name) {
            finding.zone = parse_choice(text_of(name), tr("a zone"), all_zones());
        })) {
        take("x_mm", place_into(finding.x_mm));
        take("y_mm", place_into(finding.y_mm));
    }
    take("length_mm", size_into(finding.length_mm));
    take("width_mm", size_into(finding.width_mm));
    if (with(json, "uncertainty_mm", size_into(finding.length_uncertainty_mm))) {
        finding.width_uncertainty_mm = finding.length_uncertainty_mm;
    }
    with(json, "length_uncertainty_mm", size_into(finding.length_uncertainty_mm));
    with(json, "width_uncertainty_mm", size_into(finding.width_uncertainty_mm));
    with_each(json, "columns", [&](const Json& column) { finding.columns.push_back(index_of(column)); });
    with_each(json, "rows", [&](const Json& row) { finding.rows.push_back(index_of(row)); });
    with_each(json, "path", [&](const Json& point) {
        if (!point.is_array() || point.size() != 2) {
            throw Error(tr("It must be [x, y]."));
        }
        finding.path.push_back({number_of(point[0], "mm"), number_of(point[1], "mm")});
    });
    with(json, "note", into(finding.note));
}

void to_json(Json& json, const Measurement& measurement) {
    json = {{"quantity", name_of(measurement.quantity)},
            {"value", measurement.value},
            {"uncertainty", measurement.uncertainty},
            {"unit", unit_of(measurement.quantity)}};
}

void from_json(const Json& json, Measurement& measurement) {
    measurement = {};
    need(json, "quantity", [&](const Json& name) { measurement.quantity = parse_quantity(text_of(name)); });
    const std::string_view unit = unit_of(measurement.quantity);
    double scale = 1;
    with(json, "unit", [&](const Json& given) { scale = parse_number("1 " + text_of(given), unit); });
    measurement.value = NAN;  // which JSON writes as null
    if (!json.contains("value") || !json["value"].is_null()) {
        need(json, "value", [&](const Json& value) { measurement.value = scale * number_of(value, unit); });
    }
    with(json, "uncertainty", [&](const Json& value) { measurement.uncertainty = scale * size_of(value, unit); });
}

void to_json(Json& json, const Reason& reason) {
    json = {{"effect", name_of(reason.effect)},
            {"severity", reason.severity ? Json(name_of(*reason.severity)) : Json()},
            {"check", reason.check},
            {"text", reason.text},
            {"rule", reason.rule},
            {"findings", reason.findings}};
}

void from_json(const Json& json, Reason& reason) {
    reason = {};
    need(json, "effect", [&](const Json& name) { reason.effect = known(verdict_named(text_of(name)), name); });
    with(json, "severity", [&](const Json& name) { reason.severity = parse_severity(text_of(name)); });
    with(json, "check", into(reason.check));
    need(json, "text", into(reason.text));
    with(json, "rule", into(reason.rule));
    with_each(json, "findings", [&](const Json& index) { reason.findings.push_back(index_of(index)); });
}

void to_json(Json& json, const Grade& grade) {
    json = {{"standing", name_of(grade.standing)}, {"table", grade.table}, {"row", grade.row}, {"rule", grade.rule}};
}

void from_json(const Json& json, Grade& grade) {
    grade = {};
    need(json, "standing", [&](const Json& name) { grade.standing = known(standing_named(text_of(name)), name); });
    with(json, "table", into(grade.table));
    with(json, "row", [&](const Json& row) { grade.row = index_of(row); });
    with(json, "rule", into(grade.rule));
}

void to_json(Json& json, const OperatorAnswer& answer) {
    json = {{"check", answer.check}, {"outcome", outcome_names.at(static_cast<std::size_t>(answer.outcome))}};
    if (!answer.flaws.empty()) {
        json["flaws"] = answer.flaws;
    }
    if (!answer.note.empty()) {
        json["note"] = answer.note;
    }
}

void from_json(const Json& json, OperatorAnswer& answer) {
    answer = {};
    need(json, "check", into(answer.check));
    need(json, "outcome", [&](const Json& name) {
        const auto* found = std::ranges::find(outcome_names, lower_case(trim(text_of(name))));
        if (found == outcome_names.end()) {
            throw Error(tr("It must be ok, not_ok or measured."));
        }
        answer.outcome = static_cast<OperatorAnswer::Outcome>(found - outcome_names.begin());
    });
    with_each(json, "flaws", [&](const Json& flaw) {
        if (!flaw.is_object()) {
            throw Error(tr("It must be an object of sizes."));
        }
        OperatorAnswer::Sizes& sizes = answer.flaws.emplace_back();
        for (const auto& size : flaw.items()) {
            sizes[size.key()] = size_of(size.value(), "mm");
        }
    });
    with(json, "note", into(answer.note));
}

void to_json(Json& json, const Plan& plan) {
    json = {{"letter", std::string(1, plan.letter)}, {"n", plan.n}, {"ac", plan.ac}, {"re", plan.re}};
}

void to_json(Json& json, const SwitchingState& state) {
    json = {{"severity", name_of(state.strictness)},
            {"discontinued", state.discontinued},
            {"may_reduce", state.may_reduce},
            {"score", state.score ? Json(*state.score) : Json()},
            {"why", state.reason},
            {"outlook", state.outlook}};
}

Json parse_json(std::string_view text) {
    Inspector inspector;
    Json::sax_parse(text, &inspector);
    return Json::parse(text);
}

Observations parse_observations(std::string_view text) {
    const Json json = parse_json(text);
    Observations seen;
    if (!json.is_object() ||
        !with_each(json, "findings", [&](const Json& one) { from_json(one, seen.findings.emplace_back()); })) {
        throw Error(tr("It has no list of findings. Write {}.", R"({"findings": [...]})"));
    }
    with_each(json, "measurements", [&](const Json& one) { from_json(one, seen.measurements.emplace_back()); });
    with_each(json, "answers", [&](const Json& one) { from_json(one, seen.answers.emplace_back()); });
    return seen;
}

Observations read_observations(const std::filesystem::path& file) {
    const std::string text = read_text_file(file, max_json_bytes);
    return naming_errors(file.string(), [&] { return parse_observations(text); });
}

}  // namespace specs
