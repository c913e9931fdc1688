#include <fmt/core.h>

#include "db/json.hpp"
#include "specs/format/difference.hpp"
#include "specs/format/outline.hpp"
#include "specs/format/part_file.hpp"
#include "specs/format/shipped.hpp"
#include "specs/format/table_csv.hpp"
#include "specs/judging/resolution.hpp"
#include "specs/sheets/reading.hpp"
#include "specs/support/error.hpp"
#include "specs/support/file.hpp"
#include "specs/support/strings.hpp"
#include "station/cli/answer.hpp"
#include "station/cli/bench_options.hpp"
#include "station/cli/commands.hpp"
#include "station/cli/password.hpp"
#include "station/cli/record_options.hpp"
#include "station/cli/terminal.hpp"
#include "station/parts/catalogue.hpp"

namespace station::cli {
namespace {

std::string text_of(const db::SpecRevision& revision) {
    return revision.shipped() ? revision.label().english()
                              : fmt::format("{} by {}, {}: {}", revision.label(), revision.author,
                                            db::zoned_text(revision.time), revision.reason);
}

/// The revision in force, or the one that --revision names by its number or the start of its id.
db::Spec chosen_spec(db::Database& database, const Arguments& arguments) {
    db::Spec spec = find_part(database, arguments.text("PART")).spec;
    if (!arguments.has("--revision")) {
        return spec;
    }
    const std::string wanted = specs::lower_case(specs::plain_text(arguments.text("--revision")));
    const auto is_wanted = [&](const db::SpecRevision& revision) {
        constexpr std::size_t shortest_id = 6;
        return wanted.size() < shortest_id ? std::to_string(revision.number) == wanted
                                           : revision.id.starts_with(wanted);
    };
    std::vector<db::SpecRevision> matches = db::revisions_of(database, spec.part.number);
    std::erase_if(matches, [&](const db::SpecRevision& revision) { return !is_wanted(revision); });
    if (matches.size() == 1) {
        return db::load_spec(database, matches.front().id);
    }
    const specs::Part* shipped = specs::find_shipped_part(spec.part.number);
    if (matches.empty() && shipped != nullptr && is_wanted(db::shipped_revision(*shipped))) {
        return {*shipped, db::shipped_revision(*shipped)};
    }
    throw specs::Error(fmt::format("{0} has {1} revision {2}. `lcdqc spec show {0}` lists their ids.", spec.part.number,
                                   matches.empty() ? "no" : "more than one", specs::in_quotes(wanted)));
}

Answer list(const Arguments& arguments) {
    db::Database database = records_to_read(arguments);
    Answer answer{.json = {{"parts", nlohmann::json::array()}}};
    Rows lines;
    for (const CatalogueEntry& entry : catalogue(database)) {
        const specs::Part& part = entry.spec.part;
        lines.push_back({part.number, entry.spec.revision.label().english(),
                         part.description + (entry.conflicts.empty() ? "" : " [conflicting revisions]")});
        answer.json["parts"].push_back({{"part", part.number},
                                        {"description", part.description},
                                        {"revision", entry.spec.revision},
                                        {"assumed", specs::assumptions(part).size()},
                                        {"conflicts", entry.conflicts.size()}});
    }
    answer.text = columns(lines);
    return answer;
}

Answer show(const Arguments& arguments) {
    db::Database database = records_to_read(arguments);
    const db::Spec spec = chosen_spec(database, arguments);
    const auto list = nlohmann::json::array();
    Rows lines{{"Revision", text_of(spec.revision)}};
    Answer answer{.json = {{"part", spec.part.number},
                           {"revision", spec.revision},
                           {"values", list},
                           {"revisions", list},
                           {"conflicts", list},
                           {"toml", specs::write_part(spec.part)}}};
    for (const specs::Statement& statement : specs::outline(spec.part)) {
        lines.push_back(
            {statement.what.english(), statement.value.english() + (statement.assumed ? " [assumed]" : "")});
        answer.json["values"].push_back(
            {{"what", statement.what}, {"value", statement.value}, {"assumed", statement.assumed}});
    }
    const specs::CameraNeed camera = specs::camera_need(spec.part);
    lines.push_back({"Camera that it needs", describe(camera).english()});
    answer.json["camera"] = {{"width", camera.width}, {"height", camera.height}, {"mm_per_pixel", camera.mm_per_pixel}};
    for (const db::SpecRevision& revision : db::revisions_of(database, spec.part.number)) {
        lines.push_back({"Stored revision", text_of(revision)});
        answer.json["revisions"].push_back(revision);
    }
    for (const db::SpecRevision& revision : find_part(database, spec.part.number).conflicts) {
        lines.push_back({"In conflict, until the next is saved", text_of(revision)});
        answer.json["conflicts"].push_back(revision);
    }
    answer.text = columns(lines);
    return answer;
}

specs::PartReading reading_to_check(const Arguments& arguments) {
    const std::string name = arguments.text("FILE");
    std::error_code unreadable;
    if (!std::filesystem::exists(arguments.path("FILE"), unreadable)) {
        db::Database database = records_to_read(arguments);
        for (const CatalogueEntry& entry : catalogue(database)) {
            if (specs::same_name(entry.spec.part.number, name)) {
                return specs::try_read_part(specs::write_part(entry.spec.part), entry.spec.part.number);
            }
        }
    }
    return specs::try_read_part_file(arguments.path("FILE"));
}

Answer check(const Arguments& arguments) {
    const specs::PartReading reading = reading_to_check(arguments);
    Answer answer{.json = {{"problems", nlohmann::json::array()}}};
    for (const specs::Problem& problem : reading.problems) {
        answer.text += describe(problem).english() + "\n";
        answer.json["problems"].push_back({{"level", problem.error ? "error" : "warning"},
                                           {"file", problem.file},
                                           {"line", problem.line},
                                           {"key", problem.key},
                                           {"message", problem.message}});
    }
    if (reading.part) {
        answer.text += fmt::format("{} can be used. Warnings: {}. Assumed values: {}.\n", reading.part->number,
                                   reading.problems.size(), specs::assumptions(*reading.part).size());
        answer.json["part"] = reading.part->number;
    } else {
        answer.status = specs::Verdict::error;
        answer.json["message"] = specs::describe_errors(reading.problems);
    }
    return answer;
}

Answer import_part(const Arguments& arguments) {
    const specs::PartReading reading = specs::read_part_file(arguments.path("FILE"));
    for (const specs::Problem& warning : reading.problems) {
        tell(describe(warning).english());
    }
    db::Database database = station_database(arguments);
    const Engineer engineer = sign_in(database, arguments);
    std::optional<db::Spec> before;
    for (CatalogueEntry& entry : catalogue(database)) {
        if (specs::same_name(entry.spec.part.number, reading.part->number)) {
            before = std::move(entry.spec);
        }
    }
    // The window and the reports show this reason too, so it is translated.
    const Text reason = arguments.has("--reason") ? Text(arguments.text("--reason"))
                                                  : tr("Imported from {}", arguments.path("FILE").filename().string());
    const db::Spec saved = save_spec(database, engineer, *reading.part, reason, before ? before->revision.id : "");
    const bool changed = !before || before->revision.id != saved.revision.id;
    Answer answer{.json = {{"part", saved.part.number},
                           {"revision", saved.revision},
                           {"changed", changed},
                           {"differences", nlohmann::json::array()}}};
    for (const specs::Difference& one : specs::differences(before ? before->part : saved.part, saved.part)) {
        answer.text +=
            fmt::format("{}\n  was: {}\n  now: {}\n", one.what, one.before.empty() ? "absent" : one.before.english(),
                        one.after.empty() ? "absent" : one.after.english());
        answer.json["differences"].push_back({{"what", one.what}, {"before", one.before}, {"after", one.after}});
    }
    answer.text += fmt::format("{} {} revision {}.\n", saved.part.number, changed ? "is now at" : "is unchanged, at",
                               saved.revision.label());
    return answer;
}

const specs::Table& table_of(const specs::Part& part, const std::string& name) {
    if (const specs::Table* table = part.table_named(name)) {
        return *table;
    }
    std::vector<std::string> names;
    for (const specs::Table& table : part.tables) {
        names.push_back(specs::in_quotes(table.name));
    }
    throw specs::Error(fmt::format("{} has no table {}. Its tables are {}.", part.number, specs::in_quotes(name),
                                   specs::join_words(names)));
}

Answer export_part(const Arguments& arguments) {
    db::Database database = records_to_read(arguments);
    const db::Spec spec = chosen_spec(database, arguments);
    const bool one_table = arguments.has("--table");
    Answer answer{one_table ? specs::write_table_csv(table_of(spec.part, arguments.text("--table")).rows)
                            : specs::write_part(spec.part),
                  {{"part", spec.part.number}, {"revision", spec.revision}}};
    answer.json[one_table ? "csv" : "toml"] = answer.text;
    if (arguments.has("--out")) {
        std::error_code absent;
        if (std::filesystem::equivalent(arguments.path("--out"), database.path(), absent)) {
            throw specs::Error("--out names the database itself. Choose another file.");
        }
        specs::write_file(arguments.path("--out"), answer.text);
        answer.text = fmt::format("Wrote {}.", arguments.text("--out"));
        answer.json["file"] = arguments.text("--out");
    }
    return answer;
}

Answer paste(const Arguments& arguments) {
    db::Database database = records_to_read(arguments);
    specs::Part part = specs::names_spec_file(arguments.text("PART"))
                           ? *specs::read_part_file(arguments.path("PART")).part
                           : find_part(database, arguments.text("PART")).spec.part;
    specs::Sheet sheet = specs::read_sheet_file(arguments.path("FILE"));
    if (arguments.has("--column")) {
        if (sheet.rival_counts.empty()) {
            throw specs::Error("--column is for a table with several columns of counts. Leave it out.");
        }
        sheet.columns.at(sheet.rival_counts.at(arguments.integer("--column", 1, std::ssize(sheet.rival_counts)) - 1)) =
            specs::ColumnRole::count;
    } else if (!sheet.rival_counts.empty() &&
               std::ranges::all_of(sheet.lines, &Text::empty, &specs::SheetLine::problem)) {
        throw specs::Error("The table has several columns of counts. Choose one with --column.");
    }
    specs::SheetTarget target;
    if (arguments.has("--table")) {
        target.table = &table_of(part, arguments.text("--table")) - part.tables.data();
    }
    const specs::SheetReading reading = specs::read_sheet(sheet, part, target);
    specs::require_plain(sheet, reading);
    specs::apply_sheet(reading, target, part);
    const std::string toml = specs::write_part(specs::read_part(specs::write_part(part), part.number));
    return {toml, {{"part", part.number}, {"toml", toml}}};
}

}  // namespace

std::vector<Command> spec_commands() {
    const Option part{"PART", "P", "The part number", true};
    const Option revision{"--revision", "R", "An earlier revision, by its number or id"};
    return {
        {"spec", "Part specifications"},
        {"spec list", "List the parts and their revisions in force", {}, list},
        {"spec show", "Show all that a part's spec says, and its revisions", {part, revision}, show},
        {"spec check",
         "Find mistakes in a spec, and gaps and overlaps in its tables",
         {{"FILE", "FILE", "A spec file, or a part number", true}},
         check},
        {"spec import", "Save a spec file as a new part or a new revision",
         with_settings_option(with_engineer_options(
             {{"FILE", "FILE", "The spec, in TOML", true}, {"--reason", "TEXT", "Why it changes"}})),
         import_part},
        {"spec export",
         "Write a part's spec as TOML, or one of its tables as CSV",
         {part,
          revision,
          {"--table", "NAME", "Only this table, as CSV"},
          {"--out", "FILE", "Where to write it, in place of standard output"}},
         export_part},
        {"spec paste",
         "Print a part's spec with the criteria of a CSV or text file in it; save nothing",
         {{"PART", "P", "The part number, or a spec file that ends in .toml", true},
          {"FILE", "FILE", "The table", true},
          {"--table", "NAME", "The table that takes the rows which name no defect"},
          {"--column", "N", "Which of several columns of counts is this part's, from 1"}},
         paste},
    };
}

}  // namespace station::cli
