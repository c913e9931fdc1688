#include "station/recorder/recording.hpp"

#include <nlohmann/json.hpp>

#include "db/records/results.hpp"
#include "specs/json.hpp"
#include "specs/support/error.hpp"
#include "station/recorder/frame_store.hpp"
#include "station/settings.hpp"

namespace drivers {

// The stored names, which must stay.
NLOHMANN_JSON_SERIALIZE_ENUM(ControllerFault::Kind, {{ControllerFault::Kind::no_answer, "no_answer"},
                                                     {ControllerFault::Kind::dead_chip, "dead_chip"},
                                                     {ControllerFault::Kind::stuck_busy, "stuck_busy"},
                                                     {ControllerFault::Kind::bad_status, "bad_status"},
                                                     {ControllerFault::Kind::data_line, "data_line"},
                                                     {ControllerFault::Kind::bad_ram, "bad_ram"}})

}  // namespace drivers

namespace vision {

NLOHMANN_JSON_SERIALIZE_ENUM(Transfer::Standard,
                             {{Transfer::by_depth, "by_depth"}, {Transfer::srgb, "srgb"}, {Transfer::linear, "linear"}})

}  // namespace vision

namespace station {
namespace {

using nlohmann::json;

constexpr int circumstances_format = 1;

/// The end of an id is random, so this picks the same share of passes without any state.
bool is_chosen(const db::Result& result, double pass_share) {
    constexpr double short_ids = 0x1p32;
    return result.verdict != specs::Verdict::pass ||
           static_cast<double>(std::stoull(db::short_id(result.id), nullptr, 16)) < pass_share * short_ids;
}

json json_of(const BenchChecks& bench) {
    json checks{{"completed", bench.completed}, {"read_back", bench.read_back}};
    if (bench.controller_fault) {
        checks["controller_fault"] = {{"kind", bench.controller_fault->kind}, {"text", bench.controller_fault->text}};
    }
    if (bench.over_current) {
        checks["over_current"] = *bench.over_current;
    }
    if (bench.vee_unused) {
        checks["vee_unused"] = true;
    }
    if (!bench.faults_seen_before.empty()) {
        checks["faults_seen_before"] = bench.faults_seen_before;
    }
    return checks;
}

BenchChecks bench_checks_in(const json& checks) {
    BenchChecks bench{.completed = checks.at("completed"), .read_back = checks.at("read_back")};
    if (checks.contains("controller_fault")) {
        bench.controller_fault = {checks["controller_fault"].at("kind"),
                                  checks["controller_fault"].at("text").get<Text>()};
    }
    if (checks.contains("over_current")) {
        bench.over_current = checks["over_current"].get<std::string>();
    }
    bench.vee_unused = checks.value("vee_unused", false);
    bench.faults_seen_before = checks.value("faults_seen_before", std::vector<specs::Finding>());
    return bench;
}

}  // namespace

std::optional<Recording> recording_of(const db::Database& database, const Settings& settings, const db::Result& result,
                                      const Observation& seen, const vision::FrameFolder& files,
                                      const std::vector<std::filesystem::path>& references) {
    if (settings.recorder.budget_bytes == 0 || seen.frames.empty() || result.aborted ||
        !is_chosen(result, settings.recorder.pass_share)) {
        return std::nullopt;
    }
    const Examination& examination = seen.examination;
    json body{{"format", circumstances_format},
              {"result", result.id},
              {"part", result.part},
              {"transfer", settings.transfer.standard()},
              {"exposure_ms", seen.exposure_ms},
              {"measurements", examination.measurements},
              {"problems", json::array()},
              {"references", json::array()}};
    for (const vision::PictureProblem& problem : seen.bench_problems) {
        body["problems"].push_back({{"check", problem.check}, {"message", problem.message}, {"fatal", problem.fatal}});
    }
    for (const std::filesystem::path& reference : references) {
        std::error_code no_working_folder;
        body["references"].push_back(std::filesystem::absolute(reference, no_working_folder).string());
    }
    if (!settings.transfer.curve().empty()) {
        body["tone"] = settings.transfer.curve();
    }
    if (examination.bench) {
        body["bench"] = json_of(*examination.bench);
    }
    if (examination.station_fault) {
        body["station_fault"] = *examination.station_fault;
    }
    Recording recording{FrameStore(database.path()).folder_of(result),
                        settings.recorder.budget_bytes,
                        {},
                        files.files,
                        body.dump(2, ' ', false, json::error_handler_t::replace) + "\n"};
    if (files.files.empty()) {
        recording.frames = seen.frames;
    } else if (files.side && examination.inspection.side_lit) {
        recording.files.push_back(*files.side);
    }
    return recording;
}

Observation Circumstances::added_to(Observation seen) const {
    vision::Inspection inspection = std::move(seen.examination.inspection);
    inspection.problems.insert(inspection.problems.end(), bench.bench_problems.begin(), bench.bench_problems.end());
    seen.examination = bench.examination;
    seen.examination.inspection = std::move(inspection);
    seen.exposure_ms = bench.exposure_ms;
    return seen;
}

Circumstances parse_circumstances(const std::string& text) {
    try {
        const json body = json::parse(text);
        if (body.at("format") > circumstances_format) {
            throw specs::Error(tr("A newer lcdqc kept these frames. Update this one."));
        }
        const auto tone = body.value("tone", vision::ToneCurve());
        Circumstances known{tone.size() > 1 ? vision::Transfer(tone)
                                            : body.at("transfer").get<vision::Transfer::Standard>()};
        for (const json& reference : body.at("references")) {
            known.references.emplace_back(reference.get<std::string>());
        }
        known.bench.exposure_ms = body.at("exposure_ms");
        for (const json& problem : body.at("problems")) {
            known.bench.bench_problems.push_back(
                {problem.at("check"), problem.at("message").get<Text>(), problem.at("fatal")});
        }
        Examination& examination = known.bench.examination;
        examination.measurements = body.at("measurements");
        if (body.contains("bench")) {
            examination.bench = bench_checks_in(body["bench"]);
        }
        if (body.contains("station_fault")) {
            examination.station_fault = body["station_fault"].get<std::string>();
        }
        return known;
    } catch (const json::exception&) {
        throw specs::Error(tr("The note that was kept with the frames is damaged."));
    }
}

}  // namespace station
