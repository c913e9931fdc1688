// Example records, and a database to keep them in.
#pragma once

#include <optional>
#include <string>

#include "db/lots/status.hpp"
#include "db/records/results.hpp"
#include "tests/support/scratch_folder.hpp"

namespace tests {

/// "EXAMPLE-1", at AQL 4.0 major and 6.5 minor, so that samples are small. Its operator checks are "Soldering"
/// (major), "Glass chip" (minor; one of X <= 2 and Y <= 1 is allowed) and, for the first article only, "Outline".
specs::Part example_part();

/// A result with a reason that fits its verdict; for a review, no `severity` makes it a doubt about the pictures.
db::Result example_result(const db::Spec& spec, const std::string& serial, specs::Verdict verdict,
                          std::optional<specs::Severity> severity = std::nullopt);

/// A minor failure with every field filled, and with findings and evidence.
db::Result full_result(const db::Spec& spec, const std::string& serial);

std::vector<specs::OperatorAnswer> all_ok();

/// A new database that holds example_part().
struct Records {
    explicit Records(const std::string& station = "bench 1");

    /// Opens a lot on normal inspection, without the workflow's rules.
    db::Lot add_lot(const std::string& name, std::int64_t quantity, bool simulated = false);

    /// Records a test of a unit in the lot, with its operator checks answered OK unless `answered` is false.
    db::Result add_test(const db::Lot& lot, const std::string& serial, specs::Verdict verdict = specs::Verdict::pass,
                        std::optional<specs::Severity> severity = std::nullopt, bool answered = true);

    /// Fills the rest of the sample: first so many major failures, then minor ones, then good units.
    void test_sample(const db::Lot& lot, int majors = 0, int minors = 0);

    ScratchFolder folder;
    db::Database database;
    db::Spec spec;
};

/// Runs SQL on the file as another program would.
void run_sql(const std::filesystem::path& file, const std::string& sql);

}  // namespace tests
