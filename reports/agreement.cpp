#include "reports/agreement.hpp"

#include <algorithm>
#include <map>

#include "db/hinted_error.hpp"
#include "db/names.hpp"
#include "reports/dossier.hpp"
#include "reports/wording.hpp"
#include "specs/sampling/oc_curve.hpp"
#include "specs/support/strings.hpp"

namespace reports {
namespace {

using specs::Verdict;

/// A reading that the inspector did not take is no doubt about the module.
Verdict verdict_by_eye(const db::ResultSummary& result) {
    const bool is_about_the_module =
        std::ranges::any_of(result.reasons, [](const specs::Reason& reason) { return reason.severity.has_value(); });
    return result.verdict == Verdict::review && !is_about_the_module ? Verdict::pass : result.verdict;
}

struct TestsOfUnit {
    const db::ResultSummary* eye = nullptr;
    const db::ResultSummary* station = nullptr;
};

/// Testing again until the two agree must not improve the figures, so only a wipe lets a retest count.
std::vector<TestsOfUnit> tests_by_unit(const std::vector<db::ResultSummary>& tests) {
    std::vector<TestsOfUnit> units;
    std::map<std::string, std::size_t> places;
    for (const db::ResultSummary& test : tests) {
        const auto [place, is_new] = places.emplace(db::name_key(test.serial), units.size());
        TestsOfUnit& unit = is_new ? units.emplace_back() : units[place->second];
        if (test.source == db::ResultSource::eye) {
            unit.eye = unit.station == nullptr ? &test : unit.eye;
        } else if (unit.station == nullptr || (test.only_dirt_went && unit.station->verdict != Verdict::pass)) {
            unit.station = &test;
        }
    }
    std::erase_if(units, [](const TestsOfUnit& unit) { return unit.eye == nullptr; });
    return units;
}

}  // namespace

std::optional<Estimate> Rate::estimate() const {
    constexpr double tail = 0.025;
    if (out_of == 0) {
        return std::nullopt;
    }
    const auto share_with = [&](int at_most, double probability) {
        return specs::quality_accepted_with({.n = out_of, .ac = at_most, .re = at_most + 1}, probability);
    };
    return Estimate{1.0 * count / out_of, count == 0 ? 0 : share_with(count - 1, 1 - tail),
                    count == out_of ? 1 : share_with(count, tail)};
}

int Agreement::count(Verdict by_eye, Verdict by_station) const {
    return static_cast<int>(std::ranges::count_if(
        units, [&](const ComparedUnit& unit) { return unit.by_eye == by_eye && unit.station.verdict == by_station; }));
}

Rate Agreement::misses() const {
    return {count(Verdict::fail, Verdict::pass),
            static_cast<int>(std::ranges::count(units, Verdict::fail, &ComparedUnit::by_eye))};
}

Rate Agreement::false_alarms() const {
    return {count(Verdict::pass, Verdict::fail),
            static_cast<int>(std::ranges::count(units, Verdict::pass, &ComparedUnit::by_eye))};
}

Rate Agreement::reviews() const {
    return {count(Verdict::pass, Verdict::review) + count(Verdict::fail, Verdict::review) +
                count(Verdict::review, Verdict::review),
            static_cast<int>(units.size())};
}

Rate Agreement::agreements() const {
    const int alike = count(Verdict::pass, Verdict::pass) + count(Verdict::fail, Verdict::fail);
    return {alike, alike + misses().count + false_alarms().count};
}

std::optional<Estimate> Agreement::kappa() const {
    const double decided = agreements().out_of;
    const int good_by_eye = count(Verdict::pass, Verdict::pass) + false_alarms().count;
    const int good_by_station = count(Verdict::pass, Verdict::pass) + misses().count;
    if (good_by_eye == 0 || good_by_eye == decided) {
        return std::nullopt;
    }
    const double by_chance =
        (1.0 * good_by_eye * good_by_station + (decided - good_by_eye) * (decided - good_by_station)) /
        (decided * decided);
    const auto beyond_chance = [&](double share) { return std::max((share - by_chance) / (1 - by_chance), -1.0); };
    const Estimate observed = agreements().estimate().value();
    return Estimate{beyond_chance(observed.value), beyond_chance(observed.low), beyond_chance(observed.high)};
}

Agreement agreement(db::Database& database, const AgreementRequest& request, db::Pictures pictures) {
    std::vector<db::ResultSummary> tests = judged_results(
        database, {.part = request.part, .purpose = db::Purpose::agreement, .simulated = request.simulated});
    const std::string name = request.study.empty() && !tests.empty() ? tests.back().condition : request.study;
    std::erase_if(tests,
                  [&](const db::ResultSummary& test) { return db::name_key(test.condition) != db::name_key(name); });
    if (tests.empty()) {
        const Text lack = name.empty()
                              ? tr("{} has no agreement study.", request.part)
                              : tr("{} has no agreement study named {}.", request.part, specs::in_quotes(name));
        throw db::HintedError(
            specs::sentences({lack, tr("Inspect each unit of the study by eye, and then test it on the station.")}),
            "Use `lcdqc eye --study NAME`, and then `lcdqc test --study NAME`.");
    }
    Agreement study{db::load_spec(database, tests.back().revision), tests.front().condition, tests.front().simulated};
    for (const auto& [eye, station] : tests_by_unit(tests)) {
        if (station == nullptr) {
            study.waiting.push_back(eye->serial);
            continue;
        }
        const bool pictured = verdict_by_eye(*eye) != station->verdict && pictures == db::Pictures::with;
        const auto load = [&](const std::string& id) {
            return pictured ? pictured_result(database, id) : db::load_result(database, id, db::Pictures::without);
        };
        study.units.push_back({load(eye->id), load(station->id), verdict_by_eye(*eye)});
    }
    return study;
}

std::vector<std::string> agreement_studies(db::Database& database, const std::string& part, bool simulated) {
    std::vector<std::string> names;
    for (const db::ResultSummary& test : db::find_results(
             database, {.part = part, .purpose = db::Purpose::agreement, .simulated = simulated}, db::no_limit)) {
        if (std::ranges::count(names, db::name_key(test.condition), db::name_key) == 0) {
            names.push_back(test.condition);
        }
    }
    return names;
}

Text rate_text(const Rate& rate) {
    const std::optional<Estimate> share = rate.estimate();
    return share ? tr("{} of {}: {} ({} to {})", grouped(rate.count), grouped(rate.out_of), percent(share->value),
                      percent(share->low), percent(share->high))
                 : tr("no such unit");
}

Text kappa_text(const Agreement& study) {
    const std::optional<Estimate> kappa = study.kappa();
    return kappa ? tr("{:.2f} ({:.2f} to {:.2f})", kappa->value, kappa->low, kappa->high)
                 : tr("needs good and bad units");
}

Text disagreement_text(const ComparedUnit& unit) {
    return unit.agrees()           ? Text()
           : unit.is_miss()        ? tr("Miss")
           : unit.is_false_alarm() ? tr("False alarm")
                                   : verdict_text(Verdict::review, {});
}

Text describe(const Agreement& study) {
    const Rate misses = study.misses();
    const Rate alarms = study.false_alarms();
    Text waiting = study.waiting.empty()
                       ? Text()
                       : tr("The station has still to judge {}.", units_text(std::ssize(study.waiting)));
    if (study.units.empty()) {
        return waiting;
    }
    return specs::sentences(
        {tr("Eye and station agree on {} of {}.", std::ranges::count_if(study.units, &ComparedUnit::agrees),
            units_text(std::ssize(study.units))),
         misses.out_of == 0 ? tr("No unit failed by eye, so the study says nothing of misses.")
                            : tr("The station passed {} of the {} that failed by eye.", misses.count, misses.out_of),
         alarms.out_of == 0 ? tr("No unit passed by eye, so the study says nothing of false alarms.")
                            : tr("It failed {} of the {} that passed by eye.", alarms.count, alarms.out_of),
         waiting});
}

}  // namespace reports
