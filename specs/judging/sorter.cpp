#include "specs/judging/sorter.hpp"

#include <algorithm>

#include "specs/support/error.hpp"
#include "specs/support/strings.hpp"

namespace specs {

std::vector<std::size_t> tables_reached_from(const Part& part, std::size_t table) {
    std::vector<std::size_t> reached;
    const auto follow = [&](std::size_t from) {
        for (const Row& row : part.tables[from].rows) {
            const Table* target = row.judge_as.empty() ? nullptr : part.table_named(row.judge_as);
            if (target != nullptr && std::ranges::count(reached, target - part.tables.data()) == 0) {
                reached.push_back(target - part.tables.data());
            }
        }
    };
    follow(table);
    for (std::size_t followed = 0; followed < reached.size();) {
        follow(reached[followed++]);
    }
    return reached;
}

Sorter::Sorter(const Part& part) : part_(part) {
    for (const Table& table : part.tables) {
        tables_.push_back(parse(table));
    }
    for (std::size_t index = 0; index < tables_.size(); ++index) {
        std::vector<std::size_t> involved = tables_reached_from(part, index);
        if (std::ranges::count(involved, index) > 0) {
            throw Error(tr("Table {} hands defects back to itself.", in_quotes(part.tables[index].name)));
        }
        involved.push_back(index);
        for (const DefectKind kind : part.tables[index].defects) {
            for (const std::size_t table : involved) {
                for (const ParsedRow& row : tables_[table]) {
                    cuts_[kind].add(row.region);
                }
            }
        }
    }
}

Sorter::ParsedTable Sorter::parse(const Table& table) const {
    ParsedTable parsed;
    for (const Row& row : table.rows) {
        try {
            ParsedRow next{parse_size_region(row.when, part_.geometry.dot.width)};
            if (row.judge_as.empty()) {
                next.allowance = parse_row_allowance(row.allow);
            } else if (const Table* target = part_.table_named(row.judge_as)) {
                next.judge_as = target - part_.tables.data();
            } else {
                throw Error(tr("There is no table {}.", in_quotes(row.judge_as)));
            }
            parsed.push_back(std::move(next));
        } catch (const Error& error) {
            throw Error(tr("{} row {}: {}", part_.worded(table.name), parsed.size() + 1, error.text()));
        }
    }
    const std::string_view rest = table.uncovered == Uncovered::accept ? "any" : name_of(table.uncovered);
    parsed.push_back({SizeRegion{{SizeBox()}}, parse_allowance(rest)});
    return parsed;
}

std::vector<SizeBox> Sorter::cells_in(DefectKind kind, const SizeBox& range) const {
    const auto cuts = cuts_.find(kind);
    return cuts == cuts_.end() ? std::vector{range} : cuts->second.cells_in(range);
}

Place Sorter::place_in(std::size_t table, const SizeBox& cell) const {
    const std::vector<ParsedRow>& rows = tables_[table];
    const auto row = std::find_if(rows.begin(), rows.end() - 1,
                                  [&](const ParsedRow& candidate) { return candidate.region.contains(cell); });
    return row->judge_as ? place_in(*row->judge_as, cell) : Place{table, static_cast<std::size_t>(row - rows.begin())};
}

std::vector<Place> Sorter::places_of(DefectKind kind, const SizeBox& cell) const {
    std::vector<Place> places;
    for (std::size_t table = 0; table < tables_.size(); ++table) {
        if (std::ranges::count(part_.tables[table].defects, kind) > 0) {
            places.push_back(place_in(table, cell));
        }
    }
    return places;
}

Text Sorter::title_of(Place place) const {
    const Text name = part_.worded(part_.tables[place.table].name);
    return is_uncovered(place) ? name : row_title(name, place.row);
}

}  // namespace specs
