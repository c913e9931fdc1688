#include "station/calibration/study.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <nlohmann/json.hpp>
#include <numeric>
#include <tuple>

#include "db/records/documents.hpp"
#include "reports/wording.hpp"
#include "specs/judging/judge.hpp"
#include "specs/support/error.hpp"

namespace station {
namespace {

using specs::Finding;
using specs::Verdict;

constexpr int study_format = 1;
constexpr double same_place_mm = 0.3;       ///< far above how places repeat, and below a dot's pitch
constexpr std::size_t most_subjects = 100;  ///< of one module; the largest are kept
constexpr int fewest_sound_trials = 5;

// The usual bounds of gauge studies.
constexpr double good_share = 0.10;
constexpr double usable_share = 0.30;
constexpr double least_agreement = 0.90;

/// One defect, as each trial that found it saw it.
using Sightings = std::vector<Finding>;

double distance(const Finding& one, const Finding& other) {
    return std::hypot(one.x_mm - other.x_mm, one.y_mm - other.y_mm);
}

/// Matches findings by position alone: a defect that changes its kind between trials is still the same defect.
std::vector<Sightings> match_findings(const std::vector<const Trial*>& trials) {
    std::vector<Sightings> defects;
    for (const Trial* trial : trials) {
        std::vector<Finding> findings = trial->findings;
        std::erase_if(findings, [](const Finding& finding) { return !specs::is_measured(finding.kind); });
        std::ranges::sort(findings, std::greater{}, &Finding::size_mm);
        findings.resize(std::min(findings.size(), 2 * most_subjects));

        std::vector<bool> taken(defects.size());
        for (const Finding& finding : findings) {
            std::optional<std::size_t> nearest;
            double least = same_place_mm;
            for (std::size_t i = 0; i < taken.size(); ++i) {
                if (const double apart = distance(defects[i].front(), finding); !taken[i] && apart <= least) {
                    nearest = i;
                    least = apart;
                }
            }
            if (nearest) {
                taken[*nearest] = true;
                defects[*nearest].push_back(finding);
            } else {
                defects.push_back({finding});
            }
        }
    }
    std::ranges::stable_sort(defects, std::greater{}, [](const Sightings& defect) { return defect.front().size_mm(); });
    defects.resize(std::min(defects.size(), most_subjects));
    return defects;
}

Spread spread_of(const std::vector<double>& values) {
    Spread spread;
    spread.seen = static_cast<int>(values.size());
    spread.mean = std::accumulate(values.begin(), values.end(), 0.0) / spread.seen;
    double squares = 0;
    for (const double value : values) {
        squares += (value - spread.mean) * (value - spread.mean);
    }
    spread.deviation = spread.seen > 1 ? std::sqrt(squares / (spread.seen - 1)) : 0;
    spread.range = std::ranges::max(values) - std::ranges::min(values);
    return spread;
}

/// A size that the tables judge, and how to give a finding another value of it.
struct Size {
    const char* symbol;
    double (*of)(const Finding&);
    void (*set)(Finding&, double);
};

constexpr Size diameter{"d", [](const Finding& finding) { return finding.size_mm(); },
                        [](Finding& finding, double mm) { finding.length_mm = finding.width_mm = mm; }};
constexpr Size length{"L", [](const Finding& finding) { return finding.length_mm; },
                      [](Finding& finding, double mm) { finding.length_mm = mm; }};
constexpr Size width{"W", [](const Finding& finding) { return finding.width_mm; },
                     [](Finding& finding, double mm) { finding.width_mm = mm; }};

/// The value of that size, nearest to `mean`, at which the part's tables begin to treat the finding differently.
/// Asking the tables themselves takes in relative sizes, zones and rows that defer to other tables. A limit above
/// twice the mean is not looked for, since no error of measurement brings the finding near it.
std::optional<double> nearest_limit(const specs::Part& part, Finding finding, const Size& size, double mean) {
    constexpr int steps = 40;
    constexpr int halvings = 12;
    finding.length_uncertainty_mm = finding.width_uncertainty_mm = 0;
    finding.other_kind.reset();
    const auto treatment = [&](double mm) {
        size.set(finding, mm);
        const specs::Grade grade = specs::judge_findings(part, {finding}).grades.at(0);
        return std::tuple(grade.standing, grade.table, grade.row);
    };
    const auto usual = treatment(mean);
    for (int step = 1; step < steps; ++step) {
        for (const int way : {1, -1}) {
            double beyond = mean * (1 + way * static_cast<double>(step) / steps);
            if (treatment(beyond) == usual) {
                continue;
            }
            double within = mean * (1 + way * (step - 1.0) / steps);
            for (int i = 0; i < halvings; ++i) {
                const double middle = (within + beyond) / 2;
                (treatment(middle) == usual ? within : beyond) = middle;
            }
            return std::round(within * 1e4) / 1e4;
        }
    }
    return std::nullopt;
}

void add_findings(Study& study, const specs::Part& part, const std::vector<const Trial*>& trials) {
    for (const Sightings& defect : match_findings(trials)) {
        const Finding& first = defect.front();
        for (const Size& size :
             first.kind == specs::DefectKind::line ? std::vector{length, width} : std::vector{diameter}) {
            std::vector<double> values;
            for (const Finding& finding : defect) {
                values.push_back(size.of(finding));
            }
            Spread spread = spread_of(values);
            spread.subject = tr("{} at {:.1f}, {:.1f}", specs::label_of(first.kind), first.x_mm, first.y_mm);
            spread.size = size.symbol;
            spread.unit = "mm";
            spread.tolerance = nearest_limit(part, first, size, spread.mean);
            spread.counts = specs::judge_findings(part, {first}).grades.at(0).counts();
            study.spreads.push_back(std::move(spread));
        }
    }
}

void add_measurements(Study& study, const specs::Part& part, const std::vector<const Trial*>& trials) {
    for (const specs::Quantity quantity : specs::all_quantities()) {
        std::vector<double> values;
        for (const Trial* trial : trials) {
            const auto found = std::ranges::find(trial->measurements, quantity, &specs::Measurement::quantity);
            if (found != trial->measurements.end()) {
                values.push_back(found->value);
            }
        }
        if (values.empty()) {
            continue;
        }
        Spread spread = spread_of(values);
        spread.subject = specs::label_of(quantity);
        spread.unit = specs::unit_of(quantity);
        if (const specs::Limit* limit = part.limit_for(quantity); limit != nullptr && limit->judges()) {
            spread.tolerance = limit->max ? *limit->max - limit->min.value_or(0) : *limit->min;
        }
        study.spreads.push_back(std::move(spread));
    }
}

void remark(Study& study, Capability at_best, Text words) {
    study.capability = std::max(study.capability, at_best);
    study.remarks.push_back(std::move(words));
}

void judge_spreads(Study& study) {
    const Spread* worst = nullptr;
    bool sized = false;
    for (const Spread& spread : study.spreads) {
        if (spread.share_of_tolerance() > study.worst_share) {
            study.worst_share = spread.share_of_tolerance();
            worst = &spread;
        }
        sized = sized || (!spread.size.empty() && spread.share_of_tolerance());
        if (spread.counts && spread.seen < spread.trials && spread.size != width.symbol) {
            remark(study, Capability::poor,
                   tr("The {} on {} counts, but was found in only {} of {} trials.", spread.subject, spread.module,
                      spread.seen, spread.trials));
        }
    }
    if (worst != nullptr) {
        const double share = *study.worst_share;
        remark(study,
               share <= good_share     ? Capability::good
               : share <= usable_share ? Capability::marginal
                                       : Capability::poor,
               tr("The widest spread takes {} of its tolerance: {}. Up to {} is good, and up to {} usable.",
                  reports::percent(share),
                  worst->size.empty() ? tr("the {} on {}", worst->subject, worst->module)
                                      : tr("{} of the {} on {}", worst->size, worst->subject, worst->module),
                  reports::percent(good_share), reports::percent(usable_share)));
    }
    if (!sized) {
        remark(study, Capability::marginal,
               tr("No defect near a limit was measured, so nothing is known of how sizes repeat. Add a module that has "
                  "one."));
    }
}

void judge_verdicts(Study& study) {
    int judged = 0;
    int agreeing = 0;
    for (const ModuleAgreement& module : study.modules) {
        judged += module.judged();
        agreeing += module.agreeing();
        if (module.pass > 0 && module.fail > 0) {
            remark(study, Capability::poor, tr("The same module, {}, both passed and failed.", module.module));
        }
        if (module.error > 0) {
            remark(study, Capability::marginal,
                   tr_n("{} trial ended in a station error on {}.", "{} trials ended in a station error on {}.",
                        module.error, module.module));
        }
        if (module.judged() < fewest_sound_trials) {
            remark(study, Capability::marginal,
                   tr_n("With {} judged trial of {}, the spreads are rough; take at least {}.",
                        "With {} judged trials of {}, the spreads are rough; take at least {}.", module.judged(),
                        module.module, fewest_sound_trials));
        }
    }
    study.agreement = static_cast<double>(agreeing) / judged;
    if (study.agreement < least_agreement) {
        remark(study, Capability::marginal, tr("Under {} of the verdicts agree.", reports::percent(least_agreement)));
    }
}

}  // namespace

std::optional<double> Spread::share_of_tolerance() const {
    return tolerance > 0 && seen > 1 ? std::optional(6 * deviation / *tolerance) : std::nullopt;
}

int ModuleAgreement::agreeing() const {
    return std::max({pass, fail, review});
}

std::string_view name_of(Capability capability) {
    constexpr std::array<std::string_view, 3> names{"good", "marginal", "poor"};
    return names.at(static_cast<std::size_t>(capability));
}

Text label_of(Capability capability) {
    constexpr std::array labels{phrase_in("capability", "good"), phrase_in("capability", "marginal"),
                                phrase_in("capability", "poor")};
    return labels.at(static_cast<std::size_t>(capability));
}

Study evaluate_study(const specs::Part& part, const std::vector<Trial>& trials) {
    Study study{.part = part.number, .capability = Capability::good};
    for (const Trial& trial : trials) {
        const auto known = std::ranges::find(study.modules, trial.module, &ModuleAgreement::module);
        ModuleAgreement& module =
            known != study.modules.end() ? *known : study.modules.emplace_back(ModuleAgreement{trial.module});
        ++(trial.verdict == Verdict::pass     ? module.pass
           : trial.verdict == Verdict::fail   ? module.fail
           : trial.verdict == Verdict::review ? module.review
                                              : module.error);
    }
    if (std::ranges::none_of(study.modules, [](const ModuleAgreement& module) { return module.judged() > 1; })) {
        throw specs::Error(
            tr("A study needs at least two judged trials of one module. Mend what the trials' errors name, and run it "
               "again."));
    }
    for (const ModuleAgreement& module : study.modules) {
        std::vector<const Trial*> judged;
        for (const Trial& trial : trials) {
            if (trial.module == module.module && trial.verdict != Verdict::error) {
                judged.push_back(&trial);
            }
        }
        const std::size_t first = study.spreads.size();
        add_findings(study, part, judged);
        add_measurements(study, part, judged);
        for (std::size_t i = first; i < study.spreads.size(); ++i) {
            study.spreads[i].module = module.module;
            study.spreads[i].trials = module.judged();
        }
    }
    judge_spreads(study);
    judge_verdicts(study);
    return study;
}

void save_study(db::Database& database, const Study& study, std::string_view author, bool simulated) {
    db::add_document(database, {.kind = db::DocumentKind::study,
                                .subject = study.part,
                                .simulated = simulated,
                                .format = study_format,
                                .body = nlohmann::json(study).dump(),
                                .author = std::string(author)});
}

void to_json(nlohmann::json& json, const Study& study) {
    const auto or_null = [](std::optional<double> value) { return value ? nlohmann::json(*value) : nlohmann::json(); };
    json = {{"part", study.part},
            {"capability", name_of(study.capability)},
            {"agreement", study.agreement},
            {"worst_share", or_null(study.worst_share)},
            {"remarks", study.remarks},
            {"modules", nlohmann::json::array()},
            {"spreads", nlohmann::json::array()}};
    for (const ModuleAgreement& module : study.modules) {
        json["modules"].push_back({{"module", module.module},
                                   {"pass", module.pass},
                                   {"fail", module.fail},
                                   {"review", module.review},
                                   {"error", module.error}});
    }
    for (const Spread& spread : study.spreads) {
        json["spreads"].push_back({{"module", spread.module},
                                   {"subject", spread.subject},
                                   {"size", spread.size},
                                   {"unit", spread.unit},
                                   {"seen", spread.seen},
                                   {"trials", spread.trials},
                                   {"mean", spread.mean},
                                   {"deviation", spread.deviation},
                                   {"range", spread.range},
                                   {"tolerance", or_null(spread.tolerance)},
                                   {"share_of_tolerance", or_null(spread.share_of_tolerance())}});
    }
}

}  // namespace station
