#pragma once

#include <map>
#include <string>
#include <vector>

#include "specs/criteria/allowance.hpp"
#include "specs/criteria/sizes.hpp"
#include "specs/part.hpp"

namespace specs {

/// The row that takes a defect. One past a table's last row stands for the sizes that no row covers.
struct Place {
    std::size_t table = 0;
    std::size_t row = 0;
    auto operator<=>(const Place&) const = default;  // NOLINT(modernize-use-nullptr): clang-tidy 14 misreads it
};

/// A part's tables, parsed, for finding the rows that take a defect. The part must outlive it.
class Sorter {
public:
    /// Throws Error on a table that check_part() would refuse.
    explicit Sorter(const Part& part);

    /// The cells of `range` that the tables may treat differently.
    std::vector<SizeBox> cells_in(DefectKind kind, const SizeBox& range) const;

    /// One place for each table that names the kind, with `judge_as` followed.
    std::vector<Place> places_of(DefectKind kind, const SizeBox& cell) const;

    bool is_uncovered(Place place) const { return place.row == part_.tables[place.table].rows.size(); }

    /// For sizes that no row covers, what the table's `uncovered` comes to.
    const Allowance& allowance_at(Place place) const { return tables_[place.table][place.row].allowance; }

    /// "Point defect row 3", or the table's name alone for the sizes that no row covers.
    Text title_of(Place place) const;

private:
    struct ParsedRow {
        SizeRegion region;
        Allowance allowance;
        std::optional<std::size_t> judge_as;
    };
    using ParsedTable = std::vector<ParsedRow>;

    ParsedTable parse(const Table& table) const;
    Place place_in(std::size_t table, const SizeBox& cell) const;

    const Part& part_;
    std::vector<ParsedTable> tables_;
    std::map<DefectKind, SizeCuts> cuts_;
};

/// The tables that `judge_as` leads to from that one, however indirectly.
std::vector<std::size_t> tables_reached_from(const Part& part, std::size_t table);

}  // namespace specs
