// How long a filthy module takes to judge.
#include <chrono>
#include <random>

#include "specs/format/part_file.hpp"
#include "specs/format/shipped.hpp"
#include "specs/judging/judge.hpp"
#include "tests/bench/figures.hpp"

namespace {

/// A third of the time that the station has from the last frame to the verdict.
constexpr double most_milliseconds = 50;

std::vector<specs::Finding> specks(const specs::Part& part) {
    std::mt19937 random(1);
    const auto between = [&](double low, double high) { return std::uniform_real_distribution(low, high)(random); };
    const specs::RectMm view = part.geometry.viewing_area();
    std::vector<specs::Finding> findings(5000);
    for (specs::Finding& finding : findings) {
        const double d = between(0.04, 0.2);
        finding = {specs::DefectKind::black_spot,
                   between(view.left, view.right),
                   between(view.top, view.bottom),
                   d,
                   d,
                   0.015,
                   0.015};
        finding.other_kind = specs::DefectKind::pinhole;
    }
    return findings;
}

double milliseconds_to_judge(const specs::Part& part) {
    const std::vector<specs::Finding> findings = specks(part);
    std::vector<double> times;
    for (int run = 0; run < 9; ++run) {
        const auto start = std::chrono::steady_clock::now();
        specs::judge_findings(part, findings);
        times.push_back(std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count());
    }
    return tests::median(times);
}

}  // namespace

int main() {
    tests::Figures figures;
    for (const specs::Part& part : specs::shipped_parts()) {
        figures.at_most("5,000 uncertain specks on " + part.number + ", ms", milliseconds_to_judge(part),
                        most_milliseconds);
    }
    specs::Part clustered = specs::shipped_parts().front();
    clustered.group_rules.push_back({.name = "Cluster",
                                     .include_disregarded = true,
                                     .allow = "6 in a 5 mm circle, 9 in a 10 mm circle, 19 in a 20 mm circle"});
    figures.at_most("The same with three cluster rules, ms", milliseconds_to_judge(clustered), most_milliseconds);
    return figures.exit_status();
}
