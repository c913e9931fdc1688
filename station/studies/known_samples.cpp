#include "station/studies/known_samples.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "db/hinted_error.hpp"
#include "db/names.hpp"
#include "db/origin.hpp"
#include "reports/wording.hpp"
#include "specs/json.hpp"
#include "specs/language/code_json.hpp"
#include "specs/support/error.hpp"
#include "specs/support/strings.hpp"
#include "station/dirt/marks.hpp"
#include "station/eye/by_eye.hpp"
#include "station/settings.hpp"
#include "station/testing/wording.hpp"

namespace station {
namespace {

using specs::Finding;
using specs::Verdict;

constexpr int known_samples_format = 1;
constexpr int checks_looked_at = 200;

/// The share by which a size may differ, on top of both uncertainties. The expected size may have come from a loupe.
constexpr double size_tolerance = 0.25;

template <typename Read>
void read_body(const db::Document& document, Read read) {
    if (document.format > known_samples_format) {
        throw specs::Error(tr("A newer lcdqc stored the known samples of {}. Update this one.", document.subject));
    }
    try {
        read(nlohmann::json::parse(document.body));
    } catch (const std::exception&) {
        throw specs::Error(tr("The known samples of {} are damaged. Run `lcdqc db check`.", document.subject));
    }
}

nlohmann::json codes_of(const std::vector<Text>& texts) {
    nlohmann::json codes = nlohmann::json::array();
    std::ranges::transform(texts, std::back_inserter(codes), specs::code_to_json);
    return codes;
}

/// The texts with the codes that `holder` has under `key`. Older records have none, and keep their words.
std::vector<Text> with_codes(std::vector<Text> texts, const nlohmann::json& holder, const char* key) {
    const nlohmann::json codes = holder.value(key, nlohmann::json::array());
    for (std::size_t i = 0; i < std::min(texts.size(), codes.size()); ++i) {
        texts[i] = specs::text_from_code(texts[i].english(), codes.at(i));
    }
    return texts;
}

std::vector<Text> notes_of(const std::vector<Finding>& findings) {
    std::vector<Text> notes(findings.size());
    std::ranges::transform(findings, notes.begin(), &Finding::note);
    return notes;
}

std::vector<Finding> findings_in(const nlohmann::json& sample) {
    std::vector<Finding> findings = sample.at("findings");
    const std::vector<Text> notes = with_codes(notes_of(findings), sample, "note_codes");
    for (std::size_t i = 0; i < findings.size(); ++i) {
        findings[i].note = notes[i];
    }
    return findings;
}

std::vector<KnownSample> samples_of(db::Database& database, const std::string& part, bool simulated) {
    std::vector<KnownSample> samples;
    if (const auto document = db::latest_document(database, db::DocumentKind::known_samples, part, simulated)) {
        read_body(*document, [&](const nlohmann::json& body) {
            for (const nlohmann::json& one : body.at("samples")) {
                samples.push_back({one.at("serial"), one.at("description"),
                                   one.at("good") ? Verdict::pass : Verdict::fail, findings_in(one),
                                   one.at("failed_checks"), one.at("author"),
                                   db::time_from_iso(one.at("time").get<std::string>())});
            }
        });
    }
    return samples;
}

void save_samples(db::Database& database, const Engineer& by, const std::string& part, bool simulated,
                  const std::vector<KnownSample>& samples, const Text& change) {
    nlohmann::json list = nlohmann::json::array();
    for (const KnownSample& sample : samples) {
        list.push_back({{"serial", sample.serial},
                        {"description", sample.description},
                        {"good", sample.verdict == Verdict::pass},
                        {"findings", sample.findings},
                        {"note_codes", codes_of(notes_of(sample.findings))},
                        {"failed_checks", sample.failed_checks},
                        {"author", sample.author},
                        {"time", db::iso_text(sample.time)}});
    }
    save_document(database, by,
                  {db::DocumentKind::known_samples, part, simulated, known_samples_format,
                   nlohmann::json{{"samples", list}}.dump(), "", change});
}

bool is_expected(const Finding& expected, const Finding& found) {
    const auto is_near = [](double wanted, double measured, double uncertainty) {
        return wanted == 0 || std::abs(measured - wanted) <= size_tolerance * wanted + uncertainty;
    };
    const double length_uncertainty = expected.length_uncertainty_mm + found.length_uncertainty_mm;
    const double width_uncertainty = expected.width_uncertainty_mm + found.width_uncertainty_mm;
    const bool sizes_agree = expected.kind == specs::DefectKind::line
                                 ? is_near(expected.length_mm, found.length_mm, length_uncertainty) &&
                                       is_near(expected.width_mm, found.width_mm, width_uncertainty)
                                 : is_near(expected.size_mm(), found.size_mm(), length_uncertainty);
    return (found.kind == expected.kind || found.other_kind == expected.kind || found.kind == expected.other_kind) &&
           (expected.zone || same_place(expected, found)) && sizes_agree;
}

db::Time start_of_shift(const std::vector<std::chrono::minutes>& starts, db::Time now) {
    const std::string today = db::local_date_text(now);
    const std::string yesterday = db::local_date_text(db::parse_period(today).start - std::chrono::seconds(1));
    db::Time latest{};
    for (const std::string& day : {yesterday, today}) {
        for (const std::chrono::minutes start : starts) {
            const db::Time time =
                db::parse_period(fmt::format("{} {:02}:{:02}", day, start.count() / 60, start.count() % 60)).start;
            if (time <= now) {
                latest = std::max(latest, time);
            }
        }
    }
    return latest;
}

/// Newest first.
std::vector<KnownSampleCheck> checks_of(db::Database& database, const std::string& part, db::ResultSource source,
                                        bool simulated) {
    std::vector<KnownSampleCheck> checks;
    for (const db::Document& document :
         db::documents(database, db::DocumentKind::known_sample_check, part, simulated, checks_looked_at)) {
        read_body(document, [&](const nlohmann::json& body) {
            if (body.at("source") == name_of(source) && body.at("program_version") == db::program_version()) {
                checks.push_back({body.at("serial"), body.at("result"),
                                  with_codes(body.at("mistakes"), body, "mistake_codes"), document.time});
            }
        });
    }
    return checks;
}

Text in_lower_case(const Text& words) {
    const std::string english = specs::lower_case(words.english());
    return words.code() == nullptr ? Text(english) : Text(english, *words.code());
}

db::HintedError not_registered(std::string_view serial, const std::string& part) {
    return db::HintedError(tr("{} is not a known sample of {}.", specs::in_quotes(serial), part),
                           "`lcdqc known list` shows them.");
}

}  // namespace

KnownSample known_sample_from(const db::Result& result) {
    if (result.verdict != Verdict::pass && result.verdict != Verdict::fail) {
        throw specs::Error(tr("The test of {} ended in {}. A known sample must plainly pass or fail.", result.serial,
                              label_of(result.verdict)));
    }
    KnownSample sample{.serial = result.serial, .verdict = result.verdict};
    for (const auto& [finding, grade] : result.findings) {
        const bool is_dust = finding.layer == specs::Layer::surface && finding.sighting == specs::Sighting::first;
        if (grade.counts() && grade.standing != specs::Standing::doubtful && !finding.may_be_nothing() && !is_dust) {
            sample.findings.push_back(finding);
        }
    }
    for (const specs::Reason& reason : result.reasons) {
        if (reason.effect == Verdict::fail && reason.findings.empty()) {
            sample.failed_checks.push_back(reason.check);
        }
    }
    return sample;
}

KnownSample known_sample_with(const specs::Part& part, std::string serial, const std::vector<Finding>& defects) {
    for (const Finding& defect : defects) {
        check_defect(part.geometry, defect);
    }
    const std::vector<specs::Reason> reasons = specs::judge_findings(part, defects).reasons;
    const Verdict verdict = specs::worst_effect(reasons);
    if (verdict == Verdict::review) {
        throw specs::Error(
            tr("A known sample must plainly pass or fail, and this one is in doubt: {}", reasons[0].text));
    }
    return {.serial = std::move(serial), .verdict = verdict, .findings = defects};
}

Text describe(const KnownSample& sample) {
    std::vector<Text> expected;
    for (const Finding& finding : sample.findings) {
        expected.push_back(describe(finding));
    }
    for (const std::string& check : sample.failed_checks) {
        expected.push_back(in_lower_case(reports::check_label(check)));
    }
    const Text verdict = sample.verdict == Verdict::pass ? tr_in("known sample", "Good") : tr_in("known sample", "Bad");
    return expected.empty() ? verdict : tr("{}: {}", verdict, reports::clauses(std::move(expected)));
}

void register_known_sample(db::Database& database, const Engineer& by, const std::string& part, bool simulated,
                           KnownSample sample) {
    sample.serial = db::required_code(sample.serial, tr("The serial"));
    sample.description = db::clean_name(sample.description, tr("The description"));
    sample.author = by.name();
    sample.time = db::now();
    db::Transaction transaction(database);
    std::vector<KnownSample> samples = samples_of(database, part, simulated);
    std::erase_if(samples, [&](const KnownSample& old) { return specs::same_name(old.serial, sample.serial); });
    samples.push_back(sample);
    save_samples(database, by, part, simulated, samples,
                 sample.verdict == Verdict::pass ? tr("{} registered as good", sample.serial)
                                                 : tr("{} registered as bad", sample.serial));
    transaction.commit();
}

void retire_known_sample(db::Database& database, const Engineer& by, const std::string& part, bool simulated,
                         std::string_view serial) {
    db::Transaction transaction(database);
    std::vector<KnownSample> samples = samples_of(database, part, simulated);
    if (std::erase_if(samples, [&](const KnownSample& old) { return specs::same_name(old.serial, serial); }) == 0) {
        throw not_registered(serial, part);
    }
    save_samples(database, by, part, simulated, samples, tr("{} retired", specs::trim(serial)));
    transaction.commit();
}

Text describe(const std::optional<KnownSampleCheck>& check) {
    if (!check) {
        return tr("none yet");
    }
    const std::string time = db::local_minute_text(check->time);
    return check->mistakes.empty() ? tr("right at {}", time) : tr("WRONG at {}", time);
}

std::vector<Text> mistakes_in(const db::Result& result, const KnownSample& sample) {
    std::vector<Text> mistakes;
    if (result.verdict != sample.verdict) {
        mistakes.push_back(
            tr("It must {}, and the verdict was {}.", label_of(sample.verdict), label_of(result.verdict)));
    }
    std::vector<db::GradedFinding> unclaimed = result.findings;
    for (const Finding& expected : sample.findings) {
        const auto found = std::ranges::find_if(
            unclaimed, [&](const db::GradedFinding& one) { return is_expected(expected, one.finding); });
        if (found == unclaimed.end()) {
            mistakes.push_back(tr("Not found as registered: {}.", describe(expected)));
        } else {
            unclaimed.erase(found);
        }
    }
    for (const std::string& check : sample.failed_checks) {
        const auto fails_it = [&](const specs::Reason& one) {
            return one.check == check && one.effect == Verdict::fail;
        };
        if (std::ranges::none_of(result.reasons, fails_it)) {
            mistakes.push_back(tr("It did not fail for: {}.", reports::check_label(check)));
        }
    }
    return mistakes;
}

std::optional<KnownSampleCheck> record_known_sample_check(db::Database& database, const db::Result& result) {
    const bool owes_a_wipe = result.verdict == Verdict::review && has_check(result.reasons, wipe_check);
    if (result.purpose != db::Purpose::known_sample || result.verdict == Verdict::error || owes_a_wipe) {
        return std::nullopt;
    }
    for (const KnownSample& sample : samples_of(database, result.part, result.simulated)) {
        if (specs::same_name(sample.serial, result.serial)) {
            KnownSampleCheck check{sample.serial, result.id, mistakes_in(result, sample)};
            const nlohmann::json body{{"serial", check.serial},           {"result", check.result},
                                      {"mistakes", check.mistakes},       {"mistake_codes", codes_of(check.mistakes)},
                                      {"source", name_of(result.source)}, {"program_version", result.program_version}};
            check.time =
                db::add_document(database, {db::DocumentKind::known_sample_check, result.part, result.simulated,
                                            known_samples_format, body.dump(), result.operator_name})
                    .time;
            return check;
        }
    }
    return std::nullopt;
}

const KnownSampleStatus::Entry* KnownSampleStatus::entry(std::string_view serial) const {
    const auto found =
        std::ranges::find_if(entries, [&](const Entry& one) { return specs::same_name(one.sample.serial, serial); });
    return found == entries.end() ? nullptr : &*found;
}

Text KnownSampleStatus::obstacle() const {
    if (!required) {
        return {};
    }
    const auto has = [this](Verdict verdict) {
        return std::ranges::any_of(entries, [&](const Entry& one) { return one.sample.verdict == verdict; });
    };
    if (!has(Verdict::pass) || !has(Verdict::fail)) {
        return tr(
            "This station tests no lot without known samples. An engineer must register a good and a bad one of "
            "this part.");
    }
    std::vector<std::string> due;
    for (const Entry& one : entries) {
        if (one.due) {
            due.push_back(one.sample.serial);
        }
    }
    if (due.empty()) {
        return {};
    }
    const Text serials = specs::list_and(verbatim(due));
    return due.size() == 1
               ? tr("No lot is tested in this shift until the station has judged the known sample {} rightly.", serials)
               : tr("No lot is tested in this shift until the station has judged the known samples {} rightly.",
                    serials);
}

KnownSampleStatus known_sample_status(db::Database& database, const Settings& settings, const std::string& part,
                                      db::ResultSource source, bool simulated, db::Time now) {
    KnownSampleStatus status{.required = !settings.known_sample_shifts.empty()};
    const std::vector<KnownSample> samples = samples_of(database, part, simulated);
    if (samples.empty()) {
        return status;
    }
    const std::vector<KnownSampleCheck> checks = checks_of(database, part, source, simulated);
    const db::Time shift_start = start_of_shift(settings.known_sample_shifts, now);
    bool all_right = true;
    db::Time latest{};
    for (const KnownSample& sample : samples) {
        KnownSampleStatus::Entry& entry = status.entries.emplace_back(KnownSampleStatus::Entry{sample});
        const auto check = std::ranges::find(checks, sample.serial, &KnownSampleCheck::serial);
        if (check != checks.end() && check->time >= sample.time) {
            entry.check = *check;
            entry.due = !check->mistakes.empty() || check->time < shift_start || check->time > now;
            latest = std::max(latest, check->time);
        }
        all_right = all_right && entry.check && entry.check->mistakes.empty();
    }
    status.passed = all_right ? std::optional(latest) : std::nullopt;
    return status;
}

void admit_by_known_samples(db::Database& database, const Settings& settings, db::Result& result) {
    const KnownSampleStatus status =
        known_sample_status(database, settings, result.part, result.source, result.simulated);
    result.known_samples_passed = status.passed;
    const bool is_known = status.entry(result.serial) != nullptr;
    if (result.purpose == db::Purpose::known_sample && !is_known) {
        throw not_registered(result.serial, result.part);
    }
    if (result.lot.empty()) {
        return;
    }
    if (is_known) {
        throw db::HintedError(
            tr("{} is a known sample, and belongs to no lot. Test it as a known sample.", result.serial),
            "Use --purpose known-sample.");
    }
    if (const Text obstacle = status.obstacle(); !obstacle.empty()) {
        throw specs::Error(obstacle);
    }
}

}  // namespace station
