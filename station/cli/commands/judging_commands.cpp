// `grade`, `patterns` and `aql`: the spec on its own, with no module and no record.
#include <fmt/core.h>

#include "specs/format/part_file.hpp"
#include "specs/format/pbm.hpp"
#include "specs/json.hpp"
#include "specs/sampling/oc_curve.hpp"
#include "specs/support/error.hpp"
#include "specs/support/strings.hpp"
#include "station/cli/answer.hpp"
#include "station/cli/commands.hpp"
#include "station/cli/record_options.hpp"
#include "station/parts/catalogue.hpp"

namespace station::cli {
namespace {

specs::Part part_or_spec_file(const Arguments& arguments) {
    const std::string name = arguments.text("--part");
    if (specs::names_spec_file(name)) {
        return *specs::read_part_file(arguments.path("--part")).part;
    }
    db::Database database = records_to_read(arguments);
    return find_part(database, name).spec.part;
}

Answer grade(const Arguments& arguments) {
    const specs::Part part = part_or_spec_file(arguments);
    const specs::Observations seen = specs::read_observations(arguments.path("FILE"));
    const specs::Judgement judgement = specs::judge(part, seen.findings, seen.measurements, seen.answers);
    const auto severity = specs::worst_failed_class(judgement.reasons);

    Answer answer;
    answer.status = specs::worst_effect(judgement.reasons);
    answer.text =
        specs::upper_case(name_of(answer.status)) + (severity ? fmt::format(" ({})\n", name_of(*severity)) : "\n");
    for (const specs::Reason& reason : judgement.reasons) {
        answer.text += fmt::format("  {}\n", reason.text);
    }
    nlohmann::json findings = seen.findings;
    for (std::size_t i = 0; i < seen.findings.size(); ++i) {
        const specs::Grade& one = judgement.grades[i];
        findings[i]["grade"] = one;
        answer.text += fmt::format("{}{:>4}  {:<14}{:<13}{}\n", i == 0 ? "\n" : "", i + 1,
                                   label_of(seen.findings[i].kind), name_of(one.standing), one.rule);
    }
    answer.json = {{"part", part.number},
                   {"verdict", name_of(answer.status)},
                   {"severity", severity ? nlohmann::json(name_of(*severity)) : nlohmann::json()},
                   {"reasons", judgement.reasons},
                   {"findings", std::move(findings)}};
    if (answer.status == specs::Verdict::error) {
        answer.json["message"] = judgement.reasons.front().text;
    }
    return answer;
}

Answer write_patterns(const Arguments& arguments) {
    const specs::Part part = part_or_spec_file(arguments);
    const std::filesystem::path folder = arguments.path("--out");
    if (std::error_code problem; !std::filesystem::create_directories(folder, problem) && problem) {
        throw specs::Error(
            fmt::format("The folder {} cannot be made: {}. Choose another.", folder.string(), problem.message()));
    }
    Answer answer{.json = {{"part", part.number}}};
    for (const specs::Pattern& pattern : specs::test_patterns(part.geometry)) {
        const std::filesystem::path file = folder / (pattern.name + ".pbm");
        specs::write_pbm(file, pattern);
        answer.text += file.string() + "\n";
        answer.json["patterns"].push_back({{"name", pattern.name}, {"file", file.string()}});
    }
    return answer;
}

Answer sampling(const Arguments& arguments) {
    const std::int64_t lot_size = arguments.integer("--lot-size", 1, specs::max_lot_size);
    const double aql = specs::parse_aql(arguments.text("--aql"));
    const specs::InspectionLevel level = specs::parse_inspection_level(arguments.text("--level"));
    const specs::Strictness strictness = specs::parse_strictness(arguments.text("--severity"));
    const specs::Standard standard = specs::parse_standard(arguments.text("--standard"));
    const bool full = arguments.has("--full");
    const specs::Plan plan = full ? specs::full_inspection_plan(lot_size, aql)
                                  : specs::sampling_plan(lot_size, aql, level, strictness, standard);
    const bool counts_units = aql <= specs::max_percent_defective_aql;

    Answer answer{.json = plan};
    answer.text = full                   ? "100 % inspection"
                  : has_levels(standard) ? fmt::format("{}. Level {}, {}, code letter {}", label_of(standard),
                                                       name_of(level), name_of(strictness), plan.letter)
                                         : label_of(standard).english();
    answer.text += fmt::format(": inspect {} of {} units. Accept with at most {} {}, reject with {}.\n", plan.n,
                               lot_size, plan.ac, counts_units ? "defective" : "defects", plan.re);
    answer.json["standard"] = name_of(standard);
    if (!full && is_disputed(plan, aql, strictness, standard)) {
        answer.json["disputed"] = true;
        answer.text += "Transcriptions of the standard differ on this plan. It is the stricter reading.\n";
    }
    if (plan.re > plan.ac + 1) {
        answer.text += "A count between the two accepts the lot and restores normal inspection.\n";
    }
    const double at_aql = counts_units ? specs::acceptance_probability(plan, aql / 100)
                                       : specs::acceptance_probability_by_defects(plan, aql / 100);
    answer.json["acceptance_at_aql"] = at_aql;
    answer.text += fmt::format("Of lots from a process at the AQL, {:.1f} % are accepted.\n", 100 * at_aql);
    if (counts_units && plan.re <= plan.n) {
        const double limiting = specs::quality_accepted_with(plan, specs::consumers_risk);
        answer.json["limiting_quality"] = limiting;
        answer.text += fmt::format("At {:.3g} % defective, one lot in ten is.\n", 100 * limiting);
    }
    if (arguments.has("--oc") && counts_units) {
        answer.text += "\n% defective  % accepted\n";
        for (const specs::OcPoint& point : specs::oc_curve(plan, 21)) {
            answer.json["oc"].push_back(
                {{"fraction_defective", point.fraction_defective}, {"acceptance", point.acceptance}});
            answer.text +=
                fmt::format("{:>11.3f}  {:>10.1f}\n", 100 * point.fraction_defective, 100 * point.acceptance);
        }
    }
    return answer;
}

}  // namespace

std::vector<Command> judging_commands() {
    return {
        {"grade",
         "Judge a list of findings by a part's tables; record nothing",
         {{"--part", "P", "The part number, or a spec file that ends in .toml", true},
          {"FILE", "FILE", "JSON with findings, and with measurements and answers if there are any", true}},
         grade},
        {"patterns",
         "Write NAME.pbm for each pattern that a test shows on a part",
         {{"--part", "P", "The part number, or a spec file that ends in .toml", true},
          {"--out", "DIR", "The folder to write them to", true}},
         write_patterns},
        {"aql",
         "Give the sampling plan for a lot",
         {{"--lot-size", "N", "Units in the lot", true},
          {"--aql", "A", "The acceptable quality level, 0.010 to 1000", true},
          {.name = "--level", .value = "L", .help = "The inspection level: S-1 to S-4, I, II or III", .fallback = "II"},
          {.name = "--severity",
           .value = "S",
           .help = "The severity of inspection",
           .fallback = "normal",
           .choices = {"normal", "tightened", "reduced"}},
          {.name = "--standard",
           .value = "S",
           .help = "mil-std-105e, z1.4, iso-2859-1, gb-t-2828.1 or c0",
           .fallback = "mil-std-105e"},
          {"--full", "", "Inspect every unit"},
          {"--oc", "", "Add the operating-characteristic curve, for AQLs up to 10"}},
         sampling},
    };
}

}  // namespace station::cli
