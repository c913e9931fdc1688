// Records to report on, and the reports read back by other programs: pdftotext and unzip.
#pragma once

#include <string>
#include <vector>

#include "db/records/results.hpp"
#include "station/lots/workflow.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/scratch_folder.hpp"

namespace tests {

constexpr const char* graphic_part = "FB12864GL-FGBW-02";

/// What a unit's test found. The part's own tables judge it.
struct Found {
    std::vector<specs::Finding> findings;
    std::vector<specs::Measurement> measurements{{specs::Quantity::logic_current, 1.1, 0.02}};
    bool checks_answered = true;
    db::Purpose purpose = db::Purpose::test;
    std::string condition;
    std::string retest_reason;
    db::ResultSource source = db::ResultSummary().source;
};

specs::Finding spot(double size_mm, specs::PointMm at = {12.4, 7.9});
specs::Finding open_column(int column);

/// Of another program, which must succeed and write no error.
std::string output_of(const std::vector<std::string>& words);

using Cells = std::vector<std::vector<std::string>>;

/// With LCDQC_KEEP_REPORTS set to a folder, every report that is read back is also copied there, to be looked at.
class Office {
public:
    explicit Office(const std::string& part = graphic_part, bool simulated = true);

    db::Lot open_lot(const std::string& name, std::int64_t quantity, const std::string& supplier = "Example Displays",
                     bool full_inspection = false);
    db::Result test(const db::Lot& lot, const std::string& serial, const Found& found = {});

    /// Good units until the sample is complete.
    void fill(const db::Lot& lot);
    station::Engineer engineer();

    /// Each page's text, with every run of white space as one space.
    std::vector<std::string> pages_of(const std::string& name) const;
    std::string text_of(const std::string& name) const;
    std::string bytes_of(const std::string& name) const;
    std::string part_of_workbook(const std::string& name, const std::string& part) const;

    /// A worksheet, from 1. A number is given as "#" and its digits, so that it cannot be mistaken for text.
    Cells sheet_of(const std::string& name, int sheet) const;

    ScratchFolder folder;
    db::Database database{folder / "records.db"};
    db::Spec spec;

private:
    void keep(const std::string& name) const;

    bool simulated_;
};

/// The cell under `column` in the first row that holds `key`.
std::string cell(const Cells& sheet, const std::string& key, const std::string& column);

}  // namespace tests
