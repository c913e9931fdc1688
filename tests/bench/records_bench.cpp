// Times the records at a million results: 8,000 closed lots of 125 units, of two parts from two suppliers.
#include <array>
#include <chrono>

#include "db/ids.hpp"
#include "db/origin.hpp"
#include "db/records/result_rows.hpp"
#include "db/records/results.hpp"
#include "db/sqlite/ledger.hpp"
#include "station/lots/switching.hpp"
#include "station/lots/workflow.hpp"
#include "station/parts/catalogue.hpp"
#include "tests/bench/figures.hpp"
#include "tests/support/scratch_folder.hpp"

namespace {

using specs::Verdict;

constexpr int lot_count = 8'000;
constexpr int units_in_lot = 125;
constexpr int largest_sample = 1'250;  // of general level II
constexpr double limit_ms = 100;

const std::array<std::string, 2> parts{"FB12864GL-FGBW-02", "FB16109-GCNN"};
const std::array<std::string, 2> suppliers{"Example Supplier A", "Example Supplier B"};

/// One in a hundred fails for a spot. There are no pictures: they are in a table that none of these queries reads.
db::Result result_in(const db::Lot& lot, const specs::Part& part, std::int64_t number) {
    db::Result result{{.part = lot.part,
                       .revision = lot.revision,
                       .serial = fmt::format("SN{:07}", number * 7'919 % 10'000'019),
                       .lot = lot.id,
                       .operator_name = "operator 1",
                       .verdict = Verdict::pass}};
    for (const std::string& check : specs::unanswered(part, {})) {
        result.answers.push_back({check});
    }
    result.measurements = {{specs::Quantity::contrast_ratio, 6.5, 0.1}, {specs::Quantity::logic_current, 1.1, 0.05}};
    if (number % 100 == 0) {
        result.verdict = Verdict::fail;
        result.severity = specs::Severity::minor;
        result.reasons = {
            {Verdict::fail, result.severity, "Point defect", verbatim("A black spot of 0.31 mm"), "", {0}}};
        result.findings = {{{.x_mm = 5, .y_mm = 5, .length_mm = 0.31, .width_mm = 0.31}, {specs::Standing::rejected}}};
    }
    return result;
}

/// As db::record() does, less its checks and with a time in the past: a result a minute.
void store(db::Database& database, db::Result result, std::int64_t minutes_ago) {
    result.id = db::new_id();
    result.station = database.station();
    result.program_version = db::program_version();
    result.time = db::now() - std::chrono::minutes(minutes_ago);
    db::append(database.connection(), "results", db::row_of(result));
    if (!result.findings.empty()) {
        db::append(database.connection(), "findings", db::row_of(result.id, 0, result.findings[0]));
    }
}

station::LotRequest request(int kind, std::int64_t quantity) {
    return {.supplier = suppliers.at(kind / 2), .part = parts.at(kind % 2), .quantity = quantity};
}

void fill(db::Database& database) {
    database.connection().run("PRAGMA cache_size = -300000");
    db::Transaction transaction(database);
    std::vector<db::Lot> kinds;
    std::vector<specs::Part> specs;
    for (int kind = 0; kind < 4; ++kind) {
        specs.push_back(station::current_spec(database, parts.at(kind % 2)).part);
        kinds.push_back(station::preview_lot(database, request(kind, 3'000)));
    }
    std::int64_t number = 0;
    for (int count = 0; count < lot_count; ++count) {
        db::Lot lot = kinds[count % 4];
        lot.name = fmt::format("L{}", count);
        db::add_lot(database, lot);
        std::vector<std::optional<specs::Severity>> classes;
        for (int unit = 0; unit < units_in_lot; ++unit, ++number) {
            const db::Result result = result_in(lot, specs[count % 4], number);
            classes.push_back(result.severity);
            store(database, result, std::int64_t{lot_count} * units_in_lot - number);
        }
        db::add_closure(database, lot, {specs::tally_lot(lot.plan, classes), units_in_lot, units_in_lot - 1});
    }
    const db::Lot largest = station::open_lot(database, {"largest", suppliers[0], parts[0], 1'000'000});
    for (int unit = 0; unit < largest_sample; ++unit) {
        store(database, result_in(largest, specs[0], ++number), 0);
    }
    transaction.commit();
}

/// The median of nine runs. Each opens the file anew, as a command does.
template <typename Work>
double milliseconds(const std::filesystem::path& file, Work work) {
    std::vector<double> times;
    for (int run = 0; run < 9; ++run) {
        const auto start = std::chrono::steady_clock::now();
        {
            db::Database database(file.has_filename() ? file : file / std::to_string(run));
            work(database);
        }
        times.push_back(std::chrono::duration<double, std::milli>(std::chrono::steady_clock::now() - start).count());
    }
    return tests::median(times);
}

std::size_t list(db::Database& database, const db::ResultFilter& filter) {
    const std::size_t found = db::find_results(database, filter).size() + db::count_results(database, filter).size();
    if (found == 0) {
        throw std::logic_error("the benchmark's query finds nothing");
    }
    return found;
}

}  // namespace

int main() {
    const tests::ScratchFolder folder;
    const std::filesystem::path file = folder / "records.db";
    {
        db::Database database(file);
        fill(database);
    }
    tests::Figures figures;
    const auto at_most = [&](std::string_view name, const auto& work) {
        figures.at_most(name, milliseconds(file, work), limit_ms);
    };
    const db::Time month_ago = db::now() - std::chrono::days(30);
    at_most("Open a new lot, after 2,000 of its supplier and part (ms)",
            [](db::Database& database) { station::open_lot(database, request(0, 3'000)); });
    at_most("Resume a lot of 125 tested units (ms)", [](db::Database& database) { db::lot_status(database, "L4000"); });
    at_most("Resume a lot of 1,250 tested units (ms)",
            [](db::Database& database) { db::lot_status(database, "largest"); });
    at_most("A part's newest 200 results, and its counts (ms)",
            [](db::Database& database) { list(database, {.part = parts[0]}); });
    at_most("The same, of its failures (ms)",
            [](db::Database& database) { list(database, {.part = parts[0], .verdict = Verdict::fail}); });
    at_most("The same, of the last 30 days (ms)",
            [&](db::Database& database) { list(database, {.part = parts[0], .from = month_ago}); });
    at_most("One serial's results (ms)", [](db::Database& database) { list(database, {.serial = "SN0007919"}); });
    at_most("A supplier's 2,000 lots of a part, and its switching state (ms)", [](db::Database& database) {
        station::supplier_history(database, {suppliers[0], parts[0]});
    });
    at_most("The newest 200 lots (ms)", [](db::Database& database) { db::find_lots(database, {}); });
    at_most("A supplier's newest 200 results, and its counts (ms)",
            [](db::Database& database) { list(database, {.supplier = suppliers[0]}); });
    figures.show("Record one result, flushed to the disk (ms)", milliseconds(file, [](db::Database& database) {
                     const db::Lot lot = db::load_lot(database, "largest");
                     db::Result result = result_in(lot, db::load_spec(database, lot.revision).part, 0);
                     db::record(database, result);
                 }));
    figures.show("Make a new database (ms)", milliseconds(folder / "", [](db::Database&) {}));
    figures.show("Bytes for each result, without pictures",
                 static_cast<double>(std::filesystem::file_size(file)) / (lot_count * units_in_lot + largest_sample));
    return figures.exit_status();
}
