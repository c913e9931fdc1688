#include "station/dirt/lens.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "db/names.hpp"
#include "db/records/results.hpp"
#include "station/dirt/marks.hpp"
#include "station/dirt/wipe.hpp"
#include "station/lots/units.hpp"

namespace station {
namespace {

using specs::Finding;
using specs::Layer;

constexpr int results_looked_at = 12;
constexpr double most_scale_change = 0.03;  // between two tests under one camera
constexpr double most_size_ratio = 1.4;     // a larger mark holds a defect too

// In pixels. A wide, soft mark's centre is less sure.
constexpr double centre_error = 2;
constexpr double most_centre_error = 8;
constexpr double centre_error_per_length = 0.1;

/// Less movement than this means the same frames, or a module that was never taken out: no hand is that exact.
constexpr double least_movement_px = 0.25;

/// A mark is on the lens when it moves this many times less in the picture than on the glass, and the other way round.
constexpr double steadier_by = 3;

double pixels_between(const Finding& a, const Finding& b) {
    return std::hypot(a.pixel->x - b.pixel->x, a.pixel->y - b.pixel->y);
}

bool is_same_in_picture(const Finding& now, const Finding& earlier, double mm_per_pixel) {
    const auto [smaller, larger] = std::minmax({now.size_mm(), earlier.size_mm()});
    const double tolerance =
        std::min(centre_error + centre_error_per_length * now.length_mm / mm_per_pixel, most_centre_error);
    return earlier.pixel && pixels_between(now, earlier) <= tolerance &&
           larger <= most_size_ratio * smaller + now.length_uncertainty_mm;
}

/// The judged tests by the same camera that came just before, the newest first.
std::vector<db::Result> tests_before(db::Database& database, const db::ResultSummary& test, double mm_per_pixel) {
    std::vector<db::Result> tests;
    for (const db::ResultSummary& earlier : db::find_results(database, {.earlier_than = test.id}, results_looked_at)) {
        if (earlier.is_judged() && !earlier.received && earlier.source == test.source &&
            earlier.simulated == test.simulated) {
            tests.push_back(db::load_result(database, earlier.id, db::Pictures::without));
            if (std::abs(tests.back().mm_per_pixel / mm_per_pixel - 1) > most_scale_change) {
                tests.pop_back();
                break;
            }
        }
    }
    return tests;
}

struct Sighting {
    const db::Result* test;
    std::size_t index;

    const Finding& finding() const { return test->findings[index].finding; }
};

/// The same mark in each of the newest tests, up to the first that lacks it.
std::vector<Sighting> run_of(const Finding& mark, const std::vector<db::Result>& tests, double mm_per_pixel) {
    std::vector<Sighting> run;
    for (const db::Result& test : tests) {
        const auto same = std::ranges::find_if(test.findings, [&](const db::GradedFinding& earlier) {
            return is_same_in_picture(mark, earlier.finding, mm_per_pixel);
        });
        if (same == test.findings.end()) {
            break;
        }
        run.push_back({&test, static_cast<std::size_t>(same - test.findings.begin())});
    }
    return run;
}

Layer layer_from(const Finding& mark, const std::vector<Sighting>& run, const std::string& serial,
                 double mm_per_pixel) {
    double moved_in_picture = 0;
    double moved_on_glass = 0;
    std::set<std::string> units{db::name_key(serial)};
    bool known_on_lens = false;
    bool known_on_glass = mark.sighting == specs::Sighting::stayed_after_cleaning;
    for (const Sighting& sighting : run) {
        const Finding& earlier = sighting.finding();
        moved_in_picture = std::max(moved_in_picture, pixels_between(mark, earlier));
        moved_on_glass =
            std::max(moved_on_glass, std::hypot(mark.x_mm - earlier.x_mm, mark.y_mm - earlier.y_mm) / mm_per_pixel);
        units.insert(db::name_key(sighting.test->serial));
        known_on_lens = known_on_lens || earlier.layer == Layer::lens;
        known_on_glass = known_on_glass || earlier.sighting == specs::Sighting::stayed_after_cleaning;
    }
    if (run.size() + 1 < least_lens_sightings) {
        return mark.layer;
    }
    if (known_on_lens || moved_on_glass > steadier_by * moved_in_picture + centre_error) {
        return Layer::lens;
    }
    const bool follows_glass = known_on_glass || moved_in_picture > steadier_by * moved_on_glass + least_movement_px;
    const bool has_moved = std::max(moved_in_picture, moved_on_glass) >= least_movement_px;
    return !follows_glass && has_moved && units.size() >= least_lens_sightings ? Layer::lens_or_glass : mark.layer;
}

bool failed_only_for(const specs::Part& part, const db::Result& test, const std::vector<std::size_t>& on_lens) {
    std::vector<Finding> findings;
    for (const db::GradedFinding& graded : test.findings) {
        findings.push_back(graded.finding);
    }
    for (const std::size_t index : on_lens) {
        findings[index].layer = Layer::lens;
    }
    const auto is_other_failure = [](const specs::Reason& reason) {
        return reason.effect == specs::Verdict::fail && reason.findings.empty();
    };
    return test.verdict == specs::Verdict::fail && std::ranges::none_of(test.reasons, is_other_failure) &&
           !specs::worst_failed_class(judge_marks(part, findings, test.wiped).reasons);
}

}  // namespace

LensSightings find_lens_marks(db::Database& database, const db::ResultSummary& test, double mm_per_pixel,
                              std::vector<Finding>& findings) {
    const auto is_mark = [](const Finding& finding) {
        return finding.pixel && finding.columns.empty() && finding.rows.empty();
    };
    if (std::ranges::none_of(findings, is_mark)) {
        return {};
    }
    const std::vector<db::Result> tests = tests_before(database, test, mm_per_pixel);
    LensSightings sightings;
    for (Finding& finding : findings) {
        const std::vector<Sighting> run =
            is_mark(finding) ? run_of(finding, tests, mm_per_pixel) : std::vector<Sighting>();
        finding.layer = layer_from(finding, run, test.serial, mm_per_pixel);
        for (const Sighting& sighting : run) {
            if (finding.layer == Layer::lens && sighting.finding().layer != Layer::lens) {
                sightings[sighting.test->id].push_back(sighting.index);
            }
        }
    }
    return sightings;
}

std::vector<std::string> withdraw_lens_failures(db::Database& database, const LensSightings& sightings) {
    std::vector<std::string> serials;
    for (const auto& [id, on_lens] : sightings) {
        const db::Result test = db::load_result(database, id, db::Pictures::without);
        if (test.lot.empty() || db::load_lot(database, test.lot).closure) {
            continue;
        }
        const db::Unit unit = unit_of(database, id);
        const bool stands = unit.results.back().id == id && unit.standing().id == id && !unit.outcome.overruled;
        const bool is_withdrawn =
            std::ranges::count(test.amendments, db::Amendment::Kind::lens_mark, &db::Amendment::kind) > 0;
        const specs::Part part = db::load_spec(database, test.revision).part;
        if (stands && !is_withdrawn && failed_only_for(part, test, on_lens) &&
            !UnitPast(database, test).beyond_wiping(part, {})) {
            db::amend(database, id,
                      {db::Amendment::Kind::lens_mark, std::string(db::the_station.id),
                       tr("The mark that failed this unit is on the lens. Clean the lens and test it again.")});
            serials.push_back(test.serial);
        }
    }
    return serials;
}

}  // namespace station
